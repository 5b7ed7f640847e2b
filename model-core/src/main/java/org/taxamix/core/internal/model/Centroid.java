package org.taxamix.core.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * A type that is given by its mean composition alone.
 *
 * @param shares by position
 * @param squares the sum of their squares
 * @param parent the broader type that it is part of; its own id if there is none
 */
public record Centroid(double[] shares, double squares, String parent) {
  /** Added to each share, so that a taxon which is absent has a log-ratio. */
  private static final double PSEUDO_SHARE = 0.001;

  public static Centroid of(double[] shares, String parent) {
    return new Centroid(shares, Arrays.stream(shares).map(share -> share * share).sum(), parent);
  }

  /** None for the clusters of a mixture. */
  public static List<Centroid> of(List<Cluster> clusters) {
    return clusters.stream().map(Cluster::centroid).filter(Objects::nonNull).toList();
  }

  /** The K log-ratios of K + 1 counts or shares, for drift and pictures. */
  public static double[] logRatios(double[] onPanel) {
    double pseudo = PSEUDO_SHARE * Math.max(1e-9, Arrays.stream(onPanel).sum());
    double reference = onPanel[onPanel.length - 1] + pseudo;
    return Arrays.stream(onPanel, 0, onPanel.length - 1)
        .map(count -> Math.log((count + pseudo) / reference))
        .toArray();
  }
}
