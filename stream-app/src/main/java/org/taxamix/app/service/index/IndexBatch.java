package org.taxamix.app.service.index;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.taxamix.app.service.kafka.records.PackedBytes;

/** Changes that reach the store together. Reads see them before that; scans do not. */
final class IndexBatch {
  static final byte[] NOTHING = new byte[0];

  private final IndexStore store;
  private final Map<Bytes, Optional<byte[]>> changes = new HashMap<>();
  private final Map<Bytes, Long> added = new HashMap<>();

  IndexBatch(IndexStore store) {
    this.store = store;
  }

  Optional<byte[]> get(byte[] key) {
    return changes.containsKey(Bytes.wrap(key))
        ? requireNonNull(changes.get(Bytes.wrap(key)))
        : store.get(key);
  }

  void put(byte[] key, byte[] value) {
    changes.put(Bytes.wrap(key), Optional.of(value));
  }

  void delete(byte[] key) {
    changes.put(Bytes.wrap(key), Optional.empty());
  }

  /** Changes the number under a key. */
  void add(byte[] key, long more) {
    added.merge(Bytes.wrap(key), more, Long::sum);
  }

  int size() {
    return changes.size();
  }

  void commit() {
    added.forEach(
        (key, more) -> put(key.get(), PackedBytes.value(NOTHING, more + store.number(key.get()))));
    store.write(changes);
  }
}
