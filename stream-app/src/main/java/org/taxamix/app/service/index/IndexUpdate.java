package org.taxamix.app.service.index;

import static org.taxamix.app.service.index.IndexBatch.NOTHING;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Dated;
import org.taxamix.app.service.kafka.records.DriftEvidence;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.KeptKey;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.RescoringPass;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.ModelVersion;
import org.taxamix.avro.RunReport;

/** The changes from one batch of records, which reach the store together. */
final class IndexUpdate {
  private static final int EXPIRY_SLICE = 20_000;

  private final IndexStore store;
  private final Encodings encodings;
  private final IndexBatch batch;
  private final RunIndex runs;
  private final List<RunIndex.Run> reported = new ArrayList<>();
  private final Map<RunIndex.Run, Long> runChanges = new HashMap<>();

  IndexUpdate(Index index, Encodings encodings) {
    store = index.store;
    runs = index.runs();
    this.encodings = encodings;
    batch = new IndexBatch(store);
  }

  /** Adds a first assignment in place of any earlier one, and says whether it is not deleted. */
  boolean assignment(Assignment assignment, byte[] received) {
    if (isDeleted(assignment)) {
      return false;
    }
    String cohort = assignment.getCohort();
    first(cohort, assignment.getSampleId()).ifPresent(this::remove);
    batch.put(
        PackedBytes.key(IndexKeys.SAMPLE, cohort, assignment.getSampleId()),
        PackedBytes.value(NOTHING, Micros.of(assignment.getSubmittedAt())));
    batch.put(mainKey(assignment), stored(assignment, received));
    if (assignment.getSubjectId() != null) {
      batch.put(subjectKey(IndexKeys.SUBJECT, assignment), NOTHING);
    }
    batch.add(PackedBytes.key(IndexKeys.COUNT, cohort), 1);
    return true;
  }

  /** Adds a purge's copy of a first assignment, unless a correction has overtaken it. */
  void copied(Assignment assignment, byte[] received) {
    if (first(assignment.getCohort(), assignment.getSampleId())
        .filter(known -> !known.getSubmittedAt().isBefore(assignment.getSubmittedAt()))
        .isEmpty()) {
      assignment(assignment, received);
    }
  }

  void current(Assignment assignment, byte[] received) {
    if (!isDeleted(assignment)) {
      removeCurrent(assignment.getCohort(), assignment.getSampleId(), Long.MAX_VALUE);
      batch.put(
          PackedBytes.key(IndexKeys.CURRENT, assignment.getCohort(), assignment.getSampleId()),
          stored(assignment, received));
      batch.add(ClusterSizes.key(assignment), 1);
      if (assignment.getSubjectId() != null) {
        batch.put(subjectKey(IndexKeys.CURRENT_SUBJECT, assignment), NOTHING);
      }
      if (assignment.getRunId() != null) {
        batch.put(RunIndex.memberKey(assignment), RunIndex.member(assignment));
        runChanges.merge(RunIndex.runOf(assignment), RunIndex.digest(assignment), Long::sum);
      }
    }
  }

  /** Takes a current assignment's tombstone. Its sample's may have been read before either. */
  void withdrawn(String cohort, String sampleId) {
    removeCurrent(cohort, sampleId, Long.MAX_VALUE);
  }

  /** Takes a record of the kept samples' changelog. */
  void kept(byte[] key, byte @Nullable [] value, int partition) {
    KeptKey parts = KeptKey.parse(key);
    String cohort = parts.cohort();
    if (parts.isSample()) {
      keep(cohort, parts.name(), value);
    } else if (parts.isReplaced()) {
      byte[] place =
          PackedBytes.key(IndexKeys.REPLACED, cohort, KeptSample.orderIn(key), parts.name());
      if (value == null || KeptSample.parse(value).isDeleted()) {
        batch.delete(place);
      } else {
        batch.put(place, value);
      }
    } else if (parts.kind().equals(RescoringPass.KIND) && value != null) {
      batch.put(
          PackedBytes.key(IndexKeys.PASS, cohort, (long) partition),
          RescoringPass.parse(value).bytes());
    }
  }

