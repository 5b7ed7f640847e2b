package org.taxamix.core.internal.scoring.classifier;

import java.util.List;
import org.taxamix.core.internal.stats.SparseVector;
import org.taxamix.core.internal.stats.Vectors;

/**
 * Tells types apart by every taxon, where the mixtures see only the panel: logistic regression on
 * the fourth roots of a sample's shares, scaled to unit length.
 *
 * @param regression over the panel's first positions, and one feature for all the others
 */
public record CompositionClassifier(Logistic regression) {
  private static final double COST = 60;

  /** Keeps the stored model short where there are very many taxa and types. */
  private static final int MAX_WEIGHTS = 40_000;

  /**
   * Learns from counts by position.
   *
   * @param positions how many of them may be told apart
   */
  public static CompositionClassifier fit(
      List<SparseVector> samples, int[] labels, int positions, int types) {
    int rest = Math.min(positions, MAX_WEIGHTS / types);
    return new CompositionClassifier(
        Logistic.fit(
            samples.stream().map(counts -> roots(counts, rest)).toList(),
            labels,
            rest + 1,
            types,
            COST));
  }

  public double[] logits(SparseVector counts) {
    return regression.logits(roots(counts, regression.features() - 1));
  }

  private static SparseVector roots(SparseVector counts, int rest) {
    SparseVector pooled = counts.pooledFrom(rest);
    return new SparseVector(pooled.indexes(), Vectors.unitRoots(pooled.values()));
  }
}
