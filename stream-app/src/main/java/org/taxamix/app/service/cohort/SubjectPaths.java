package org.taxamix.app.service.cohort;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.Dated;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.HeldAssignment;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.store.StoreScans;
import org.taxamix.app.service.task.TopicForwarder;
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
  private static final byte[] FIRST_HELD = PackedBytes.key(HELD);

  private final KeyValueStore<Bytes, byte[]> store;
  private final TopicForwarder forwarder;
  private final Encodings encodings;
  private final Debounce debounce = new Debounce(Duration.ofMillis(300), Duration.ofSeconds(3));
  private byte[] released = FIRST_HELD;
  private boolean holding = true;

  SubjectPaths(KeyValueStore<Bytes, byte[]> store, TopicForwarder forwarder, Encodings encodings) {
    this.store = store;
    this.forwarder = forwarder;
    this.encodings = encodings;
  }

  /** Holds a first assignment, and records its visit. {@code offset} must rise. */
  void hold(HeldAssignment held, long offset, long now) {
    visit(held.assignment(encodings), now);
    byte[] place = PackedBytes.key(HELD, offset);
    byte[] key =
        ByteBuffer.allocate(place.length + held.additions().length)
            .put(place)
            .put(held.additions())
            .array();
    store.put(Bytes.wrap(key), Dated.never(held.released()).bytes());
    holding = true;
    debounce.arrived(now);
  }

  /** Records the visit, in place of any that the sample had before. */
  void visit(Assignment assignment, long now) {
    Bytes pointer = forget(assignment.getCohort(), assignment.getSampleId());
    if (assignment.getSubjectId() != null) {
      byte[] visit =
          PackedBytes.key(
              VISIT,
              assignment.getCohort(),
              assignment.getSubjectId(),
              Micros.of(Assignments.visitTime(assignment)),
              assignment.getSampleId());
      store.put(Bytes.wrap(visit), new Dated(now, assignment.getCluster().getBytes(UTF_8)).bytes());
      store.put(pointer, new Dated(now, visit).bytes());
    }
  }

  /** Nothing may be held for it afterwards, or a purge could come before its assignment. */
  void delete(String cohort, String sampleId) {
    while (holding) {
      releaseBatch();
    }
    forget(cohort, sampleId);
  }

  /** Drops a sample's visit, and returns the key that pointed to it. */
  private Bytes forget(String cohort, String sampleId) {
    Bytes pointer = Bytes.wrap(PackedBytes.key(VISIT_OF_SAMPLE, cohort, sampleId));
    byte[] earlier = store.get(pointer);
    if (earlier != null) {
      store.put(Bytes.wrap(Dated.parse(earlier).payload()), null);
      store.put(pointer, null);
    }
    return pointer;
  }

  void release(long now) {
    if (holding && debounce.isSettled(now)) {
      releaseBatch();
    }
  }

  private void releaseBatch() {
    StoreScans.Slice batch =
        StoreScans.after(store, released, PackedBytes.after(FIRST_HELD), RELEASE_BATCH);
    for (KeyValue<Bytes, byte[]> held : batch.entries()) {
      byte[] key = held.key.get();
      Assignment assignment =
          new HeldAssignment(
                  Dated.parse(held.value).payload(),
                  Arrays.copyOfRange(key, FIRST_HELD.length + Long.BYTES, key.length))
              .assignment(encodings);
      if (assignment.getSubjectId() != null) {
        namePrevious(assignment);
      }
      forwarder.send(assignment);
      store.put(held.key, null);
      released = key;
    }
    holding = batch.more();
    if (!holding) {
      debounce.drained();
    }
  }

  /** Strictly earlier: a replicate from the same day is not a previous visit. */
  private void namePrevious(Assignment assignment) {
    byte[] subject = PackedBytes.key(VISIT, assignment.getCohort(), assignment.getSubjectId());
    byte[] thisVisit =
        PackedBytes.key(
            VISIT,
            assignment.getCohort(),
            assignment.getSubjectId(),
            Micros.of(Assignments.visitTime(assignment)));
    for (KeyValue<Bytes, byte[]> previous :
        StoreScans.before(store, subject, thisVisit, 1, 1).entries()) {
      assignment.setPreviousCluster(new String(Dated.parse(previous.value).payload(), UTF_8));
      assignment.setPreviousSampleId(PackedBytes.textIn(previous.key.get(), thisVisit.length));
    }
  }
}
