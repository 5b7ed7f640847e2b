package org.taxamix.app.index;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.taxamix.app.wire.Micros;
import org.taxamix.app.wire.Packed;
import org.taxamix.app.wire.Wire;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.ModelVersion;

/** The changes from one batch of records, which reach the store together. */
final class IndexUpdate {
  private static final byte[] NOTHING = new byte[0];
  private static final int EXPIRY_SLICE = 20_000;

  private final IndexStore store;
  private final Wire wire;
  private final Map<Bytes, Optional<byte[]>> changes = new HashMap<>();
  private final Map<String, Long> added = new HashMap<>();

  IndexUpdate(IndexStore store, Wire wire) {
    this.store = store;
    this.wire = wire;
  }

  /** Adds an assignment, in place of any earlier one of the sample. */
  void assignment(Assignment assignment, byte[] received) {
    String cohort = assignment.getCohort();
    byte[] pointer = Packed.key(IndexKeys.SAMPLE, cohort, assignment.getSampleId());
    get(pointer)
        .flatMap(
            time ->
                get(
                    Packed.key(
                        IndexKeys.ASSIGNMENT,
                        cohort,
                        Packed.number(time, 0),
                        assignment.getSampleId())))
        .ifPresent(earlier -> remove(wire.assignments().decode(earlier)));
    put(pointer, Packed.value(NOTHING, Micros.of(assignment.getSubmittedAt())));
    put(
        mainKey(assignment),
        wire.assignments().isSingleObject(received)
            ? received
            : wire.assignments().singleObject(assignment));
    if (assignment.getSubjectId() != null) {
      put(subjectKey(assignment), NOTHING);
    }
    added.merge(cohort, 1L, Long::sum);
  }

  private void remove(Assignment assignment) {
    delete(mainKey(assignment));
    delete(Packed.key(IndexKeys.SAMPLE, assignment.getCohort(), assignment.getSampleId()));
    if (assignment.getSubjectId() != null) {
      delete(subjectKey(assignment));
    }
    added.merge(assignment.getCohort(), -1L, Long::sum);
  }

  private static byte[] mainKey(Assignment assignment) {
    return Packed.key(
        IndexKeys.ASSIGNMENT,
        assignment.getCohort(),
        Micros.of(assignment.getSubmittedAt()),
        assignment.getSampleId());
  }

  private static byte[] subjectKey(Assignment assignment) {
    return Packed.key(
        IndexKeys.SUBJECT,
        assignment.getCohort(),
        assignment.getSubjectId(),
        assignment.getSampleId());
  }

  /** Adds a version unless it is known: versions never change. */
  void model(ModelVersion model) {
    byte[] key = Packed.key(IndexKeys.MODEL, model.getCohort(), (long) model.getVersion());
    if (get(key).isEmpty()) {
      put(key, wire.models().singleObject(model));
      model.setDocument("");
      model.setOverview("");
      put(
          Packed.key(IndexKeys.MODEL_SUMMARY, model.getCohort(), (long) model.getVersion()),
          wire.models().singleObject(model));
    }
  }

  void drift(DriftReport report) {
    put(
        Packed.key(IndexKeys.DRIFT, report.getCohort(), report.getNumber()),
        wire.drift().singleObject(report));
  }

  void position(TopicPartition partition, long nextOffset) {
    put(offsetKey(partition), Packed.value(NOTHING, nextOffset));
  }

  static byte[] offsetKey(TopicPartition partition) {
    return Packed.key(IndexKeys.OFFSET, partition.topic(), (long) partition.partition());
  }

  /** Drops a cohort's oldest assignments and reports from before the cutoff. */
  void expire(String cohort, Instant cutoff) {
    store.scan(
        Packed.key(IndexKeys.ASSIGNMENT, cohort),
        null,
        false,
        (key, value) -> {
          Assignment assignment = wire.assignments().decode(value);
          boolean old = assignment.getAssignedAt().isBefore(cutoff);
          if (old) {
            remove(assignment);
          }
          return old && changes.size() < 3 * EXPIRY_SLICE;
        });
    store.scan(
        Packed.key(IndexKeys.DRIFT, cohort),
        null,
        false,
        (key, value) -> {
          Instant createdAt = wire.drift().decode(value).getCreatedAt();
          boolean old = createdAt == null || createdAt.isBefore(cutoff);
          if (old) {
            delete(key);
          }
          return old;
        });
  }

  void commit() {
    added.forEach(
        (cohort, more) -> {
          byte[] key = Packed.key(IndexKeys.COUNT, cohort);
          put(
              key,
              Packed.value(
                  NOTHING, more + get(key).map(count -> Packed.number(count, 0)).orElse(0L)));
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
