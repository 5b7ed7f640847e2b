package org.taxamix.app.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.taxamix.app.wire.Packed;
import org.taxamix.app.wire.Wire;

/**
 * Samples set aside to be scored together, which is several times cheaper than one by one. Streams
 * can commit between any two records, so they are kept in a store too. Its few keys are reused and
 * cached, so only those on the tray at a commit reach the changelog.
 */
final class Tray {
  private static final int CAPACITY = 64;

  private final KeyValueStore<Bytes, byte[]> store;
  private final List<Arrival> held = new ArrayList<>();

  Tray(KeyValueStore<Bytes, byte[]> store, Wire wire) {
    this.store = store;
    for (byte[] stored; (stored = store.get(key(held.size()))) != null; ) {
      held.add(Arrival.restore(stored, wire));
    }
  }

  boolean isEmpty() {
    return held.isEmpty();
  }

  boolean isFull() {
    return held.size() >= CAPACITY;
  }

  void add(Arrival arrival) {
    store.put(key(held.size()), arrival.stored());
    held.add(arrival);
  }

  /** Empties the tray. */
  List<Arrival> take() {
    List<Arrival> taken = List.copyOf(held);
    IntStream.range(0, held.size()).forEach(slot -> store.put(key(slot), null));
    held.clear();
    return taken;
  }

  private static Bytes key(long slot) {
    return Bytes.wrap(Packed.key(slot));
  }
}
