package org.taxamix.core.internal.kernel;

import java.util.Arrays;

/**
 * The variational Gaussians q(y) = N(m, diag v) of n samples.
 *
 * @param means m, n × K
 * @param variances v, n × K
 */
public record Posterior(double[] means, double[] variances, int dimension) {
  public static Posterior empty(int samples, int dimension) {
    return new Posterior(
        new double[Math.multiplyExact(samples, dimension)],
        new double[samples * dimension],
        dimension);
  }

  /** A starting point from the counts alone: their log-ratios with half a read added. */
  public static Posterior fromCounts(Observations data) {
    int size = data.dimension();
    Posterior start = empty(data.size(), size);
    for (int i = 0; i < data.size(); i++) {
      double[] counts = data.counts(i);
      double reference = 1 / (counts[size] + 0.5);
      for (int k = 0; k < size; k++) {
        start.means[i * size + k] = Math.log((counts[k] + 0.5) * reference);
        start.variances[i * size + k] = 1 / (counts[k] + 1);
      }
    }
    return start;
  }

  public int size() {
    return means.length / dimension;
  }

  /** A copy of the first samples. */
  public Posterior head(int samples) {
    return new Posterior(
        Arrays.copyOf(means, samples * dimension),
        Arrays.copyOf(variances, samples * dimension),
        dimension);
  }

  public Posterior select(int[] samples) {
    Posterior chosen = empty(samples.length, dimension);
    for (int i = 0; i < samples.length; i++) {
      chosen.set(i, this, samples[i]);
    }
    return chosen;
  }

  /** Overwrites one sample with a sample of {@code source}. */
  public void set(int sample, Posterior source, int sourceSample) {
    System.arraycopy(source.means, sourceSample * dimension, means, sample * dimension, dimension);
    System.arraycopy(
        source.variances, sourceSample * dimension, variances, sample * dimension, dimension);
  }
}