  private void keep(String cohort, String sampleId, byte @Nullable [] value) {
    KeptSample kept = value == null ? null : KeptSample.parse(value);
    byte[] summaryKey = PackedBytes.key(IndexKeys.KEPT_SUMMARY, cohort, sampleId);
    Optional<KeptSample> before = batch.get(summaryKey).map(KeptSample::parse);
    before.ifPresent(
        earlier -> {
          batch.delete(PackedBytes.key(IndexKeys.KEPT, cohort, earlier.order(), sampleId));
          batch.add(PackedBytes.key(IndexKeys.USE_COUNT, cohort, earlier.use()), -1);
        });
    if (value == null || kept == null) {
      batch.delete(summaryKey);
      // A later assignment is that of the same id sent again, whose kept form is still to come.
      before.ifPresent(earlier -> removeCurrent(cohort, sampleId, earlier.order()));
      return;
    }
    batch.put(summaryKey, kept.with(kept.use(), NOTHING).bytes());
    batch.add(PackedBytes.key(IndexKeys.USE_COUNT, cohort, kept.use()), 1);
    if (!kept.isDeleted()) {
      batch.put(PackedBytes.key(IndexKeys.KEPT, cohort, kept.order(), sampleId), value);
    }
    if (kept.deletedUpTo() != KeptSample.NEVER_DELETED) {
      first(cohort, sampleId).filter(this::isDeleted).ifPresent(this::remove);
      removeCurrent(cohort, sampleId, kept.deletedUpTo());
    }
  }

  private boolean isDeleted(Assignment assignment) {
    return batch
        .get(
            PackedBytes.key(
                IndexKeys.KEPT_SUMMARY, assignment.getCohort(), assignment.getSampleId()))
        .filter(
            summary ->
                Micros.of(assignment.getSubmittedAt()) <= KeptSample.parse(summary).deletedUpTo())
        .isPresent();
  }

  private Optional<Assignment> first(String cohort, String sampleId) {
    return batch
        .get(PackedBytes.key(IndexKeys.SAMPLE, cohort, sampleId))
        .flatMap(
            time ->
                batch.get(
                    PackedBytes.key(
                        IndexKeys.ASSIGNMENT, cohort, PackedBytes.number(time, 0), sampleId)))
        .map(encodings.assignments()::decode);
  }

  private byte[] stored(Assignment assignment, byte[] received) {
    return encodings.assignments().isSingleObject(received)
        ? received
        : encodings.assignments().singleObject(assignment);
  }

  private void remove(Assignment assignment) {
    batch.delete(mainKey(assignment));
    batch.delete(
        PackedBytes.key(IndexKeys.SAMPLE, assignment.getCohort(), assignment.getSampleId()));
    if (assignment.getSubjectId() != null) {
      batch.delete(subjectKey(IndexKeys.SUBJECT, assignment));
    }
    batch.add(PackedBytes.key(IndexKeys.COUNT, assignment.getCohort()), -1);
  }

  private void removeCurrent(String cohort, String sampleId, long submittedUpTo) {
    byte[] key = PackedBytes.key(IndexKeys.CURRENT, cohort, sampleId);
    Assignment current = batch.get(key).map(encodings.assignments()::decode).orElse(null);
    if (current != null && Micros.of(current.getSubmittedAt()) <= submittedUpTo) {
      batch.delete(key);
      batch.add(ClusterSizes.key(current), -1);
      if (current.getSubjectId() != null) {
        batch.delete(subjectKey(IndexKeys.CURRENT_SUBJECT, current));
      }
      if (current.getRunId() != null) {
        batch.delete(RunIndex.memberKey(current));
        runChanges.merge(RunIndex.runOf(current), -RunIndex.digest(current), Long::sum);
      }
    }
  }

  private static byte[] mainKey(Assignment assignment) {
    return PackedBytes.key(
        IndexKeys.ASSIGNMENT,
        assignment.getCohort(),
        Micros.of(assignment.getSubmittedAt()),
        assignment.getSampleId());
  }

  private static byte[] subjectKey(String kind, Assignment assignment) {
    return PackedBytes.key(
        kind, assignment.getCohort(), assignment.getSubjectId(), assignment.getSampleId());
  }

  /** Adds a version unless it is known: versions never change. */
  void model(ModelVersion model) {
    byte[] key = PackedBytes.key(IndexKeys.MODEL, model.getCohort(), (long) model.getVersion());
    if (batch.get(key).isEmpty()) {
      batch.put(key, encodings.models().singleObject(model));
      model.setDocument("");
      model.setOverview("");
      batch.put(
          PackedBytes.key(IndexKeys.MODEL_SUMMARY, model.getCohort(), (long) model.getVersion()),
          encodings.models().singleObject(model));
    }
  }

  void drift(DriftReport report, @Nullable DriftEvidence evidence) {
    if (evidence != null) {
      batch.put(
          PackedBytes.key(IndexKeys.EVIDENCE, report.getCohort(), report.getNumber()),
          StoredJson.write(evidence));
    }
    batch.put(
        PackedBytes.key(IndexKeys.DRIFT, report.getCohort(), report.getNumber()),
        encodings.drift().singleObject(report));
  }

