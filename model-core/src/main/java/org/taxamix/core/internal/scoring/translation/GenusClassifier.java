package org.taxamix.core.internal.scoring.translation;

import java.util.Arrays;
import java.util.List;
import org.taxamix.core.internal.scoring.classifier.Logistic;
import org.taxamix.core.internal.stats.SparseVector;

/**
 * Tells types apart by plain taxa when some of them may be missing: logistic regression on the
 * roots of the shares, about their means. A taxon without reads adds nothing, like one at its mean,
 * since one sample does not show whether it is absent or its database cannot name it.
 *
 * @param centres the mean root of each feature
 */
public record GenusClassifier(double[] centres, Logistic regression) {
  private static final double COST = 10;

  /** A lower root would lean on rare genera, which is where databases differ most. */
  private static final double POWER = 0.4;

  /** Stands in for no reads outside the genera, which is a finding and never missing. */
  private static final double LEAST_REST = 1e-4;

  static GenusClassifier fit(List<SparseVector> shares, int[] labels, int width, int types) {
    double[] centres = new double[width];
    for (SparseVector sample : shares) {
      SparseVector roots = centred(sample, new double[width]);
      for (int cell = 0; cell < roots.size(); cell++) {
        centres[roots.indexes()[cell]] += roots.values()[cell] / shares.size();
      }
    }
    Arrays.setAll(centres, feature -> Math.rint(centres[feature] * 1e5) / 1e5);
    return new GenusClassifier(
        centres,
        Logistic.fit(
            shares.stream().map(sample -> centred(sample, centres)).toList(),
            labels,
            width,
            types,
            COST));
  }

  double[] logits(SparseVector shares) {
    return regression.logits(centred(shares, centres));
  }

  private static SparseVector centred(SparseVector shares, double[] centres) {
    int[] features = new int[shares.size() + 1];
    double[] roots = new double[features.length];
    roots[0] = LEAST_REST;
    int kept = 1;
    for (int cell = 0; cell < shares.size() && shares.indexes()[cell] < centres.length; cell++) {
      int slot = shares.indexes()[cell] == PlainTaxa.REST ? 0 : kept++;
      features[slot] = shares.indexes()[cell];
      roots[slot] += shares.values()[cell];
    }
    for (int slot = 0; slot < kept; slot++) {
      roots[slot] = Math.pow(roots[slot], POWER) - centres[features[slot]];
    }
    return new SparseVector(Arrays.copyOf(features, kept), Arrays.copyOf(roots, kept));
  }
}
