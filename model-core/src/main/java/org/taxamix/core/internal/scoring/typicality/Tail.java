package org.taxamix.core.internal.scoring.typicality;

import java.util.Arrays;
import org.taxamix.core.internal.stats.Quantiles;

/**
 * The upper tail of a statistic: its quantiles at fixed probabilities, joined by exponential
 * pieces.
 *
 * @param quantiles the values that are exceeded with each of {@link #SURVIVAL}
 */
public record Tail(double[] quantiles) {
  private static final double[] SURVIVAL = {
    1, 0.99, 0.95, 0.85, 0.7, 0.5, 0.35, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.0001
  };
  private static final double[] LOG_SURVIVAL = Arrays.stream(SURVIVAL).map(Math::log).toArray();
  public static final int LENGTH = SURVIVAL.length;

  /** A quantile needs this many values above it; past that an exponential fit takes over. */
  private static final int SUPPORT = 8;

  private static final double MOST_SURPRISE = 690;

  public static Tail fit(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int count = sorted.length;
    int top = Math.min(count - 1, Math.max(SUPPORT, count / 20));
    double excess = 1e-9;
    for (int i = count - top; i < count; i++) {
      excess += (sorted[i] - sorted[count - top - 1]) / top;
    }
    double lastSupported = Math.min(0.5, (double) SUPPORT / count);
    double[] quantiles = new double[LENGTH];
    for (int j = 0; j < LENGTH; j++) {
      double survival = Math.max(SURVIVAL[j], lastSupported);
      quantiles[j] =
          Quantiles.ofSorted(sorted, 1 - survival) + excess * Math.log(survival / SURVIVAL[j]);
      if (j > 0) {
        quantiles[j] = Math.max(quantiles[j], quantiles[j - 1] + 1e-9);
      }
    }
    return new Tail(quantiles);
  }

  /** The chance of a value above x, under a blend of this tail with a share of another. */
  public double above(double x, Tail other, double share) {
    return probability(surprise(x, other, share));
  }

  /** A large surprise is compressed, not cut off, so that extreme samples rank among themselves. */
  static double probability(double surprise) {
    return Math.exp(
        -(surprise < 100
            ? surprise
            : Math.min(MOST_SURPRISE, 100 + 50 * Math.log(surprise / 100))));
  }

  /** −log of the chance of a value above x, under a blend of this tail with a share of another. */
  double surprise(double x, Tail other, double share) {
    double below = quantiles[0] + share * (other.quantiles[0] - quantiles[0]);
    if (x <= below) {
      return 0;
    }
    for (int j = 1; ; j++) {
      double above = quantiles[j] + share * (other.quantiles[j] - quantiles[j]);
      if (x <= above || j == LENGTH - 1) {
        return -LOG_SURVIVAL[j - 1]
            - (LOG_SURVIVAL[j] - LOG_SURVIVAL[j - 1]) * (x - below) / (above - below);
      }
      below = above;
    }
  }
}
