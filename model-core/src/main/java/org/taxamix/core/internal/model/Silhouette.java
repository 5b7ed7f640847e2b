package org.taxamix.core.internal.model;

/**
 * The evidence for one number of community types.
 *
 * @param width the mean silhouette of the samples
 * @param expected that of k-means on one Gaussian with the same covariance
 */
public record Silhouette(int clusters, double width, double expected) {
  public double excess() {
    return width - expected;
  }
}
