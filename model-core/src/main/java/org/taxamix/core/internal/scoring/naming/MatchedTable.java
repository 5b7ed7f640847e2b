package org.taxamix.core.internal.scoring.naming;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.taxa.TaxonLabel;

/** A table and where each sample's reads went, for the notes that every kind of model gives. */
record MatchedTable(CountTable table, List<MatchedSample.Reads> reads) {
  static final int EXAMPLES = 3;

  /** A taxon is worth naming from this mean share of the samples concerned. */
  static final double LARGE = 0.005;

  private static final int LARGEST = 5;

  /** Reads off target are worth a note from this share of a sample. */
  private static final double NOTABLE = 0.01;

  static MatchedTable of(CountTable table, TaxonMatcher.Rows rows) {
    return new MatchedTable(table, IntStream.range(0, table.size()).mapToObj(rows::reads).toList());
  }

  int[] where(Predicate<MatchedSample.Reads> test) {
    return IntStream.range(0, table.size()).filter(i -> test.test(reads.get(i))).toArray();
  }

  /** The mean shares of some of the table's taxa in some samples, the largest first. */
  Map<Integer, Double> largest(int[] samples, IntPredicate taxa) {
    double[] shares = new double[table.taxa().size()];
    for (int i : samples) {
      double scale = 1.0 / (double) table.reads(i) / samples.length;
      table.forEachCount(i, (taxon, count) -> shares[taxon] += scale * (double) count);
    }
    Map<Integer, Double> largest = new LinkedHashMap<>();
    IntStream.range(0, shares.length)
        .filter(taxon -> shares[taxon] > 0 && taxa.test(taxon))
        .boxed()
        .sorted(Comparator.comparingDouble(taxon -> -shares[taxon]))
        .forEach(taxon -> largest.put(taxon, shares[taxon]));
    return largest;
  }

  String label(int taxon) {
    return "'" + TaxonLabel.of(table.taxa().get(taxon)) + "'";
  }

  /** The largest of some taxa with their shares, as a list in words; empty if none is large. */
  Optional<String> listed(int[] samples, IntPredicate taxa) {
    return largest(samples, taxa).entrySet().stream()
        .filter(taxon -> taxon.getValue() >= LARGE)
        .limit(LARGEST)
        .map(
            taxon ->
                String.format(
                    Locale.ROOT, "%s (%.1f%%)", label(taxon.getKey()), 100 * taxon.getValue()))
        .reduce((some, next) -> some + ", " + next);
  }

  Optional<String> noteOnUnmatched(IntPredicate findsNoMatch) {
    return listed(where(one -> one.translated() || one.isUnmatched()), findsNoMatch)
        .map(
            taxa ->
                "The largest taxa with no match in the model: %s. If it has one under another name, pair the two in --aliases."
                    .formatted(taxa));
  }

  Optional<String> noteOnOffTarget(IntPredicate offTarget) {
    int[] samples = where(one -> one.offTargetShare() >= NOTABLE);
    if (samples.length == 0) {
      return Optional.empty();
    }
    return Optional.of(
        "Ignored reads that are off target in %d of %d samples, up to %.0f%% of a sample: %s."
            .formatted(
                samples.length,
                table.size(),
                100
                    * reads.stream()
                        .mapToDouble(MatchedSample.Reads::offTargetShare)
                        .max()
                        .orElse(0),
                largest(samples, offTarget).keySet().stream()
                    .map(this::label)
                    .distinct()
                    .limit(EXAMPLES)
                    .collect(Collectors.joining(", "))));
  }
}
