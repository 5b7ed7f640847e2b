package org.taxamix.core.internal.monitoring.qc;

import java.util.List;
import org.taxamix.core.internal.stats.SparseVector;

/**
 * One taxon of a sample.
 *
 * @param share of the reads on target
 * @param places its parts by the model's position; empty if the model has no share for it
 * @param reagent whether it may be the reagents'
 */
record TaxonShare(String taxon, double share, SparseVector places, boolean reagent) {
  static final SparseVector NOWHERE = new SparseVector(new int[0], new double[0]);

  /** Its value in something that goes by position, such as a type's mean. */
  double in(double[] byPosition) {
    double sum = 0;
    for (int position : places.indexes()) {
      sum += position < byPosition.length ? byPosition[position] : 0;
    }
    return sum;
  }

  static double sum(List<TaxonShare> taxa) {
    return taxa.stream().mapToDouble(TaxonShare::share).sum();
  }
}
