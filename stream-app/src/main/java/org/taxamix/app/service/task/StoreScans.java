package org.taxamix.app.service.task;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Ordered reads of a store. */
public final class StoreScans {
  private StoreScans() {}

  /** Up to {@code limit} entries after {@code from} and up to {@code to}; a null bound is open. */
  public static List<KeyValue<Bytes, byte[]>> after(
      KeyValueStore<Bytes, byte[]> store,
      byte @Nullable [] from,
      byte @Nullable [] to,
      long limit) {
    Bytes start = from == null ? null : Bytes.wrap(Arrays.copyOf(from, from.length + 1));
    try (KeyValueIterator<Bytes, byte[]> entries = store.range(start, Bytes.wrap(to))) {
      return take(entries, limit);
    }
  }

  /** Up to {@code limit} entries between two keys, the last first. */
  public static List<KeyValue<Bytes, byte[]>> last(
      KeyValueStore<Bytes, byte[]> store, byte[] from, byte[] to, long limit) {
    try (KeyValueIterator<Bytes, byte[]> entries =
        store.reverseRange(Bytes.wrap(from), Bytes.wrap(to))) {
      return take(entries, limit);
    }
  }

  private static List<KeyValue<Bytes, byte[]>> take(
      KeyValueIterator<Bytes, byte[]> entries, long limit) {
    List<KeyValue<Bytes, byte[]>> taken = new ArrayList<>();
    while (taken.size() < limit && entries.hasNext()) {
      taken.add(entries.next());
    }
    return taken;
  }
}
