package org.taxamix.core.internal.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.model.taxa.TaxonAbundances;
import org.taxamix.core.internal.model.taxa.TaxonLabel;
import org.taxamix.core.internal.scoring.naming.Census;
import org.taxamix.core.internal.scoring.naming.OffTarget;
import org.taxamix.core.internal.scoring.naming.SharedTaxa;
import org.taxamix.core.internal.scoring.naming.Style;
import org.taxamix.core.internal.stats.SparseVector;

/**
 * A table made ready for a fit: without the reads off target, and in taxa that mean the same in all
 * its samples.
 *
 * @param samples under their own names
 * @param synonyms the shared taxon of each name; empty if there is one naming
 */
record Harmonised(CountTable samples, Map<String, String> synonyms) {
  /** A naming with fewer samples, or a smaller share of them, is not worth coarser taxa for all. */
  private static final int MIN_SAMPLES = 10;

  private static final double MIN_SHARE = 0.02;

  /** Of each style, this many samples show its names. */
  private static final int MAX_OF_A_STYLE = 1000;

  /** Off-target reads are worth a warning from this share of some sample. */
  private static final double NOTABLE = 0.01;

  /** The same samples without the reads of some taxa. */
  static CountTable onTarget(CountTable table, OffTarget offTarget, Consumer<String> warnings) {
    List<String> ignored = table.taxa().stream().filter(offTarget::covers).toList();
    if (ignored.isEmpty()) {
      return table;
    }
    Set<String> names = Set.copyOf(ignored);
    CountTable kept = renamed(table, name -> names.contains(name) ? null : name);
    double[] shares =
        IntStream.range(0, table.size())
            .mapToDouble(i -> (double) (table.reads(i) - kept.reads(i)) / (double) table.reads(i))
            .filter(share -> share >= NOTABLE)
            .toArray();
    if (shares.length > 0) {
      warnings.accept(
          "%d of %d samples have off-target reads, up to %.0f%% of a sample: %s. The model ignores those reads; --off-target none keeps them."
              .formatted(
                  shares.length,
                  table.size(),
                  100 * Arrays.stream(shares).max().orElseThrow(),
                  new TaxonAbundances(table)
                      .taxa().stream()
                          .filter(names::contains)
                          .map(TaxonLabel::of)
                          .distinct()
                          .limit(3)
                          .collect(Collectors.joining(", "))));
    }
    return kept;
  }

  /** Takes samples that all have reads. */
  static Harmonised of(CountTable table, Consumer<String> warnings) {
    Style[] ofTaxon = table.taxa().stream().map(Style::of).toArray(Style[]::new);
    Style[] styles = new Style[table.size()];
    Arrays.fill(styles, Style.NONE);
    for (int i = 0; i < styles.length; i++) {
      int row = i;
      table.forEachCount(i, (taxon, count) -> styles[row] = styles[row].with(ofTaxon[taxon]));
    }
    if (Arrays.stream(styles).distinct().count() == 1) {
      return new Harmonised(table, Map.of());
    }
    // By a hash of the id, so that any prefix is a fair subsample whatever the table's order.
    int[] order =
        IntStream.range(0, table.size())
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(i -> table.sampleId(i).hashCode() * 0x9E3779B9)
                    .thenComparing(table::sampleId))
            .mapToInt(i -> i)
            .toArray();
    Map<Style, Integer> counted = new HashMap<>();
    Census census = new Census();
    for (int i : order) {
      if (counted.merge(styles[i], 1, Integer::sum) <= MAX_OF_A_STYLE) {
        census.add(table.counts(i));
      }
    }
    List<int[]> spanned = new ArrayList<>();
    List<String> described = new ArrayList<>();
    for (Census.Group naming : census.namings()) {
      int[] rows = Arrays.stream(order).filter(i -> naming.has(styles[i])).toArray();
      if (spanned.isEmpty() || rows.length >= Math.max(MIN_SAMPLES, MIN_SHARE * table.size())) {
        spanned.add(rows);
        described.add("%s, %d samples".formatted(naming.label(), rows.length));
      } else {
        warnings.accept(
            "%d samples are named by another database or rank (%s). That is too few to fit on, so they are only scored, by translation."
                .formatted(rows.length, naming.label()));
      }
    }
    CountTable kept =
        table.select(spanned.stream().flatMapToInt(Arrays::stream).sorted().toArray());
    if (spanned.size() == 1) {
      return new Harmonised(kept, Map.of());
    }
    Harmonised shared = new Harmonised(kept, new SharedTaxa(table, spanned).synonyms());
    warnings.accept(
        "The samples are in %d namings (%s). The fit uses the taxa that they all express alike, which hold %.0f%% of the reads. Naming all samples by one database would give finer types."
            .formatted(
                spanned.size(),
                String.join("; ", described),
                100 * (1 - new TaxonAbundances(shared.inSharedTaxa()).abundance(Panel.OTHER))));
    return shared;
  }

  /** The samples under the names that the model will have. */
  CountTable inSharedTaxa() {
    return synonyms.isEmpty() ? samples : renamed(samples, synonyms::get);
  }

  /** A panel of {@link #inSharedTaxa} that also knows the samples' own names. */
  Panel withSynonyms(Panel panel) {
    if (synonyms.isEmpty()) {
      return panel;
    }
    Set<String> known = Set.copyOf(panel.known());
    Map<String, String> kept = new HashMap<>(synonyms);
    kept.values().removeIf(taxon -> !known.contains(taxon));
    return new Panel(panel.taxa(), panel.pooled(), kept);
  }

  /** Adds up the taxa that get one name, and drops those that get none. */
  private static CountTable renamed(CountTable table, Function<String, @Nullable String> newName) {
    CountTable.Builder renamed = CountTable.builder();
    int[] columns =
        table.taxa().stream()
            .map(newName)
            .mapToInt(name -> name == null ? -1 : renamed.taxon(name))
            .toArray();
    SparseVector.Sum sum = new SparseVector.Sum(columns.length);
    for (int i = 0; i < table.size(); i++) {
      table.forEachCount(
          i, (taxon, count) -> sum.add(columns[taxon], columns[taxon] < 0 ? 0 : (double) count));
      SparseVector row = sum.take();
      renamed.add(
          table.sampleId(i),
          row.indexes(),
          Arrays.stream(row.values()).mapToLong(count -> (long) count).toArray());
    }
    return renamed.build();
  }
}
