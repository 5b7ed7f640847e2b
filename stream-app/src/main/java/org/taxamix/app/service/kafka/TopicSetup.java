package org.taxamix.app.service.kafka;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.settings.Setting;

/** Creates the topics that are missing, and checks those that exist. */
public final class TopicSetup {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
  private static final int DESCRIBE_TRIES = 50;

  private final Admin admin;
  private final TopicPlan plan;
  private final Topics topics;
  private final TopicCheck check;

  /**
   * What the topics allow.
   *
   * @param recordBytes the size that every topic takes
   * @param tombstoneLife the shortest time for which a changelog keeps the record of a deletion
   * @param warnings about too few copies
   */
  public record Limits(int recordBytes, Duration tombstoneLife, List<String> warnings) {
    /** What a small record size costs, if anything. */
    public Optional<String> recordCost() {
      return Optional.of(
              "Kafka takes records of %d KiB, so a model may take that and a sample %d KiB. Larger ones are refused."
                  .formatted(recordBytes >> 10, Topics.sampleBytes(recordBytes) >> 10))
          .filter(cost -> recordBytes < Topics.MAX_RECORD_BYTES);
    }
  }

  public TopicSetup(Admin admin, TopicPlan plan) {
    this.admin = admin;
    this.plan = plan;
    check = new TopicCheck(admin);
    topics = plan.topics();
  }

  /** Returns the samples topic, whose partition count everything else follows. */
  public TopicDescription ensure() throws InterruptedException, ExecutionException {
    Set<String> costs = new LinkedHashSet<>(create(List.of(plan.samples())));
    TopicDescription samples = describe(topics.samples());
    int partitions = samples.partitions().size();
    costs.addAll(create(plan.others(partitions)));
    costs.forEach(LOG::warn);
    for (NewTopic topic : plan.others(partitions)) {
      requirePartitions(describe(topic.name()), partitions);
    }
    // New topics too, since they take the brokers' defaults for what they do not set.
    for (NewTopic topic : plan.all(partitions)) {
      check.mend(topic, plan.isInternal(topic.name()), false).forEach(LOG::warn);
    }
    if (plan.settings().isGiven(Setting.RETENTION)) {
      applyRetention();
    }
    return samples;
  }

  private void requirePartitions(TopicDescription topic, int partitions) {
    boolean bySample = topic.name().equals(topics.rerouted()) || topic.name().equals(topics.kept());
    if (bySample && topic.partitions().size() != partitions) {
      throw new IllegalStateException(
          "%s has %d partitions but was set up with %d. Samples are remembered by partition, so the count cannot change; start anew under another topics.prefix."
              .formatted(topics.samples(), partitions, topic.partitions().size()));
    }
  }

  /** The plan's topics that exist. */
  public List<String> existing() throws InterruptedException, ExecutionException {
    Set<String> all = admin.listTopics().names().get();
    return plan.all(1).stream().map(NewTopic::name).filter(all::contains).toList();
  }

  /**
   * What {@link #ensure} would create or change, without doing so.
   *
   * @throws IllegalStateException or ExecutionException if it would fail
   */
  public List<String> inspect() throws InterruptedException, ExecutionException {
    List<String> existing = existing();
    int partitions =
        existing.contains(topics.samples())
            ? describe(topics.samples()).partitions().size()
            : plan.samples().numPartitions();
    List<String> changes = new ArrayList<>();
    List<NewTopic> missing = new ArrayList<>();
    for (NewTopic topic : plan.all(partitions)) {
      if (existing.contains(topic.name())) {
        requirePartitions(describe(topic.name()), partitions);
        changes.addAll(check.mend(topic, plan.isInternal(topic.name()), true));
      } else {
        missing.add(topic);
      }
    }
    changes.addAll(new TopicCreation(admin, true).create(missing));
    return changes;
  }

  public Limits limits() throws InterruptedException, ExecutionException {
    List<String> existing = existing();
    int recordBytes = Topics.MAX_RECORD_BYTES;
    long tombstoneLife = Topics.TOMBSTONE_LIFE.toMillis();
    boolean brokersForThree = admin.describeCluster().nodes().get().size() >= 3;
    List<String> single = new ArrayList<>();
    List<String> unconfirmed = new ArrayList<>();
    for (String topic : existing) {
      int replicas =
          describe(topic).partitions().stream()
              .mapToInt(one -> one.replicas().size())
              .min()
              .orElse(1);
      Config config = check.describe(topic).orElse(null);
      if (replicas == 1 && brokersForThree) {
        single.add(topic);
      }
      if (config != null) {
        recordBytes =
            Math.min(recordBytes, Integer.parseInt(config.get(TopicCheck.RECORD_SIZE).value()));
        if (topic.endsWith("-changelog")) {
          tombstoneLife =
              Math.min(tombstoneLife, Long.parseLong(config.get("delete.retention.ms").value()));
        }
        if (replicas >= 3 && config.get("min.insync.replicas").value().equals("1")) {
          unconfirmed.add(topic);
        }
      }
    }
    List<String> warnings = new ArrayList<>();
    if (!single.isEmpty()) {
      warnings.add(
          "%d topics, such as %s, have one replica though there are brokers for three, so the loss of one disk loses data. Reassign their partitions, or start anew with topics.replicas=3."
              .formatted(single.size(), single.get(0)));
    }
    if (!unconfirmed.isEmpty()) {
      warnings.add(
          "%d topics, such as %s, have min.insync.replicas=1, so a write can be confirmed with one replica. Set it to 2 on the topics or the brokers."
              .formatted(unconfirmed.size(), unconfirmed.get(0)));
    }
    return new Limits(recordBytes, Duration.ofMillis(tombstoneLife), warnings);
  }

  /** Existing topics are not asked for, so that an account with no right to create them can run. */
  private Set<String> create(List<NewTopic> wanted)
      throws InterruptedException, ExecutionException {
    List<String> existing = existing();
    return new TopicCreation(admin, false)
        .create(wanted.stream().filter(topic -> !existing.contains(topic.name())).toList());
  }

  private TopicDescription describe(String topic) throws InterruptedException, ExecutionException {
    for (int tries = 1; ; tries++) {
      try {
        return requireNonNull(
            admin.describeTopics(List.of(topic)).allTopicNames().get().get(topic));
      } catch (ExecutionException failure) {
        // A new topic takes a moment to reach every broker.
        if (!(failure.getCause() instanceof UnknownTopicOrPartitionException)
            || tries == DESCRIBE_TRIES) {
          throw failure;
        }
        Thread.sleep(100);
      }
    }
  }

  private void applyRetention() throws InterruptedException, ExecutionException {
    try {
      check.set(plan.retainedTopics(), plan.retained(), false);
    } catch (ExecutionException refused) {
      if (!TopicCreation.isRefusedSetting(refused)) {
        throw refused;
      }
      check.set(
          plan.retainedTopics(),
          Map.of("retention.ms", requireNonNull(plan.retained().get("retention.ms"))),
          false);
    }
  }
}
