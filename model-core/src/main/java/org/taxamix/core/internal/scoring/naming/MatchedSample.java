package org.taxamix.core.internal.scoring.naming;

import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.stats.SparseVector;

/**
 * A sample as a model sees it: without the reads off target, and under the model's names.
 *
 * @param counts by position; those of unknown names are one past the last
 * @param foreign present if it is in another naming, which meets the model only in plain genera
 */
public record MatchedSample(SparseVector counts, Reads reads, @Nullable Foreign foreign) {
  /** A sample of another naming, and the database that its names point to. */
  public record Foreign(PlainCounts counts, Database database) {}

  /**
   * Where a sample's reads went.
   *
   * @param matchedShare of those on target
   * @param translated whether any name had to be changed by more than its spelling
   */
  public record Reads(
      long all, long onTarget, double matchedShare, boolean isUnmatched, boolean translated) {

    public double offTargetShare() {
      return (double) (all - onTarget) / (double) all;
    }
  }

  /** A sample of the model's own naming with these counts. */
  public static MatchedSample of(SparseVector counts) {
    long reads = (long) counts.total();
    return new MatchedSample(counts, new Reads(reads, reads, 1, false, false), null);
  }
}
