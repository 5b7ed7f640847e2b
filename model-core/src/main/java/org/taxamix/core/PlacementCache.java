package org.taxamix.core;

import org.taxamix.core.internal.scoring.RecentPlacements;

/**
 * Spares a {@link DriftDetector} the work that a {@link Scorer} has done. Give both the same cache
 * and the same {@link Model} object, and a sample that is scored and then tested is solved once.
 * Their results are as without it. Thread-safe.
 */
public final class PlacementCache {
  final RecentPlacements recent;

  /** Takes up to about this much of the heap: half a kilobyte for a sample on 20 taxa. */
  public PlacementCache(long bytes) {
    recent = new RecentPlacements(bytes);
  }
}
