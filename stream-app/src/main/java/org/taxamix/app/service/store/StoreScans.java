package org.taxamix.app.service.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.records.PackedBytes;

/**
 * Ordered reads of a store. A slice is also bounded in bytes, since one sample can take megabytes.
 */
public final class StoreScans {
  /** Decoded, a slice takes several times this. */
  public static final long SLICE_BYTES = 1 << 20;

  /**
   * Some entries in order.
   *
   * @param more whether others follow within the bounds
   */
  public record Slice(List<KeyValue<Bytes, byte[]>> entries, boolean more) {
    public byte[] lastKey() {
      return entries.get(entries.size() - 1).key.get();
    }
  }

  private StoreScans() {}

  /** Every entry under a prefix, or of the store. For small values only. */
  public static List<KeyValue<Bytes, byte[]>> under(
      KeyValueStore<Bytes, byte[]> store, byte @Nullable [] prefix) {
    return after(
            store,
            prefix,
            prefix == null ? null : PackedBytes.after(prefix),
            Long.MAX_VALUE,
            Long.MAX_VALUE)
        .entries();
  }

  /** Up to {@code limit} entries after {@code from} and up to {@code to}; a null bound is open. */
  public static Slice after(
      KeyValueStore<Bytes, byte[]> store,
      byte @Nullable [] from,
      byte @Nullable [] to,
      long limit) {
    return after(store, from, to, limit, SLICE_BYTES);
  }

  /** The same, ending with the entry that reaches this many bytes. */
  public static Slice after(
      KeyValueStore<Bytes, byte[]> store,
      byte @Nullable [] from,
      byte @Nullable [] to,
      long limit,
      long bytes) {
    Bytes start = from == null ? null : Bytes.wrap(Arrays.copyOf(from, from.length + 1));
    try (KeyValueIterator<Bytes, byte[]> entries = store.range(start, Bytes.wrap(to))) {
      return take(entries, null, limit, bytes);
    }
  }

  /** The same backwards: from the last entry before {@code before} down to {@code from}. */
  public static Slice before(
      KeyValueStore<Bytes, byte[]> store, byte[] from, byte[] before, long limit, long bytes) {
    if (Arrays.compareUnsigned(from, before) >= 0) {
      return new Slice(List.of(), false);
    }
    try (KeyValueIterator<Bytes, byte[]> entries =
        store.reverseRange(Bytes.wrap(from), Bytes.wrap(before))) {
      return take(entries, before, limit, bytes);
    }
  }

  private static Slice take(
      KeyValueIterator<Bytes, byte[]> entries, byte @Nullable [] skipped, long limit, long bytes) {
    List<KeyValue<Bytes, byte[]>> taken = new ArrayList<>();
    for (long left = bytes; taken.size() < limit && left > 0 && entries.hasNext(); ) {
      KeyValue<Bytes, byte[]> entry = entries.next();
      if (!Arrays.equals(entry.key.get(), skipped)) {
        taken.add(entry);
        left -= entry.value.length;
      }
    }
    return new Slice(taken, entries.hasNext());
  }
}
