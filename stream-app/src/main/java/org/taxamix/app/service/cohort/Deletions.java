package org.taxamix.app.service.cohort;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.Deletion;
import org.taxamix.app.service.kafka.records.DeletionRule;
import org.taxamix.app.service.kafka.records.HistoryEntry;
import org.taxamix.app.service.kafka.records.Instruction;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.app.service.kafka.records.Topics;

/**
 * Sees the deletions of one partition's cohorts through. Each rule goes to every scoring task. When
 * all have answered, behind their events about the samples, the history says that it is done.
 */
final class Deletions {
  /** Comes after the cohort and before the deletion's id in a key of the state. */
  private static final String KIND = "deletion";

  /**
   * A deletion under way.
   *
   * @param listed how many samples it deleted by id
   * @param received by the cohort's window, when it began
   * @param setAside the cohort's count of such samples then
   */
  record Progress(
      Deletion request,
      long listed,
      long received,
      long setAside,
      List<CohortEvent.Swept> answers) {}

  private final CohortTask task;
  private final Cohorts cohorts;
  private final int partitions;

  Deletions(CohortTask task, Cohorts cohorts, int partitions) {
    this.task = task;
    this.cohorts = cohorts;
    this.partitions = partitions;
  }

  static boolean isOwn(byte[] key) {
    return PackedBytes.texts(key, 2).get(1).equals(KIND);
  }

  void begin(String cohort, Deletion request, long now) {
    deleteEach(cohort, request.sampleIds());
    DeletionRule rule = request.rule();
    if (rule != null) {
      save(
          cohort,
          rule,
          new Progress(
              request.withoutIds(),
              request.sampleIds().size(),
              cohorts.find(cohort).map(Cohort::received).orElse(0L),
              setAside(cohort),
              List.of()));
      for (int partition = 0; partition < partitions; partition++) {
        task.forwarder().send(Topics.keyOn(partition, partitions), rule);
      }
      return;
    }
    if (request.wholeCohort()) {
      deleteEach(cohort, cohorts.erase(cohort, false, now));
    }
    record(cohort, request, request.detail(), null, now);
  }

  void swept(String cohort, CohortEvent.Swept answer, long now) {
    byte[] stored = task.state().get(key(cohort, answer.deletionId()));
    if (stored == null) {
      return;
    }
    Progress before = StoredJson.read(stored, Progress.class);
    Deletion request = before.request();
    DeletionRule rule = requireNonNull(request.rule());
    List<CohortEvent.Swept> answers =
        Stream.concat(before.answers().stream(), Stream.of(answer)).toList();
    if (answers.stream().map(CohortEvent.Swept::partition).distinct().count() < partitions) {
      save(
          cohort,
          rule,
          new Progress(request, before.listed(), before.received(), before.setAside(), answers));
      return;
    }
    task.state().put(key(cohort, rule.id()), null);
    if (request.wholeCohort()) {
      boolean goesOn =
          answers.stream().anyMatch(one -> one.spared() > 0)
              || setAside(cohort) != before.setAside()
              || cohorts
                  .find(cohort)
                  .filter(one -> one.hasSamples() && one.received() != before.received())
                  .isPresent();
      cohorts.erase(cohort, goesOn, now);
    }
    HistoryEntry.Removed removed =
        new HistoryEntry.Removed(
            rule,
            before.listed() + answers.stream().mapToLong(CohortEvent.Swept::samples).sum(),
            answers.stream().mapToLong(CohortEvent.Swept::replaced).sum());
    record(
        cohort,
        request,
        "Deleted "
            + Deletion.describe(
                rule.scope(), request.detail(), removed.samples(), removed.replaced())
            + ".",
        removed,
        now);
  }

  private long setAside(String cohort) {
    return cohorts.find(cohort).map(Cohort::setAsideCount).orElse(0L);
  }

  private void deleteEach(String cohort, Collection<String> sampleIds) {
    sampleIds.forEach(
        id -> task.forwarder().send(Topics.key(cohort, id), new Instruction.Delete(cohort, id)));
  }

  private void record(
      String cohort,
      Deletion request,
      String detail,
      HistoryEntry.@Nullable Removed removed,
      long now) {
    if (request.id() != null) {
      // What was replaced before it must stand before it.
      cohorts.find(cohort).ifPresent(Cohort::tellReplacements);
      task.forwarder()
          .send(
              new HistoryEntry(
                  request.id(),
                  cohort,
                  now,
                  request.action(),
                  detail,
                  request.purge(),
                  removed,
                  request.withoutGroups()));
    }
  }

  private void save(String cohort, DeletionRule rule, Progress progress) {
    task.state().put(key(cohort, rule.id()), StoredJson.write(progress));
  }

  private static Bytes key(String cohort, String id) {
    return Bytes.wrap(PackedBytes.key(cohort, KIND, id));
  }
}
