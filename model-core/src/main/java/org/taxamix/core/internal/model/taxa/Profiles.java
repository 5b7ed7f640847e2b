package org.taxamix.core.internal.model.taxa;

import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.stats.SparseVector;

/**
 * Compositions over more taxa than the panel: its own, the most abundant pooled ones, and one entry
 * for all the rest. They show what hides inside Other.
 */
public final class Profiles {
  private static final int POOLED = 300;

  /** Stands in for a zero share, so that a sample with no overlap is at a finite distance. */
  public static final double LEAST_OVERLAP = 1e-4;

  private Profiles() {}

  public static int length(Panel panel) {
    return panel.taxa().size() + Math.min(POOLED, panel.pooled().size()) + 1;
  }

  /** The entry for a {@link Panel#position}. */
  private static int entry(Panel panel, int position) {
    int rest = length(panel) - 1;
    return position == TaxonIndex.ABSENT ? rest : Math.min(position, rest);
  }

  /** The square roots of a sample's shares, by entry, from its counts by position. */
  public static SparseVector roots(Panel panel, SparseVector counts) {
    SparseVector entries = counts.pooledFrom(length(panel) - 1);
    double total = entries.total();
    double[] roots = new double[entries.size()];
    for (int cell = 0; cell < roots.length; cell++) {
      roots[cell] = Math.sqrt(entries.values()[cell] / total);
    }
    return new SparseVector(entries.indexes(), roots);
  }

  /**
   * The Bhattacharyya coefficient of two compositions, from the square roots of both. Their
   * distance is minus its log.
   */
  public static double overlap(SparseVector roots, double[] profileRoots) {
    double overlap = 0;
    for (int cell = 0; cell < roots.size(); cell++) {
      overlap += roots.values()[cell] * profileRoots[roots.indexes()[cell]];
    }
    return overlap + LEAST_OVERLAP;
  }

  /** The mean composition of each group; a sample with a negative label belongs to none. */
  public static double[][] means(CountTable table, Panel panel, int[] labels, int groups) {
    int[] positions = panel.positions(table);
    // Integer sums do not depend on the order of the rows.
    long[][] sums = new long[groups][length(panel)];
    int[] sizes = new int[groups];
    for (int i = 0; i < table.size(); i++) {
      if (labels[i] >= 0) {
        long[] sum = sums[labels[i]];
        double scale = 0x1p38 / (double) table.reads(i);
        table.forEachCount(
            i,
            (taxon, count) ->
                sum[entry(panel, positions[taxon])] += (long) ((double) count * scale));
        sizes[labels[i]]++;
      }
    }
    double[][] means = new double[groups][length(panel)];
    for (int g = 0; g < groups; g++) {
      for (int t = 0; t < means[g].length; t++) {
        // Nine decimals keep the stored model short.
        means[g][t] = Math.rint(1e9 * (double) sums[g][t] / 0x1p38 / Math.max(1, sizes[g])) / 1e9;
      }
    }
    return means;
  }
}
