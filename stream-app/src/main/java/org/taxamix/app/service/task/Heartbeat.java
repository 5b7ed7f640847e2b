package org.taxamix.app.service.task;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Shows whether tasks are getting on. A stream thread can be stuck while its state says running.
 */
public final class Heartbeat {
  private final Map<String, Long> beats = new ConcurrentHashMap<>();

  public void beat(String task) {
    beats.put(task, System.nanoTime());
  }

  public void stop(String task) {
    beats.remove(task);
  }

  public boolean runs(String task) {
    return beats.containsKey(task);
  }

  /** The longest that a task of this instance has gone without its punctuation. */
  public Duration longestSilence() {
    long now = System.nanoTime();
    return Duration.ofNanos(beats.values().stream().mapToLong(beat -> now - beat).max().orElse(0));
  }
}
