package org.taxamix.app.service.cohort;

import org.taxamix.app.service.kafka.records.PackedBytes;

/**
 * The state of a {@link SampleWindow}.
 *
 * @param received every sample and correction so far
 * @param trainable the samples that have enough reads to train on
 * @param unread the samples past the cursor
 * @param cursor empty until there is a baseline
 */
record WindowCounters(long size, long received, long trainable, long unread, byte[] cursor) {
  static WindowCounters parse(byte[] value) {
    return new WindowCounters(
        PackedBytes.number(value, 0),
        PackedBytes.number(value, 1),
        PackedBytes.number(value, 2),
        PackedBytes.number(value, 3),
        PackedBytes.payload(value, 4));
  }

  byte[] bytes() {
    return PackedBytes.value(cursor, size, received, trainable, unread);
  }
}
