package org.taxamix.app.service.cohort;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.store.StoreScans;

/** The cohorts of one partition, each of which gets a regular turn. */
final class Cohorts {
  /**
   * A punctuation stops here and the next goes on, so that none comes near a transaction's timeout.
   */
  private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  private final CohortTask task;
  private final Map<String, Cohort> byName = new HashMap<>();
  private final Deque<Cohort> turns = new ArrayDeque<>();

  Cohorts(CohortTask task) {
    this.task = task;
    for (KeyValue<Bytes, byte[]> entry : StoreScans.under(task.state(), null)) {
      List<String> key = PackedBytes.texts(entry.key.get(), 2);
      if (key.get(1).equals(SampleWindow.COUNTERS)) {
        open(key.get(0));
      }
    }
  }

  /** For events that must not bring a deleted cohort back. */
  Optional<Cohort> find(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /** Creates it if need be. */
  Cohort open(String name) {
    return byName.computeIfAbsent(
        name,
        missing -> {
          turns.add(new Cohort(name, task));
          return turns.getLast();
        });
  }

  /** See {@link Cohort#erase}. */
  Set<String> erase(String name, boolean goesOn, long now) {
    Cohort erased = byName.remove(name);
    if (erased == null) {
      return Set.of();
    }
    turns.remove(erased);
    Set<String> ids = erased.erase(goesOn, now);
    if (goesOn) {
      open(name).tick(now);
    }
    return ids;
  }

  void tick(long now) {
    long start = System.nanoTime();
    for (int left = turns.size(); left > 0 && System.nanoTime() - start < TURN_NANOS; left--) {
      turns.addLast(turns.removeFirst());
      turns.getLast().tick(now);
    }
  }

  void close() {
    turns.forEach(Cohort::close);
    turns.clear();
    byName.clear();
  }
}
