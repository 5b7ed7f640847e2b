package org.taxamix.app.service.maintenance;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.service.index.History;
import org.taxamix.app.service.kafka.ConsumerGroups;
import org.taxamix.app.service.kafka.TopicCut;
import org.taxamix.app.service.kafka.records.Deletion;
import org.taxamix.app.service.kafka.records.HistoryEntry;
import org.taxamix.app.service.kafka.records.Milestone;
import org.taxamix.app.service.kafka.records.Topics;

/**
 * Removes deleted samples from the topics. Kafka can only cut a partition's beginning off, and
 * compacts when it likes. So this finds each partition's last record of something deleted, has what
 * is still wanted before it written again, and cuts. Until the cut nothing is lost, and after a
 * crash it starts anew.
 */
record Purge(Coordinator coordinator, RunReporter reporter) {
  private static final Logger LOG = LoggerFactory.getLogger(Purge.class);
  private static final Duration BEFORE_SAYING = Duration.ofSeconds(3);
  private static final long GROUPS_MILLIS = 1000;
  private static final int GROUPS_NAMED = 50;

  void run() throws InterruptedException, ExecutionException {
    List<HistoryEntry> covered = history().unpurged();
    List<HistoryEntry> deletions =
        covered.stream().filter(entry -> entry.action().equals(Deletion.DELETE)).toList();
    long began = System.currentTimeMillis();
    try {
      if (!deletions.isEmpty()) {
        purge(deletions);
      }
    } catch (TopicCut.Refused refused) {
      String note = refused.getMessage() + " Then run 'taxamix purge'.";
      LOG.error("The purge has stopped. {}", note);
      coordinator.reach(
          covered.stream()
              .filter(HistoryEntry::purge)
              .map(entry -> new Milestone(Milestone.REFUSED + entry.id(), began, note))
              .toList());
      return;
    }
    coordinator.reach(
        covered.stream()
            .map(entry -> new Milestone(Milestone.PURGED + entry.id(), began))
            .toList());
    LOG.info("The purge is complete");
  }

  private void purge(List<HistoryEntry> deletions) throws InterruptedException, ExecutionException {
    Topics topics = coordinator.instance().topics();
    Map<TopicPartition, Long> produced = coordinator.ends(List.of(topics.samples()));
    awaitEarlierRecords(produced);
    long found = System.currentTimeMillis();
    Map<TopicPartition, Long> cuts = cuts(deletions, produced);
    TopicCut cut = new TopicCut(coordinator.offsets().admin());
    cut.check(cuts.keySet().stream().map(TopicPartition::topic).toList());
    awaitGroups(cuts);

    coordinator.awaitIndexed(
        List.of(topics.assignments(), topics.firstAssignments(), topics.runs()));
    new Survivors(coordinator, reporter, produced.size()).save(cuts);
    Map<TopicPartition, Long> passed = coordinator.offsets().processed();
    passed
        .keySet()
        .removeIf(
            partition ->
                !List.of(topics.rerouted(), topics.cohortEvents()).contains(partition.topic()));
    coordinator.await(() -> System.currentTimeMillis() - found >= Deletion.PURGE_GRACE.toMillis());
    awaitGroups(cuts);

    coordinator.reach(
        cuts.entrySet().stream()
            .filter(
                one -> List.of(topics.samples(), topics.rejected()).contains(one.getKey().topic()))
            .map(one -> new Milestone(Milestone.CUT + one.getKey(), one.getValue()))
            .toList());
    cuts.putAll(passed);
    cut.before(cuts);
  }

  /** A record from before a deletion must be read before it can be cut off. */
  private void awaitEarlierRecords(Map<TopicPartition, Long> produced)
      throws InterruptedException, ExecutionException {
    Topics topics = coordinator.instance().topics();
    Instant soon = Instant.now().plus(BEFORE_SAYING);
    if (!coordinator.offsets().awaitProcessed(produced, () -> Instant.now().isBefore(soon))) {
      say(
          "It waits for earlier records of "
              + topics.samples()
              + " to be read: a backlog, or a producer's open transaction.");
      coordinator.awaitProcessed(topics.samples());
    }
    say(null);
    coordinator.awaitProcessed(topics.rerouted());
    coordinator.awaitProcessed(topics.cohortEvents());
    coordinator.awaitIndexed(List.of(topics.kept()));
    reporter.awaitIdle();
  }

  private Map<TopicPartition, Long> cuts(
      List<HistoryEntry> deletions, Map<TopicPartition, Long> produced)
      throws InterruptedException, ExecutionException {
    Topics topics = coordinator.instance().topics();
    DeletedRecords deleted =
        new DeletedRecords(
            coordinator.instance().encodings(), coordinator.index().kept(), deletions);
    Map<TopicPartition, Long> ends = coordinator.ends(DeletedRecords.topics(topics));
    ends.putAll(produced);
    Map<TopicPartition, Long> cuts = new HashMap<>();
    coordinator.read(
        IsolationLevel.READ_UNCOMMITTED,
        ends,
        record -> {
          if (deleted.includes(record)) {
            cuts.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
          }
        });
    // There the deletion's own tombstones name the subject, so the cut is at the end.
    int tasks = coordinator.ends(List.of(topics.cohortEvents())).size();
    Set<Integer> own =
        deletions.stream()
            .map(entry -> Topics.partitionOf(entry.cohort().getBytes(UTF_8), tasks))
            .collect(Collectors.toSet());
    coordinator
        .ends(Survivors.cohortChangelogs(topics))
        .forEach(
            (partition, end) -> {
              if (own.contains(partition.partition())) {
                cuts.put(partition, end);
              }
            });
    return cuts;
  }

  private void awaitGroups(Map<TopicPartition, Long> cuts)
      throws InterruptedException, ExecutionException {
    ConsumerGroups groups =
        new ConsumerGroups(
            coordinator.offsets().admin(), coordinator.instance().topics().application());
    coordinator.await(
        () -> {
          NavigableMap<String, NavigableSet<String>> behind = groups.behind(cuts);
          // A later request may name more.
          history().duePurges().forEach(entry -> entry.withoutGroups().forEach(behind::remove));
          say(behind.isEmpty() ? null : waitingFor(behind));
          Thread.sleep(behind.isEmpty() ? 0 : GROUPS_MILLIS);
          return behind.isEmpty();
        });
  }

  private static String waitingFor(NavigableMap<String, NavigableSet<String>> behind) {
    return "It waits for consumer groups that would miss records: %s. Let them catch up, or go on without one: taxamix purge --without-group NAME."
        .formatted(
            behind.entrySet().stream()
                .limit(GROUPS_NAMED)
                .map(
                    group ->
                        "'" + group.getKey() + "' on " + String.join(" and ", group.getValue()))
                .collect(Collectors.joining(", ")));
  }

  /** Tells the history and the log what it waits for, when that changes. */
  private void say(@Nullable String note) throws InterruptedException, ExecutionException {
    if (!history()
        .reached(Milestone.PURGE_WAITS)
        .map(Milestone::note)
        .equals(Optional.ofNullable(note))) {
      if (note != null) {
        LOG.warn("The purge is held up. {}", note);
      }
      coordinator.reach(
          List.of(new Milestone(Milestone.PURGE_WAITS, System.currentTimeMillis(), note)));
    }
  }

  private History history() {
    return coordinator.index().history();
  }
}
