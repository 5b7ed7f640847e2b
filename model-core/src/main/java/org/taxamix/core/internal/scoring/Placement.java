package org.taxamix.core.internal.scoring;

import org.apache.commons.statistics.distribution.NormalDistribution;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.model.mixture.LogRatios;
import org.taxamix.core.internal.scoring.naming.MatchedSample;
import org.taxamix.core.internal.scoring.typicality.Distances;
import org.taxamix.core.internal.stats.Vectors;

/**
 * Where one sample falls in a model.
 *
 * @param probabilities by cluster
 * @param latent m under the most probable component
 * @param naming the database of a sample that met the model in plain genera; else {@link
 *     Baseline#OWN_NAMING}
 * @param similarity to the nearest centroid; absent under a mixture
 */
public record Placement(
    double[] probabilities,
    double logBound,
    double[] latent,
    Distances distances,
    MatchedSample.Reads reads,
    String naming,
    double typicality,
    @Nullable Double similarity) {

  static final double ATYPICAL = 0.01;

  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  /** Typicality as a normal score, limited so that one wild sample cannot carry a window. */
  public double oddness() {
    return NORMAL.inverseSurvivalProbability(Math.max(1e-4, Math.min(1 - 1e-4, typicality)));
  }

  public boolean isAtypical() {
    return typicality < ATYPICAL;
  }

  /** The K + 1 centred log-ratios. */
  public double[] centred() {
    return LogRatios.centred(latent, 0, latent.length);
  }

  /** The index of the most probable cluster. */
  public int cluster() {
    return Vectors.largest(probabilities);
  }

  public Placement rescored(double[] newProbabilities, double newTypicality) {
    return new Placement(
        newProbabilities, logBound, latent, distances, reads, naming, newTypicality, similarity);
  }
}
