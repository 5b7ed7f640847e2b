package org.taxamix.app.service.cohort;

import java.util.List;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.store.StoreScans;
import org.taxamix.avro.Sample;

/**
 * A sample in a window.
 *
 * @param key the cohort, the order and the sample's id
 * @param arrivedAt in milliseconds since 1970
 * @param encoded in single-object encoding
 */
record WindowEntry(byte[] key, long arrivedAt, long reads, byte[] encoded) {
  static WindowEntry parse(byte[] key, byte[] value) {
    return new WindowEntry(
        key,
        PackedBytes.number(value, 0),
        PackedBytes.number(value, 1),
        PackedBytes.payload(value, 2));
  }

  static List<WindowEntry> in(StoreScans.Slice slice) {
    return slice.entries().stream().map(entry -> parse(entry.key.get(), entry.value)).toList();
  }

  byte[] bytes() {
    return PackedBytes.value(encoded, arrivedAt, reads);
  }

  Sample sample(Encodings encodings) {
    return encodings.stored(encoded);
  }
}
