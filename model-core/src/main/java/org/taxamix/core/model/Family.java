package org.taxamix.core.model;

import java.util.Locale;

/** The form of the clusters' covariances. */
public enum Family {
  /** Whichever of the others the criterion prefers. */
  AUTO,
  /** A free covariance for each cluster, as in the paper. */
  FULL,
  /** One free covariance for all clusters. */
  SHARED,
  /** Independent log-ratios in each cluster. */
  DIAGONAL,
  /** A factor analyser, Λ Λᵀ + Ψ, for each cluster. */
  FACTOR;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
