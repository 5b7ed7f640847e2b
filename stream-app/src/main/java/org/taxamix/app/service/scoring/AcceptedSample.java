package org.taxamix.app.service.scoring;

import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.avro.Sample;

/**
 * A checked sample on the partition of its key.
 *
 * @param encoded the sample in single-object encoding
 * @param order when it was submitted, in microseconds
 * @param corrects whether it replaces a sample that has an assignment
 */
public record AcceptedSample(Sample sample, byte[] encoded, long order, boolean corrects) {
  public byte[] stored() {
    return PackedBytes.value(encoded, order, corrects ? 1 : 0);
  }

  public static AcceptedSample restore(byte[] stored, Encodings encodings) {
    byte[] encoded = PackedBytes.payload(stored, 2);
    return new AcceptedSample(
        encodings.stored(encoded),
        encoded,
        PackedBytes.number(stored, 0),
        PackedBytes.number(stored, 1) == 1);
  }
}
