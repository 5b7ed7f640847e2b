package org.taxamix.app.service.http;

import java.time.Duration;

/** One limit for all the waits of a request, so that they cannot add up to more. */
record Deadline(long nanos) {
  static Deadline in(Duration time) {
    return new Deadline(System.nanoTime() + time.toNanos());
  }

  boolean isAhead() {
    return System.nanoTime() - nanos < 0;
  }

  Duration left() {
    return Duration.ofNanos(Math.max(0, nanos - System.nanoTime()));
  }
}
