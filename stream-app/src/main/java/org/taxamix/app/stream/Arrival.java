package org.taxamix.app.stream;

import org.taxamix.app.wire.Packed;
import org.taxamix.app.wire.Wire;
import org.taxamix.avro.Sample;

/**
 * A checked sample on the partition of its key.
 *
 * @param encoded the sample in single-object encoding
 * @param order when it was submitted, in microseconds
 * @param corrects whether it replaces a sample that has an assignment
 */
record Arrival(Sample sample, byte[] encoded, long order, boolean corrects) {
  Arrival asCorrection() {
    return new Arrival(sample, encoded, order, true);
  }

  byte[] stored() {
    return Packed.value(encoded, order, corrects ? 1 : 0);
  }

  static Arrival restore(byte[] stored, Wire wire) {
    byte[] encoded = Packed.payload(stored, 2);
    return new Arrival(
        wire.samples().decode(encoded),
        encoded,
        Packed.number(stored, 0),
        Packed.number(stored, 1) == 1);
  }
}
