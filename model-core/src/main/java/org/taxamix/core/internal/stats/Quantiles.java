package org.taxamix.core.internal.stats;

import java.util.Arrays;

/** Order statistics. */
public final class Quantiles {
  private Quantiles() {}

  /** The value below which a new draw falls with this probability, by interpolation. */
  public static double ofSorted(double[] sorted, double probability) {
    double position =
        Math.max(0, Math.min(sorted.length - 1, probability * (sorted.length + 1) - 1));
    int below = (int) position;
    int above = Math.min(below + 1, sorted.length - 1);
    return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
  }

  public static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return ofSorted(sorted, 0.5);
  }
}
