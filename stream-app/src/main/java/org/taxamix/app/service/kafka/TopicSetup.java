package org.taxamix.app.service.kafka;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Settings;

/** Creates the topics that are missing, and checks those that exist. */
public final class TopicSetup {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
  private static final int DESCRIBE_TRIES = 50;

  private final Admin admin;
  private final Settings settings;
  private final Topics topics;
  private final TopicCheck check;

  public TopicSetup(Admin admin, Settings settings) {
    this.admin = admin;
    check = new TopicCheck(admin);
    this.settings = settings;
    topics = new Topics(settings.text(Setting.TOPICS_PREFIX));
  }

  /** Returns the samples topic, whose partition count everything else follows. */
  public TopicDescription ensure() throws InterruptedException, ExecutionException {
    long age = settings.millis(Setting.RETENTION);
    Map<String, String> retained =
        Map.of(
            "retention.ms",
            Long.toString(age == Long.MAX_VALUE ? -1 : age),
            "segment.ms",
            Long.toString(Math.max(60_000, Math.min(age / 4, Duration.ofDays(7).toMillis()))));
    create(List.of(topic(topics.samples(), settings.number(Setting.TOPICS_PARTITIONS), retained)));
    TopicDescription samples = describe(topics.samples());
    int partitions = samples.partitions().size();
    // Kept until read, then trimmed by BacklogMonitor.
    Map<String, String> transit =
        Map.of(
            "retention.ms",
            "-1",
            "segment.bytes",
            Integer.toString(64 << 20),
            "segment.ms",
            "60000");
    create(
        List.of(
            topic(topics.assignments(), partitions, retained),
            topic(topics.firstAssignments(), 1, retained),
            topic(
                topics.current(),
                partitions,
                Map.of("cleanup.policy", "compact", "segment.bytes", Integer.toString(64 << 20))),
            // Streams would not create it while an instance of the first release leads the group.
            topic(topics.kept(), partitions, Topics.CHANGELOG),
            topic(topics.history(), 1, Map.of("cleanup.policy", "compact")),
            topic(topics.drift(), 1, retained),
            topic(topics.rejected(), 1, retained),
            topic(topics.models(), 1, Map.of("cleanup.policy", "compact")),
            topic(
                topics.commands(),
                1,
                Map.of("retention.ms", Long.toString(Duration.ofDays(7).toMillis()))),
            topic(topics.rerouted(), partitions, transit),
            topic(topics.cohortEvents(), partitions, transit),
            topic(
                topics.statuses(),
                1,
                Map.of("cleanup.policy", "compact", "segment.ms", "600000"))));
    int own = describe(topics.rerouted()).partitions().size();
    if (own != partitions) {
      throw new IllegalStateException(
          "%s has %d partitions but was set up with %d. Samples are remembered by partition, so the count cannot change; start anew under another topics.prefix."
              .formatted(topics.samples(), partitions, own));
    }
    if (settings.isGiven(Setting.RETENTION)) {
      apply(retained);
    }
    warnOfOneCopy(samples);
    return samples;
  }

  /** The shortest time for which a changelog keeps the record of a deletion. */
  public Duration tombstoneLife() throws InterruptedException, ExecutionException {
    long shortest = Topics.TOMBSTONE_LIFE.toMillis();
    for (String topic : admin.listTopics().names().get()) {
      if (topic.startsWith(topics.application() + "-") && topic.endsWith("-changelog")) {
        shortest =
            Math.min(
                shortest,
                check
                    .describe(topic)
                    .map(config -> Long.parseLong(config.get("delete.retention.ms").value()))
                    .orElse(shortest));
      }
    }
    return Duration.ofMillis(shortest);
  }

  private void warnOfOneCopy(TopicDescription samples)
      throws InterruptedException, ExecutionException {
    if (samples.partitions().get(0).replicas().size() == 1
        && admin.describeCluster().nodes().get().size() >= 3) {
      LOG.warn(
          "{} has one replica, though there are brokers for three, so one disk's loss loses samples. Reassign the topics' partitions, or start anew with topics.replicas=3.",
          samples.name());
    }
  }

  private NewTopic topic(String name, int partitions, Map<String, String> own) {
    Map<String, String> configs = new HashMap<>(own);
    configs.put("max.message.bytes", Integer.toString(Topics.MAX_RECORD_BYTES));
    return new NewTopic(
            name,
            Optional.of(partitions),
            settings.optional(Setting.TOPICS_REPLICAS).map(Short::parseShort))
        .configs(configs);
  }

  /** Existing topics are not asked for, so that an account with no right to create them can run. */
  private void create(List<NewTopic> wanted) throws InterruptedException, ExecutionException {
    Set<String> existing = admin.listTopics().names().get();
    for (NewTopic topic : wanted) {
      if (existing.contains(topic.name())) {
        check.mend(topic, topic.name().startsWith(topics.prefix() + ".internal."));
      }
    }
    for (KafkaFuture<Void> created :
        admin
            .createTopics(
                wanted.stream().filter(topic -> !existing.contains(topic.name())).toList())
            .values()
            .values()) {
      try {
        created.get();
      } catch (ExecutionException failure) {
        if (!(failure.getCause() instanceof TopicExistsException)) {
          throw failure;
        }
      }
    }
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

  private void apply(Map<String, String> retention)
      throws InterruptedException, ExecutionException {
    List<AlterConfigOp> changes = TopicCheck.changes(retention);
    Map<ConfigResource, Collection<AlterConfigOp>> byTopic = new HashMap<>();
    Stream.of(
            topics.samples(),
            topics.assignments(),
            topics.firstAssignments(),
            topics.drift(),
            topics.rejected())
        .forEach(
            topic -> byTopic.put(new ConfigResource(ConfigResource.Type.TOPIC, topic), changes));
    admin.incrementalAlterConfigs(byTopic).all().get();
  }
}
