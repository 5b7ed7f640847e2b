package org.taxamix.app.service.index;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.records.DriftEvidence;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.ModelVersion;

/** The changes from one batch of records, which reach the store together. */
final class IndexUpdate {
  private static final byte[] NOTHING = new byte[0];
  private static final int EXPIRY_SLICE = 20_000;

  private final IndexStore store;
  private final Encodings encodings;
  private final Map<Bytes, Optional<byte[]>> changes = new HashMap<>();
  private final Map<String, Long> added = new HashMap<>();

  IndexUpdate(IndexStore store, Encodings encodings) {
    this.store = store;
    this.encodings = encodings;
  }

  /** Adds an assignment, in place of any earlier one of the sample. */
  void assignment(Assignment assignment, byte[] received) {
    String cohort = assignment.getCohort();
    byte[] pointer = PackedBytes.key(IndexKeys.SAMPLE, cohort, assignment.getSampleId());
    get(pointer)
        .flatMap(
            time ->
                get(
                    PackedBytes.key(
                        IndexKeys.ASSIGNMENT,
                        cohort,
                        PackedBytes.number(time, 0),
                        assignment.getSampleId())))
        .ifPresent(earlier -> remove(encodings.assignments().decode(earlier)));
    put(pointer, PackedBytes.value(NOTHING, Micros.of(assignment.getSubmittedAt())));
    put(
        mainKey(assignment),
        encodings.assignments().isSingleObject(received)
            ? received
            : encodings.assignments().singleObject(assignment));
    if (assignment.getSubjectId() != null) {
      put(subjectKey(assignment), NOTHING);
    }
    added.merge(cohort, 1L, Long::sum);
  }

  private void remove(Assignment assignment) {
    delete(mainKey(assignment));
    delete(PackedBytes.key(IndexKeys.SAMPLE, assignment.getCohort(), assignment.getSampleId()));
    if (assignment.getSubjectId() != null) {
      delete(subjectKey(assignment));
    }
    added.merge(assignment.getCohort(), -1L, Long::sum);
  }

  private static byte[] mainKey(Assignment assignment) {
    return PackedBytes.key(
        IndexKeys.ASSIGNMENT,
        assignment.getCohort(),
        Micros.of(assignment.getSubmittedAt()),
        assignment.getSampleId());
  }

  private static byte[] subjectKey(Assignment assignment) {
    return PackedBytes.key(
        IndexKeys.SUBJECT,
        assignment.getCohort(),
        assignment.getSubjectId(),
        assignment.getSampleId());
  }

  /** Adds a version unless it is known: versions never change. */
  void model(ModelVersion model) {
    byte[] key = PackedBytes.key(IndexKeys.MODEL, model.getCohort(), (long) model.getVersion());
    if (get(key).isEmpty()) {
      put(key, encodings.models().singleObject(model));
      model.setDocument("");
      model.setOverview("");
      put(
          PackedBytes.key(IndexKeys.MODEL_SUMMARY, model.getCohort(), (long) model.getVersion()),
          encodings.models().singleObject(model));
    }
  }

  void drift(DriftReport report, @Nullable DriftEvidence evidence) {
    if (evidence != null) {
      put(
          PackedBytes.key(IndexKeys.EVIDENCE, report.getCohort(), report.getNumber()),
          StoredJson.write(evidence));
    }
    put(
        PackedBytes.key(IndexKeys.DRIFT, report.getCohort(), report.getNumber()),
        encodings.drift().singleObject(report));
  }

  void position(TopicPartition partition, long nextOffset) {
    put(offsetKey(partition), PackedBytes.value(NOTHING, nextOffset));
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
          return old && changes.size() < 3 * EXPIRY_SLICE;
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
            delete(key);
            delete(PackedBytes.key(IndexKeys.EVIDENCE, cohort, report.getNumber()));
          }
          return old;
        });
  }

  void commit() {
    added.forEach(
        (cohort, more) -> {
          byte[] key = PackedBytes.key(IndexKeys.COUNT, cohort);
          put(
              key,
              PackedBytes.value(
                  NOTHING, more + get(key).map(count -> PackedBytes.number(count, 0)).orElse(0L)));
        });
    store.write(changes);
  }

  private Optional<byte[]> get(byte[] key) {
    return changes.containsKey(Bytes.wrap(key))
        ? requireNonNull(changes.get(Bytes.wrap(key)))
        : store.get(key);
  }

  private void put(byte[] key, byte[] value) {
    changes.put(Bytes.wrap(key), Optional.of(value));
  }

  private void delete(byte[] key) {
    changes.put(Bytes.wrap(key), Optional.empty());
  }
}
