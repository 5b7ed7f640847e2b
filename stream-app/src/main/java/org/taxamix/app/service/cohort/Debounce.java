package org.taxamix.app.service.cohort;

import java.time.Duration;

/**
 * Says when a burst of samples is complete enough to put in order. One upload spreads over the
 * partitions and reaches its cohort shuffled, so what depends on order waits for a lull, but not
 * for long.
 */
final class Debounce {
  private static final long NOT_HELD = -1;

  private final long lull;
  private final long longestHold;
  private long lastArrival;
  private long heldSince = NOT_HELD;

  Debounce(Duration lull, Duration longestHold) {
    this.lull = lull.toMillis();
    this.longestHold = longestHold.toMillis();
  }

  void arrived(long now) {
    lastArrival = now;
  }

  /** Asked while there is work that waits. */
  boolean isSettled(long now) {
    heldSince = heldSince == NOT_HELD ? now : heldSince;
    return isLull(now) || now - heldSince >= longestHold;
  }

  boolean isLull(long now) {
    return now - lastArrival >= lull;
  }

  /** Nothing waits any more. */
  void drained() {
    heldSince = NOT_HELD;
  }
}
