package org.taxamix.core.internal.stats;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.ChengBetaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A seeded stream of random draws, the same on every JVM. Not thread-safe. */
public final class Draws {
  private final UniformRandomProvider source;
  private final ZigguratSampler.NormalizedGaussian gaussian;

  /** One of many independent streams under a seed, so that parallel work stays repeatable. */
  public Draws(long seed, long stream) {
    source = new SplitMix64(new SplitMix64(new SplitMix64(seed).nextLong() + stream).nextLong());
    gaussian = ZigguratSampler.NormalizedGaussian.of(source);
  }

  public UniformRandomProvider source() {
    return source;
  }

  public double uniform() {
    return source.nextDouble();
  }

  public double normal() {
    return gaussian.sample();
  }

  /** Exact, in time logarithmic in the trials: a beta draw places the median trial. */
  public long binomial(long trials, double probability) {
    if (probability > 0.5) {
      return trials - binomial(trials, 1 - probability);
    }
    if (!(probability > 0)) {
      return 0;
    }
    if ((double) trials * probability < 30) {
      return byInversion(trials, probability);
    }
    long rank = Math.max(1, (long) ((double) trials * probability));
    double pivot =
        ChengBetaSampler.of(source, (double) rank, (double) (trials + 1 - rank)).sample();
    return pivot <= probability
        ? rank + binomial(trials - rank, (probability - pivot) / (1 - pivot))
        : binomial(rank - 1, probability / pivot);
  }

  private long byInversion(long trials, double probability) {
    double mass = Math.exp((double) trials * Math.log1p(-probability));
    double odds = probability / (1 - probability);
    double remaining = uniform();
    long successes = 0;
    while (remaining > mass && mass > 0 && successes < trials) {
      remaining -= mass;
      mass *= odds * (double) (trials - successes) / (double) (successes + 1);
      successes++;
    }
    return successes;
  }

  /** Spreads reads over categories in proportion to their weights. */
  public long[] multinomial(long reads, double[] weights) {
    double[] rest = weights.clone();
    for (int k = rest.length - 2; k >= 0; k--) {
      rest[k] += rest[k + 1];
    }
    long[] counts = new long[weights.length];
    for (int k = 0; k < counts.length && reads > 0; k++) {
      counts[k] = binomial(reads, weights[k] / rest[k]);
      reads -= counts[k];
    }
    return counts;
  }
}
