package org.taxamix.io.internal.counts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.counts.FeatureMapping.Fate;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.sample.Names;

/**
 * One file's whole reads by taxon. Features are added up first and rounded after, so that many
 * small estimates do not vanish.
 *
 * @param taxa the names that the samples' indexes refer to
 */
public record TaxonCounts(
    List<String> taxa, List<TaxonCounts.Counts> samples, boolean hasReadsAboveRank) {
  /** A sample's non-zero cells. */
  public record Counts(int[] taxa, long[] reads) {}

  public static TaxonCounts of(
      ParsedTable parsed,
      List<Fate> fates,
      ReadScale scale,
      Aliases aliases,
      @Nullable Predicate<String> knownTaxon,
      Source source) {
    Map<String, Integer> taxa = new LinkedHashMap<>();
    int[] taxonOf = new int[fates.size()];
    int renamed = 0;
    for (int feature = 0; feature < taxonOf.length; feature++) {
      String name = fates.get(feature).taxon();
      if (name == null) {
        taxonOf[feature] = -1;
      } else {
        String current = Names.taxon(aliases.apply(name, knownTaxon));
        renamed += current.equals(name) ? 0 : 1;
        taxonOf[feature] = taxa.computeIfAbsent(current, unused -> taxa.size());
      }
    }
    if (renamed > 0) {
      source.note("renamed %d features by their aliases".formatted(renamed));
    } else if (!aliases.isEmpty()) {
      source.note("no alias applies; the old name goes in the first column");
    }
    double[] byFeature = new double[taxonOf.length];
    double[] sums = new double[taxa.size()];
    List<Counts> samples = new ArrayList<>();
    double all = 0;
    for (ParsedTable.Sample sample : parsed.samples()) {
      double factor = scale.factors()[samples.size()];
      all += factor * scale.totals()[samples.size()];
      samples.add(count(sample, factor, taxonOf, sums, byFeature));
    }
    noteRounding(taxonOf, byFeature, samples, source);
    boolean aboveRank = noteLeftOut(fates, byFeature, all, source);
    return new TaxonCounts(List.copyOf(taxa.keySet()), samples, aboveRank);
  }

  /** Leaves {@code sums} all zero, as it found it. */
  private static Counts count(
      ParsedTable.Sample sample, double factor, int[] taxonOf, double[] sums, double[] byFeature) {
    int[] taxa = new int[sample.size];
    int touched = 0;
    for (int cell = 0; cell < sample.size; cell++) {
      int taxon = taxonOf[sample.features[cell]];
      byFeature[sample.features[cell]] += factor * sample.values[cell];
      if (taxon >= 0) {
        if (sums[taxon] == 0) {
          taxa[touched++] = taxon;
        }
        sums[taxon] += sample.values[cell];
      }
    }
    long[] reads = new long[touched];
    int kept = 0;
    for (int at = 0; at < touched; at++) {
      long rounded = Math.round(factor * sums[taxa[at]]);
      sums[taxa[at]] = 0;
      if (rounded > 0) {
        taxa[kept] = taxa[at];
        reads[kept++] = rounded;
      }
    }
    return new Counts(Arrays.copyOf(taxa, kept), Arrays.copyOf(reads, kept));
  }

  private static void noteRounding(
      int[] taxonOf, double[] byFeature, List<Counts> samples, Source source) {
    double exact = 0;
    for (int feature = 0; feature < taxonOf.length; feature++) {
      exact += taxonOf[feature] < 0 ? 0 : byFeature[feature];
    }
    long gained = -Math.round(exact);
    for (Counts sample : samples) {
      for (long reads : sample.reads()) {
        gained += reads;
      }
    }
    source.tally(
        "rounding",
        gained,
        all -> "rounding %s %d reads".formatted(all > 0 ? "added" : "lost", Math.abs(all)));
  }

  /** Returns whether any of them were classified. */
  private static boolean noteLeftOut(
      List<Fate> fates, double[] byFeature, double all, Source source) {
    Map<String, Double> leftOut = new LinkedHashMap<>();
    double unexplained = all;
    boolean cumulative = false;
    for (int feature = 0; feature < byFeature.length; feature++) {
      Fate fate = fates.get(feature);
      cumulative |= fate.nested();
      if (fate.leftOut() != null) {
        leftOut.merge(fate.leftOut(), byFeature[feature], Double::sum);
      }
      unexplained -= fate.taxon() != null || fate.leftOut() != null ? byFeature[feature] : 0;
    }
    if (cumulative) {
      leftOut.put("with no row at that rank", unexplained);
      if (unexplained <= -0.5) {
        source.tally(
            "excess",
            Math.round(-unexplained),
            "the rows of that rank hold %d reads more than their ancestors"::formatted);
      }
    }
    for (Map.Entry<String, Double> reads : leftOut.entrySet()) {
      if (reads.getValue() >= 0.5) {
        source.tally(
            "left out " + reads.getKey(),
            Math.round(reads.getValue()),
            sum -> "left out %d reads: %s".formatted(sum, reads.getKey()));
      }
    }
    leftOut.remove(Feature.UNCLASSIFIED.name());
    return leftOut.values().stream().anyMatch(reads -> reads >= 0.5);
  }
}
