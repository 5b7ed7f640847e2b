package org.taxamix.app.service.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.common.errors.SerializationException;
import org.taxamix.app.service.kafka.records.PackedBytes;

/**
 * A message to a cohort's task.
 *
 * @param order when its sample was submitted, in microseconds
 * @param reads of its sample
 * @param sampleId of its sample, so that the window need not decode the payload
 * @param payload a sample, assignment or command in single-object encoding
 */
public record CohortEvent(Kind kind, long order, long reads, String sampleId, byte[] payload) {
  /** Stored by position: only append. */
  public enum Kind {
    SAMPLE,
    CORRECTION,
    ASSIGNMENT,
    COMMAND
  }

  public static CohortEvent of(Kind kind, byte[] payload) {
    return new CohortEvent(kind, 0, 0, "", payload);
  }

  @SuppressWarnings("EnumOrdinal")
  byte[] bytes() {
    byte[] id = sampleId.getBytes(UTF_8);
    return PackedBytes.value(
        ByteBuffer.allocate(id.length + payload.length).put(id).put(payload).array(),
        kind.ordinal(),
        order,
        reads,
        id.length);
  }

  /**
   * Reads an event.
   *
   * @throws SerializationException if the bytes are not one
   */
  public static CohortEvent parse(byte[] value) {
    long kind = PackedBytes.number(value, 0);
    long idLength = PackedBytes.number(value, 3);
    byte[] rest = PackedBytes.payload(value, 4);
    if (kind < 0 || kind >= Kind.values().length || idLength < 0 || idLength > rest.length) {
      throw new SerializationException("A cohort event is damaged.");
    }
    return new CohortEvent(
        Kind.values()[(int) kind],
        PackedBytes.number(value, 1),
        PackedBytes.number(value, 2),
        new String(rest, 0, (int) idLength, UTF_8),
        Arrays.copyOfRange(rest, (int) idLength, rest.length));
  }
}
