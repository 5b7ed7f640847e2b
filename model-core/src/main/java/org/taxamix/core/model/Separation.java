package org.taxamix.core.model;

import java.util.Locale;

/** How real a model's clusters are, and the figure that says so. */
public record Separation(Verdict verdict, Measure measure, double figure) {
  /** The answer in a word. */
  public enum Verdict {
    DISTINCT,
    /** A gradient cut in parts. */
    WEAK,
    /** One cluster. */
    NONE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What the figure is. */
  public enum Measure {
    /** The mean silhouette, less that of k-means on one Gaussian with the same covariance. */
    EXCESS_SILHOUETTE,
    /** Of the assigned cluster. It can be believed only of a mixture that passed its check. */
    MEAN_PROBABILITY;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** In words, such as "distinct types (excess silhouette 0.31)". */
  public String describe() {
    String evidence =
        String.format(Locale.ROOT, " (%s %.2f)", measure.toString().replace('_', ' '), figure);
    return switch (verdict) {
      case DISTINCT -> "distinct types" + evidence;
      case WEAK -> "a gradient cut in parts" + evidence;
      case NONE -> "no types were found";
    };
  }
}
