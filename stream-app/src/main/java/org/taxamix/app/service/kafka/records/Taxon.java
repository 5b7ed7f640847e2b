package org.taxamix.app.service.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/**
 * A taxon's name, with what the service would otherwise work out anew for every sample. Names are
 * most of a sample's bytes, and a cohort has few of them.
 *
 * @param hash its part in a digest. That is stored, so it must never change
 */
record Taxon(String name, byte[] utf8, long hash, boolean isValid) {
  private static final int SLOT_BITS = 13;
  private static final int LONGEST_REMEMBERED = 500;
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Threads share it without a lock: entries are immutable, and a lost one is made again. */
  private static final @Nullable Taxon[] RECENT = new Taxon[1 << SLOT_BITS];

  /** The taxon that the first {@code length} bytes spell. */
  static Taxon of(byte[] utf8, int length) {
    int slot = slot(utf8, length);
    Taxon first = RECENT[slot];
    if (first != null && first.isSpelled(utf8, length)) {
      return first;
    }
    Taxon second = RECENT[slot + 1];
    if (second != null && second.isSpelled(utf8, length)) {
      return second;
    }
    String name = new String(utf8, 0, length, UTF_8);
    Taxon taxon = new Taxon(name, Arrays.copyOf(utf8, length), hash(name), isValid(name));
    if (length <= LONGEST_REMEMBERED) {
      RECENT[slot + 1] = first;
      RECENT[slot] = taxon;
    }
    return taxon;
  }

  private boolean isSpelled(byte[] other, int length) {
    return Arrays.equals(utf8, 0, utf8.length, other, 0, length);
  }

  /** The first of a pair. */
  private static int slot(byte[] utf8, int length) {
    long hash = length;
    int at = 0;
    for (; at + Long.BYTES <= length; at += Long.BYTES) {
      hash = Long.rotateLeft(hash, 23) * 31 + (long) WORDS.get(utf8, at);
    }
    for (; at < length; at++) {
      hash = hash * 31 + utf8[at];
    }
    return (int) (mix(hash) >>> (Long.SIZE - SLOT_BITS)) & ~1;
  }

  private static boolean isValid(String name) {
    try {
      Names.taxon(name);
      return true;
    } catch (InputException refused) {
      return false;
    }
  }

  static long hash(String name) {
    long hash = 0xcbf29ce484222325L;
    for (int at = 0; at < name.length(); at++) {
      hash = (hash ^ name.charAt(at)) * 0x100000001b3L;
    }
    return mix(hash);
  }

  /** What one count adds to its sample's digest. */
  static long digest(long hash, long count) {
    return count == 0 ? 0 : mix(hash + count);
  }

  private static long mix(long bits) {
    long mixed = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
    return mixed ^ (mixed >>> 31);
  }
}
