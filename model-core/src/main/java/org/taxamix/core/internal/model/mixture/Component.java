package org.taxamix.core.internal.model.mixture;

import java.util.Arrays;

/** One Gaussian of the mixture: π, μ, Σ and its inverse. */
public record Component(double weight, double[] mean, Covariance covariance, Precision precision) {
  public Component(double weight, double[] mean, Covariance covariance) {
    this(weight, mean, covariance, covariance.invert());
  }

  public Component withWeight(double newWeight) {
    return new Component(newWeight, mean, covariance, precision);
  }

  /** The same distribution of compositions once a taxon and the reference have changed places. */
  public Component withReference(int taxon) {
    double[] moved = new double[mean.length];
    Arrays.setAll(moved, k -> (k == taxon ? 0 : mean[k]) - mean[taxon]);
    return new Component(weight, moved, covariance.withReference(taxon));
  }

  /** The squared Mahalanobis distance of the K values of {@code points} from {@code offset}. */
  public double distance(double[] points, int offset) {
    double[] deviation = new double[mean.length];
    for (int k = 0; k < mean.length; k++) {
      deviation[k] = points[offset + k] - mean[k];
    }
    return precision.quadratic(deviation);
  }
}
