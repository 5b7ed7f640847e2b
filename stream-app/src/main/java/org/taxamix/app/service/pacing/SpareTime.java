package org.taxamix.app.service.pacing;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * The turns that a stream thread gives its tasks for background work. Streams takes one record a
 * task between punctuations, so punctuations that follow each other closely starve the input.
 */
public final class SpareTime {
  /** A live sample may have to wait this long, and for the last step of the work. */
  public static final long TURN_MILLIS = 10;

  private static final long PAUSE_MILLIS = 4;

  /** Behind a backlog there is a turn this often, so that the work still ends. */
  private static final long YIELDING_MILLIS = 250;

  /** A record that has waited this long shows a backlog, and not just a slow commit. */
  public static final long LATE_MILLIS = 500;

  private static final ThreadLocal<SpareTime> OWN = ThreadLocal.withInitial(SpareTime::new);

  private static final ThreadLocal<SpareTime> DELETING = ThreadLocal.withInitial(SpareTime::new);

  private static volatile long anyLateRecordAt;

  /** When each task last asked, with the one that has waited longest first. */
  private final Map<Object, Long> queue = new LinkedHashMap<>();

  private long lateRecordAt;
  private long turnEndedAt;

  SpareTime() {}

  /** Turns of their own for deletions, which someone waits for, so no backlog slows them. */
  public static SpareTime forDeletions() {
    return DELETING.get();
  }

  public static SpareTime ofThisThread() {
    return OWN.get();
  }

  public void noteRecord(long timestamp, long now) {
    if (now - timestamp > LATE_MILLIS) {
      lateRecordAt = now;
      noteBacklog(now);
    }
  }

  public boolean isBehind(long now) {
    return isWithin(lateRecordAt, now, YIELDING_MILLIS);
  }

  private static void noteBacklog(long now) {
    anyLateRecordAt = now;
  }

  /** For work off the stream threads, which shares their cores. */
  public static boolean isAnyBehind(long now) {
    return isWithin(anyLateRecordAt, now, 2 * LATE_MILLIS);
  }

  boolean isInUse(long now) {
    return isWithin(turnEndedAt, now, YIELDING_MILLIS);
  }

  /** Runs the work if it is this task's turn. */
  public void offer(Object task, long now, Runnable work) {
    queue.put(task, now);
    queue.values().removeIf(askedAt -> !isWithin(askedAt, now, YIELDING_MILLIS));
    long pause = isBehind(now) ? YIELDING_MILLIS : PAUSE_MILLIS;
    if (queue.keySet().iterator().next().equals(task) && !isWithin(turnEndedAt, now, pause)) {
      queue.remove(task);
      long start = System.nanoTime();
      work.run();
      turnEndedAt = now + TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
    }
  }

  private static boolean isWithin(long then, long now, long millis) {
    // The clock can be set back.
    return Math.abs(now - then) < millis;
  }
}
