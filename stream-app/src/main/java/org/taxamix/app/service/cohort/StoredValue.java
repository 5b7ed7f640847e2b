package org.taxamix.app.service.cohort;

import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.StoredJson;

/** One record of a cohort's lasting state, read once and written through. */
final class StoredValue<T extends java.lang.Record> {
  private final KeyValueStore<Bytes, byte[]> store;
  private final Bytes key;
  private T value;

  StoredValue(
      KeyValueStore<Bytes, byte[]> store, String cohort, String name, Class<T> type, T initial) {
    this.store = store;
    key = Bytes.wrap(PackedBytes.key(cohort, name));
    byte[] stored = store.get(key);
    value = stored == null ? initial : StoredJson.read(stored, type);
  }

  T get() {
    return value;
  }

  void set(T next) {
    value = next;
    store.put(key, StoredJson.write(next));
  }
}
