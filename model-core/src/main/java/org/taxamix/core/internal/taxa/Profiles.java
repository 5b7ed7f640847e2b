package org.taxamix.core.internal.taxa;

import org.taxamix.core.data.CountTable;

/**
 * Compositions over more taxa than the panel: its own, the most abundant pooled ones, and one entry
 * for all the rest. They show what hides inside Other.
 */
public final class Profiles {
  private static final int POOLED = 300;

  /** Stands in for a zero share, so that a sample with no overlap is at a finite distance. */
  private static final double LEAST_OVERLAP = 1e-4;

  private Profiles() {}

  public static int length(Panel panel) {
    return panel.taxa().size() + Math.min(POOLED, panel.pooled().size()) + 1;
  }

  /** The entry for a {@link Panel#position}. */
  public static int entry(Panel panel, int position) {
    int rest = length(panel) - 1;
    return position == TaxonIndex.ABSENT ? rest : Math.min(position, rest);
  }

  /** The Bhattacharyya distance of a sample from a mean composition. */
  public static double distance(
      CountTable table, int sample, Panel panel, int[] positions, double[] profile) {
    double[] sums = new double[2];
    table.forEachCount(
        sample,
        (taxon, count) -> {
          int entry = entry(panel, positions[taxon]);
          if (entry == profile.length - 1) {
            sums[1] += (double) count;
          } else {
            sums[0] += Math.sqrt((double) count * profile[entry]);
          }
        });
    double overlap =
        (sums[0] + Math.sqrt(sums[1] * profile[profile.length - 1]))
            / Math.sqrt((double) table.reads(sample));
    return -Math.log(overlap + LEAST_OVERLAP);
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
