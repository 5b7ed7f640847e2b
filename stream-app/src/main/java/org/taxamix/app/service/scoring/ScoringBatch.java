package org.taxamix.app.service.scoring;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.store.StoreScans;

/**
 * Samples set aside to be scored together, which is several times cheaper than one by one. Streams
 * can commit between any two records, so they are kept in a store too. Its few keys are reused and
 * cached, so only those in the batch at a commit reach the changelog.
 */
final class ScoringBatch {
  private static final int CAPACITY = 64;

  private final KeyValueStore<Bytes, byte[]> store;
  private final List<AcceptedSample> held = new ArrayList<>();
  private long bytes;

  ScoringBatch(KeyValueStore<Bytes, byte[]> store, Encodings encodings) {
    this.store = store;
    for (byte[] stored; (stored = store.get(key(held.size()))) != null; ) {
      hold(AcceptedSample.restore(stored, encodings));
    }
  }

  boolean isEmpty() {
    return held.isEmpty();
  }

  boolean isFull() {
    return held.size() >= CAPACITY || bytes >= StoreScans.SLICE_BYTES;
  }

  void add(AcceptedSample arrival) {
    store.put(key(held.size()), arrival.stored());
    hold(arrival);
  }

  private void hold(AcceptedSample sample) {
    held.add(sample);
    bytes += sample.encoded().length;
  }

  /** Empties the batch. */
  List<AcceptedSample> take() {
    List<AcceptedSample> taken = List.copyOf(held);
    IntStream.range(0, held.size()).forEach(slot -> store.put(key(slot), null));
    held.clear();
    bytes = 0;
    return taken;
  }

  private static Bytes key(long slot) {
    return Bytes.wrap(PackedBytes.key(slot));
  }
}
