package org.taxamix.app.service.task;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.records.Milestone;

/**
 * A task's part in a purge: it writes every entry of its stores again, a slice at a time, so that
 * all that their changelogs held before can be cut off. The purge asks until it hears that this is
 * done, so nothing need survive a crash.
 */
public final class StoreRewrite {
  private static final int SLICE = 256;

  /** No store has this key. */
  private static final Bytes UNUSED = Bytes.wrap(new byte[] {0});

  /** Hears of each slice that has been written again. */
  public interface Listener {
    void rewritten(KeyValueStore<Bytes, byte[]> store, List<KeyValue<Bytes, byte[]>> slice);
  }

  private final String task;
  private final List<KeyValueStore<Bytes, byte[]>> stores;
  private final TopicForwarder forwarder;
  private final Listener listener;
  private final Deque<KeyValueStore<Bytes, byte[]>> left = new ArrayDeque<>();
  private long began;
  private byte @Nullable [] cursor;

  public StoreRewrite(
      String task,
      List<KeyValueStore<Bytes, byte[]>> stores,
      TopicForwarder forwarder,
      Listener listener) {
    this.task = task;
    this.stores = stores;
    this.forwarder = forwarder;
    this.listener = listener;
  }

  /** Starts for the purge that began at this time, unless it has already. */
  public void start(long purgeBegan) {
    if (purgeBegan != began) {
      began = purgeBegan;
      cursor = null;
      left.clear();
      left.addAll(stores);
      // An empty store's checkpoint would lie before the cut, and Streams would call it corrupt.
      stores.forEach(store -> store.put(UNUSED, null));
    }
  }

  public void advance() {
    if (left.isEmpty()) {
      return;
    }
    KeyValueStore<Bytes, byte[]> store = left.getFirst();
    List<KeyValue<Bytes, byte[]>> slice = StoreScans.after(store, cursor, null, SLICE);
    slice.forEach(entry -> store.put(entry.key, entry.value));
    listener.rewritten(store, slice);
    cursor = slice.size() < SLICE ? null : slice.get(SLICE - 1).key.get();
    if (cursor == null) {
      left.removeFirst();
    }
    if (left.isEmpty()) {
      forwarder.send(new Milestone(Milestone.REWRITTEN + task, began));
    }
  }
}
