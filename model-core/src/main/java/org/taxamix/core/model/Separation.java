package org.taxamix.core.model;

import java.util.Locale;
import org.taxamix.core.internal.content.Silhouette;

/** How real a model's clusters are, and the figure that says so. */
public record Separation(Verdict verdict, Measure measure, double figure) {
  private static final double DISTINCT_EXCESS = 0.2;
  private static final double DISTINCT_PROBABILITY = 0.9;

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
    /** See {@link Silhouette#excess}. */
    EXCESS_SILHOUETTE,
    /** Of the assigned cluster. It can be believed only of a mixture that passed its check. */
    MEAN_PROBABILITY;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static Separation bySilhouette(int clusters, double excess) {
    return new Separation(
        verdict(clusters, excess >= DISTINCT_EXCESS), Measure.EXCESS_SILHOUETTE, excess);
  }

  public static Separation byProbability(int clusters, double mean) {
    return new Separation(
        verdict(clusters, mean >= DISTINCT_PROBABILITY), Measure.MEAN_PROBABILITY, mean);
  }

  private static Verdict verdict(int clusters, boolean apart) {
    return clusters == 1 ? Verdict.NONE : apart ? Verdict.DISTINCT : Verdict.WEAK;
  }
}
