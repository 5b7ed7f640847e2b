package org.taxamix.app.service.kafka.records;

/**
 * A stored value that retention applies to. Every value of such a store starts as this one does.
 *
 * @param at in milliseconds since 1970
 */
public record Dated(long at, byte[] payload) {
  /** One that retention leaves alone. */
  public static Dated never(byte[] payload) {
    return new Dated(Long.MAX_VALUE, payload);
  }

  public static Dated parse(byte[] value) {
    return new Dated(PackedBytes.number(value, 0), PackedBytes.payload(value, 1));
  }

  /** A value that is damaged counts as old. */
  public static boolean isBefore(byte[] value, long time) {
    return !PackedBytes.holds(value, 1) || PackedBytes.number(value, 0) < time;
  }

  public byte[] bytes() {
    return PackedBytes.value(payload, at);
  }
}