  /** Takes a run's report, or its tombstone. */
  void runReport(RunIndex.Run run, @Nullable RunReport report) {
    if (report == null) {
      batch.delete(run.key(IndexKeys.RUN_REPORT));
    } else {
      batch.put(run.key(IndexKeys.RUN_REPORT), encodings.runs().singleObject(report));
    }
    // An instance that has lost its task may have published an outdated one.
    reported.add(run);
  }

  void position(TopicPartition partition, long nextOffset) {
    batch.put(offsetKey(partition), PackedBytes.value(NOTHING, nextOffset));
  }

  static byte[] offsetKey(TopicPartition partition) {
    return PackedBytes.key(IndexKeys.OFFSET, partition.topic(), (long) partition.partition());
  }

  /** Drops a cohort's oldest assignments and reports from before the cutoff. */
  void expire(String cohort, Instant cutoff) {
    store.scan(
        PackedBytes.key(IndexKeys.ASSIGNMENT, cohort),
        null,
        false,
        (key, value) -> {
          Assignment assignment = encodings.assignments().decode(value);
          boolean old = assignment.getAssignedAt().isBefore(cutoff);
          if (old) {
            remove(assignment);
          }
          return old && batch.size() < 3 * EXPIRY_SLICE;
        });
    store.scan(
        PackedBytes.key(IndexKeys.DRIFT, cohort),
        null,
        false,
        (key, value) -> {
          DriftReport report = encodings.drift().decode(value);
          Instant createdAt = report.getCreatedAt();
          boolean old = createdAt == null || createdAt.isBefore(cutoff);
          if (old) {
            batch.delete(key);
            batch.delete(PackedBytes.key(IndexKeys.EVIDENCE, cohort, report.getNumber()));
          }
          return old;
        });
  }

  /**
   * Drops a slice of the kept samples, replaced counts or current assignments from before the
   * cutoff. Their tombstones do not last, so an instance that was off may never see them.
   *
   * @return where the next slice resumes; empty after the last
   */
  Optional<byte[]> expireSlice(String kind, byte @Nullable [] resume, Instant cutoff) {
    int[] seen = {0};
    byte[][] last = {NOTHING};
    store.scan(
        PackedBytes.key(kind),
        resume,
        false,
        (key, value) -> {
          if (kind.equals(IndexKeys.CURRENT)) {
            expireWithoutSample(encodings.assignments().decode(value), cutoff);
          } else if (Dated.isBefore(value, cutoff.toEpochMilli())) {
            if (kind.equals(IndexKeys.REPLACED)) {
              batch.delete(key);
            } else {
              List<String> parts = PackedBytes.texts(key, 3);
              keep(parts.get(1), parts.get(2), null);
            }
          }
          last[0] = key;
          return ++seen[0] < EXPIRY_SLICE;
        });
    return seen[0] < EXPIRY_SLICE ? Optional.empty() : Optional.of(last[0]);
  }

  private void expireWithoutSample(Assignment current, Instant cutoff) {
    String cohort = current.getCohort();
    String sampleId = current.getSampleId();
    if (current.getAssignedAt().isBefore(cutoff)
        && batch.get(PackedBytes.key(IndexKeys.KEPT_SUMMARY, cohort, sampleId)).isEmpty()) {
      withdrawn(cohort, sampleId);
    }
  }

  /** Drops the versions and reports that a status says are gone. */
  void dropGone(CohortStatus status) {
    long versions = Math.max(status.deletedVersions(), status.removedVersions().upTo());
    int numberAt = PackedBytes.key(IndexKeys.MODEL_SUMMARY, status.cohort()).length;
    forEachUpTo(
        IndexKeys.MODEL_SUMMARY,
        status,
        versions,
        key -> {
          long version = PackedBytes.numberIn(key, numberAt);
          if (status.hasDropped((int) version)) {
            batch.delete(key);
            batch.delete(PackedBytes.key(IndexKeys.MODEL, status.cohort(), version));
          }
        });
    forEachUpTo(IndexKeys.DRIFT, status, status.deletedReports(), batch::delete);
    forEachUpTo(IndexKeys.EVIDENCE, status, status.deletedReports(), batch::delete);
  }

  private void forEachUpTo(
      String kind, CohortStatus status, long number, Consumer<byte[]> visitor) {
    store.scan(
        PackedBytes.key(kind, status.cohort()),
        PackedBytes.key(kind, status.cohort(), number + 1),
        true,
        (key, value) -> {
          visitor.accept(key);
          return true;
        });
  }

  void commit() {
    runChanges.values().removeIf(change -> change == 0);
    runChanges.forEach((run, change) -> batch.add(run.key(IndexKeys.RUN_DIGEST), change));
    batch.commit();
    runChanges.keySet().forEach(runs::touch);
    reported.forEach(runs::touch);
  }
}
