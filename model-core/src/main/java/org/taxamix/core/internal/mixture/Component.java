package org.taxamix.core.internal.mixture;

/** One Gaussian of the mixture: π, μ, Σ and its inverse. */
public record Component(double weight, double[] mean, Covariance covariance, Precision precision) {
  public Component(double weight, double[] mean, Covariance covariance) {
    this(weight, mean, covariance, covariance.invert());
  }

  public Component withWeight(double newWeight) {
    return new Component(newWeight, mean, covariance, precision);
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
