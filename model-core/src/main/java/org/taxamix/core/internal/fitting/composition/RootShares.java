package org.taxamix.core.internal.fitting.composition;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.model.taxa.TaxonIndex;
import org.taxamix.core.internal.stats.Vectors;

/**
 * Each sample as the fourth roots of its shares, scaled to unit length. The root lets taxa of
 * middling abundance count, while a rare taxon's presence counts for little, unlike in a log-ratio.
 * Rows are sparse and in the panel's order of taxa, so that no sum depends on the table's.
 */
public final class RootShares {
  private RootShares() {}

  private static SampleRows rows(
      CountTable table, Panel panel, int width, IntUnaryOperator columnOfPosition) {
    int[][] columns = new int[table.size()][];
    float[][] values = new float[table.size()][];
    int[] columnOfTaxon = Arrays.stream(panel.positions(table)).map(columnOfPosition).toArray();
    long[] sums = new long[width];
    int[] present = new int[width];
    for (int i = 0; i < table.size(); i++) {
      int[] found = {0};
      table.forEachCount(
          i,
          (taxon, count) -> {
            int column = columnOfTaxon[taxon];
            if (column != Panel.NOWHERE) {
              if (sums[column] == 0) {
                present[found[0]++] = column;
              }
              sums[column] += count;
            }
          });
      columns[i] = Arrays.copyOf(present, found[0]);
      Arrays.sort(columns[i]);
      double[] counts = new double[found[0]];
      for (int cell = 0; cell < counts.length; cell++) {
        counts[cell] = (double) sums[columns[i][cell]];
        sums[columns[i][cell]] = 0;
      }
      values[i] = of(counts);
    }
    return new SampleRows(width, columns, values);
  }

  /** Over every taxon, also those that the panel pools. */
  public static SampleRows ofAllTaxa(CountTable table, Panel panel) {
    int rest = panel.taxa().size() + panel.pooled().size();
    return rows(
        table, panel, rest + 1, position -> position == TaxonIndex.ABSENT ? rest : position);
  }

  public static SampleRows ofPanel(CountTable table, Panel panel) {
    return rows(table, panel, panel.taxa().size(), panel::column);
  }

  /** One sample's coordinates. */
  static float[] of(double[] counts) {
    double[] exact = Vectors.unitRoots(counts);
    float[] roots = new float[exact.length];
    for (int k = 0; k < roots.length; k++) {
      roots[k] = (float) exact[k];
    }
    return roots;
  }
}
