package org.taxamix.app.service.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.errors.SerializationException;

/**
 * Binary keys and values for stores and internal topics. Keys sort by their parts in order; values
 * start with a format version.
 */
public final class PackedBytes {
  private static final byte FORMAT_VERSION = 1;

  private PackedBytes() {}

  /** A key of strings, which hold no NUL, and longs. A key of fewer parts is a prefix of it. */
  public static byte[] key(Object... parts) {
    ByteArrayOutputStream key = new ByteArrayOutputStream(64);
    for (Object part : parts) {
      if (part instanceof Long number) {
        key.writeBytes(ByteBuffer.allocate(Long.BYTES).putLong(number ^ Long.MIN_VALUE).array());
      } else {
        key.writeBytes(part.toString().getBytes(UTF_8));
        key.write(0);
      }
    }
    return key.toByteArray();
  }

  /** The long that starts at an offset of a key. */
  public static long numberIn(byte[] key, int offset) {
    return ByteBuffer.wrap(key).getLong(offset) ^ Long.MIN_VALUE;
  }

  /** The string that starts at an offset of a key. */
  public static String textIn(byte[] key, int offset) {
    int end = offset;
    while (end < key.length && key[end] != 0) {
      end++;
    }
    return end == offset ? "" : new String(key, offset, end - offset, UTF_8);
  }

  /** The first strings of a key. Those that it lacks are empty. */
  public static List<String> texts(byte[] key, int count) {
    List<String> texts = new ArrayList<>();
    for (int offset = 0; texts.size() < count; ) {
      String text = textIn(key, offset);
      texts.add(text);
      offset += text.getBytes(UTF_8).length + 1;
    }
    return texts;
  }

  /** A bound above every key with this prefix, which must end in a string. */
  public static byte[] after(byte[] prefix) {
    byte[] bound = prefix.clone();
    bound[bound.length - 1] = 1;
    return bound;
  }

  /** A value of some longs and then a payload. */
  public static byte[] value(byte[] payload, long... numbers) {
    ByteBuffer value =
        ByteBuffer.allocate(1 + numbers.length * Long.BYTES + payload.length).put(FORMAT_VERSION);
    for (long number : numbers) {
      value.putLong(number);
    }
    return value.put(payload).array();
  }

  /** One of a value's longs. */
  public static long number(byte[] value, int index) {
    check(value, index + 1);
    return ByteBuffer.wrap(value).getLong(1 + index * Long.BYTES);
  }

  /** What follows a value's longs. */
  public static byte[] payload(byte[] value, int numbers) {
    check(value, numbers);
    return Arrays.copyOfRange(value, 1 + numbers * Long.BYTES, value.length);
  }

  /** Whether a value is of this format and has this many longs. */
  public static boolean holds(byte[] value, int numbers) {
    return value.length >= 1 + numbers * Long.BYTES && value[0] == FORMAT_VERSION;
  }

  private static void check(byte[] value, int numbers) {
    if (!holds(value, numbers)) {
      throw new SerializationException(
          "An internal record is damaged or not of format version " + FORMAT_VERSION + ".");
    }
  }
}
