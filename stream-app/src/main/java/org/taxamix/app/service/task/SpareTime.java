package org.taxamix.app.service.task;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * The time that a stream thread gives to background work, shared by its tasks. Streams takes one
 * record a task between punctuations, so punctuations that fill their interval starve the input.
 */
public final class SpareTime {
  /** How often a task may ask for a turn. */
  public static final Duration ROUND = Duration.ofMillis(20);

  private static final long NANOS_A_ROUND = TimeUnit.MILLISECONDS.toNanos(14);

  /** A record that has waited this long shows a backlog, and not just a slow commit. */
  private static final long LATE_MILLIS = 2000;

  private static final long MEMORY_MILLIS = 200;
  private static final ThreadLocal<SpareTime> OWN = ThreadLocal.withInitial(SpareTime::new);

  private final Map<Object, Long> askedAt = new HashMap<>();
  private long lateRecordAt;

  SpareTime() {}

  public static SpareTime ofThisThread() {
    return OWN.get();
  }

  public void noteRecord(long timestamp, long now) {
    if (now - timestamp > LATE_MILLIS) {
      lateRecordAt = now;
    }
  }

  /** How long a task may work now: an equal part of the round, or nothing behind a backlog. */
  public long turnNanos(Object task, long now) {
    askedAt.put(task, now);
    askedAt.values().removeIf(then -> !isRecent(then, now));
    return isRecent(lateRecordAt, now) ? 0 : NANOS_A_ROUND / askedAt.size();
  }

  private static boolean isRecent(long then, long now) {
    // The clock can be set back.
    return Math.abs(now - then) < MEMORY_MILLIS;
  }
}
