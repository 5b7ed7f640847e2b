package org.taxamix.app.service.index;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.taxamix.app.service.kafka.records.Encodings;

/** Drops from the {@link Index} what is past the retention age. For the thread that feeds it. */
final class IndexExpiry {
  private static final long PAUSE_MILLIS = 2000;
  private static final List<String> KINDS =
      List.of(IndexKeys.KEPT_SUMMARY, IndexKeys.REPLACED, IndexKeys.CURRENT);

  private final Index index;
  private final Encodings encodings;
  private final long age;

  /** By kind of key: where a pass stands. */
  private final Map<String, byte[]> resume = new HashMap<>();

  private long lastSlice;

  IndexExpiry(Index index, Encodings encodings, long age) {
    this.index = index;
    this.encodings = encodings;
    this.age = age;
  }

  /** Does a slice, if it is time. */
  void advance(long now) {
    if (now - lastSlice >= PAUSE_MILLIS) {
      slice(KINDS, now);
    }
  }

  /** Goes through all kept samples, as an instance must before it answers. */
  void complete(long now) {
    resume.clear();
    for (List<String> kinds = KINDS; !kinds.isEmpty(); kinds = List.copyOf(resume.keySet())) {
      slice(kinds, now);
    }
  }

  private void slice(List<String> kinds, long now) {
    if (age == Long.MAX_VALUE) {
      return;
    }
    lastSlice = now;
    Instant cutoff = Instant.ofEpochMilli(now - age);
    IndexUpdate update = new IndexUpdate(index, encodings);
    index.statuses().forEach(status -> update.expire(status.cohort(), cutoff));
    kinds.forEach(
        kind ->
            resume.compute(
                kind, (same, from) -> update.expireSlice(kind, from, cutoff).orElse(null)));
    update.commit();
  }
}
