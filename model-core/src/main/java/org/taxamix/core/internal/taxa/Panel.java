package org.taxamix.core.internal.taxa;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.kernel.Observations;

/**
 * The taxa that a model knows, and the K + 1 columns that their reads go to. Thread-safe.
 *
 * <p>A taxon off the panel goes to {@link #OTHER}. A model of a whole table has no such column, and
 * there those reads are left out; the matched share shows them either way.
 */
public final class Panel {
  public static final String OTHER = "Other";

  /** The column of reads that the panel has no place for. */
  public static final int NOWHERE = -1;

  private static final int REMEMBERED_SPELLINGS = 20_000;

  private final List<String> taxa;
  private final List<String> pooled;
  private final TaxonIndex index;
  private final int other;
  private final Map<String, Integer> spellings = new ConcurrentHashMap<>();

  /**
   * Makes a panel.
   *
   * @param taxa the columns, the reference last
   * @param pooled the taxa that went to Other in training, most abundant first
   */
  public Panel(List<String> taxa, List<String> pooled) {
    this.taxa = List.copyOf(taxa);
    this.pooled = List.copyOf(pooled);
    List<String> known = new ArrayList<>(taxa);
    known.addAll(pooled);
    index = new TaxonIndex(known);
    other = taxa.indexOf(OTHER);
  }

  public List<String> taxa() {
    return taxa;
  }

  public List<String> pooled() {
    return pooled;
  }

  /** K, the number of log-ratios. */
  public int dimension() {
    return taxa.size() - 1;
  }

  /**
   * The position of a name in the panel followed by the pooled taxa, or {@link TaxonIndex#ABSENT}.
   */
  public int position(String name) {
    Integer remembered = spellings.get(name);
    if (remembered != null) {
      return remembered;
    }
    if (spellings.size() > REMEMBERED_SPELLINGS) {
      spellings.clear();
    }
    int position = index.find(name);
    spellings.put(name, position);
    return position;
  }

  public boolean knows(String name) {
    return position(name) != TaxonIndex.ABSENT;
  }

  /** The {@link #position} of each taxon of a table. */
  public int[] positions(CountTable table) {
    int[] positions = new int[table.taxa().size()];
    for (int t = 0; t < positions.length; t++) {
      positions[t] = position(table.taxa().get(t));
    }
    return positions;
  }

  /** The column for a {@link #position}, or {@link #NOWHERE}. */
  public int column(int position) {
    return position >= 0 && position < taxa.size() ? position : other;
  }

  public Observations project(CountTable table) {
    return project(table, positions(table), 0, table.size());
  }

  /** A range of samples, given the table's {@link #positions}. */
  public Observations project(CountTable table, int[] positions, int from, int to) {
    double[][] counts = new double[to - from][taxa.size()];
    for (int i = from; i < to; i++) {
      double[] row = counts[i - from];
      table.forEachCount(
          i,
          (taxon, count) -> {
            int column = column(positions[taxon]);
            if (column != NOWHERE) {
              row[column] += (double) count;
            }
          });
    }
    return new Observations(counts, dimension());
  }
}
