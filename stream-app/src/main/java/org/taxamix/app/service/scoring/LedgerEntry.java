package org.taxamix.app.service.scoring;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.taxamix.app.service.kafka.records.Origin;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.avro.Assignment;

/**
 * What tells a retry from a correction, and a changed answer from one that was published.
 *
 * @param acceptedAt in milliseconds since 1970
 * @param origin of the record that brought these counts
 */
record LedgerEntry(long acceptedAt, long digest, Origin origin, Published published) {
  /** The gist of a current assignment. */
  record Published(String answer, double probability, double typicality) {
    static final Published NOTHING = new Published("", Double.NaN, Double.NaN);

    /** A probability or typicality that moves by less is not published again. */
    private static final double MATERIAL = 0.1;

    static Published of(Assignment assignment) {
      return new Published(
          assignment.getCluster()
              + "\t"
              + assignment.getClusterName()
              + "\t"
              + assignment.getStatus(),
          assignment.getProbability(),
          assignment.getTypicality());
    }

    boolean isNear(Published other) {
      return Math.abs(probability - other.probability) < MATERIAL
          && Math.abs(typicality - other.typicality) < MATERIAL
          && answer.equals(other.answer);
    }
  }

  LedgerEntry with(Published gist) {
    return new LedgerEntry(acceptedAt, digest, origin, gist);
  }

  /** The release before takes the origin for a part of the answer, and so only publishes again. */
  byte[] bytes() {
    byte[] answer = PackedBytes.key(published.answer());
    byte[] place = origin.bytes();
    return PackedBytes.value(
        ByteBuffer.allocate(answer.length + place.length).put(answer).put(place).array(),
        acceptedAt,
        digest,
        Double.doubleToLongBits(published.probability()),
        Double.doubleToLongBits(published.typicality()));
  }

  /** Earlier releases wrote no origin, and only the first two fields until they had published. */
  static LedgerEntry parse(byte[] value) {
    long acceptedAt = PackedBytes.number(value, 0);
    long digest = PackedBytes.number(value, 1);
    if (!PackedBytes.holds(value, 4)) {
      return new LedgerEntry(acceptedAt, digest, Origin.UNKNOWN, Published.NOTHING);
    }
    byte[] rest = PackedBytes.payload(value, 4);
    String answer = PackedBytes.textIn(rest, 0);
    int end = Math.min(rest.length, PackedBytes.key(answer).length);
    return new LedgerEntry(
        acceptedAt,
        digest,
        Origin.parse(Arrays.copyOfRange(rest, end, rest.length)),
        new Published(
            answer,
            Double.longBitsToDouble(PackedBytes.number(value, 2)),
            Double.longBitsToDouble(PackedBytes.number(value, 3))));
  }
}
