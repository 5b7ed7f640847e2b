package org.taxamix.app.service.kafka;

import java.util.List;
import java.util.stream.Stream;
import org.taxamix.app.service.kafka.records.Frontier;
import org.taxamix.app.service.kafka.records.Origin;

/**
 * Where the samples topic ended a moment ago. That tells a record that has waited from one whose
 * producer has a slow clock. Thread-safe.
 */
public final class RecentEnds {
  private static final int KEPT = 8;

  private record Look(long at, Frontier ends) {}

  /** The newest first. */
  private volatile List<Look> looks = List.of();

  /** Takes the ends as they were at or before a time. For one thread. */
  public void saw(Frontier ends, long at) {
    looks = Stream.concat(Stream.of(new Look(at, ends)), looks.stream()).limit(KEPT).toList();
  }

  /** Whether a record is known to have come after a time. */
  public boolean cameAfter(Origin record, long time) {
    for (Look look : looks) {
      if (look.at() <= time) {
        return !look.ends().covers(record);
      }
    }
    return false;
  }
}
