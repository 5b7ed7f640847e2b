package org.taxamix.core.internal.model.taxa;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.stats.SparseVector;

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

  private final List<String> taxa;
  private final List<String> pooled;
  private final List<String> known;
  private final Map<String, String> synonyms;
  private final TaxonIndex index;
  private final int other;

  /**
   * Makes a panel.
   *
   * @param taxa the columns, the reference last
   * @param pooled the taxa that went to Other in training, most abundant first
   */
  public Panel(List<String> taxa, List<String> pooled) {
    this(taxa, pooled, Map.of());
  }

  /**
   * Makes the panel of a model that spans namings.
   *
   * @param synonyms the panel's or pooled taxon that each of their names goes to
   */
  public Panel(List<String> taxa, List<String> pooled, Map<String, String> synonyms) {
    this.taxa = List.copyOf(taxa);
    this.pooled = List.copyOf(pooled);
    this.synonyms = Collections.unmodifiableMap(new TreeMap<>(synonyms));
    known = Stream.concat(taxa.stream(), pooled.stream()).toList();
    index = new TaxonIndex(known);
    other = taxa.indexOf(OTHER);
  }

  /** The panel followed by the pooled taxa. A place in this list is a position. */
  public List<String> known() {
    return known;
  }

  public Map<String, String> synonyms() {
    return synonyms;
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

  /** Whether training had the name exactly as it is written. */
  public boolean saw(String name) {
    return index.has(name) || synonyms.containsKey(name);
  }

  /** The position of a name, or {@link TaxonIndex#ABSENT}. */
  public int position(String name) {
    return index.find(synonyms.getOrDefault(name, name));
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
    int[] positions = positions(table);
    double[][] counts = new double[table.size()][taxa.size()];
    for (int i = 0; i < counts.length; i++) {
      double[] row = counts[i];
      table.forEachCount(i, (taxon, count) -> add(row, positions[taxon], (double) count));
    }
    return new Observations(counts, dimension());
  }

  /** One sample's K + 1 counts, from its counts by position. */
  public double[] project(SparseVector counts) {
    double[] row = new double[taxa.size()];
    for (int cell = 0; cell < counts.size(); cell++) {
      add(row, counts.indexes()[cell], counts.values()[cell]);
    }
    return row;
  }

  private void add(double[] row, int position, double count) {
    if (column(position) != NOWHERE) {
      row[column(position)] += count;
    }
  }
}
