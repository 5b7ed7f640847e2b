package org.taxamix.app.stream.cohort;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;
import org.taxamix.app.stream.task.Outlet;
import org.taxamix.app.stream.task.Ranges;
import org.taxamix.app.wire.Assignments;
import org.taxamix.app.wire.Micros;
import org.taxamix.app.wire.Packed;
import org.taxamix.app.wire.Wire;
import org.taxamix.avro.Assignment;

/**
 * Completes assignments with their subject's previous cluster. They are held until a burst settles,
 * so that samples sent together find each other whatever order they arrive in.
 */
final class SubjectPaths {
  private static final int RELEASE_BATCH = 1000;
  private static final String HELD = "held";
  private static final String VISIT = "visit";
  private static final String VISIT_OF_SAMPLE = "sample";
  private static final byte[] FIRST_HELD = Packed.key(HELD);

  private final KeyValueStore<Bytes, byte[]> store;
  private final Outlet outlet;
  private final Wire wire;
  private final Settling settling = new Settling(Duration.ofMillis(300), Duration.ofSeconds(3));
  private byte[] released = FIRST_HELD;
  private boolean holding = true;

  SubjectPaths(KeyValueStore<Bytes, byte[]> store, Outlet outlet, Wire wire) {
    this.store = store;
    this.outlet = outlet;
    this.wire = wire;
  }

  /** Records the visit, in place of any that the sample had before. {@code offset} must rise. */
  void hold(Assignment assignment, long offset, long now) {
    Bytes pointer =
        Bytes.wrap(Packed.key(VISIT_OF_SAMPLE, assignment.getCohort(), assignment.getSampleId()));
    byte[] earlier = store.get(pointer);
    if (earlier != null) {
      store.put(Bytes.wrap(Packed.payload(earlier, 1)), null);
      store.put(pointer, null);
    }
    if (assignment.getSubjectId() != null) {
      byte[] visit =
          Packed.key(
              VISIT,
              assignment.getCohort(),
              assignment.getSubjectId(),
              Micros.of(Assignments.visitTime(assignment)),
              assignment.getSampleId());
      store.put(Bytes.wrap(visit), Packed.value(assignment.getCluster().getBytes(UTF_8), now));
      store.put(pointer, Packed.value(visit, now));
    }
    // Dated never, so that retention leaves it alone.
    store.put(
        Bytes.wrap(Packed.key(HELD, offset)),
        Packed.value(wire.assignments().singleObject(assignment), Long.MAX_VALUE));
    holding = true;
    settling.arrived(now);
  }

  void release(long now) {
    if (!holding || !settling.isSettled(now)) {
      return;
    }
    List<KeyValue<Bytes, byte[]>> batch =
        Ranges.after(store, released, Packed.after(FIRST_HELD), RELEASE_BATCH);
    for (KeyValue<Bytes, byte[]> held : batch) {
      Assignment assignment = wire.assignments().decode(Packed.payload(held.value, 1));
      if (assignment.getSubjectId() != null) {
        namePrevious(assignment);
      }
      outlet.send(assignment);
      store.put(held.key, null);
      released = held.key.get();
    }
    holding = batch.size() == RELEASE_BATCH;
    if (!holding) {
      settling.drained();
    }
  }

  /** Strictly earlier: a replicate from the same day is not a previous visit. */
  private void namePrevious(Assignment assignment) {
    byte[] subject = Packed.key(VISIT, assignment.getCohort(), assignment.getSubjectId());
    byte[] thisVisit =
        Packed.key(
            VISIT,
            assignment.getCohort(),
            assignment.getSubjectId(),
            Micros.of(Assignments.visitTime(assignment)));
    for (KeyValue<Bytes, byte[]> previous : Ranges.last(store, subject, thisVisit, 1)) {
      assignment.setPreviousCluster(new String(Packed.payload(previous.value, 1), UTF_8));
      assignment.setPreviousSampleId(Packed.textIn(previous.key.get(), thisVisit.length));
    }
  }
}
