package org.taxamix.core.internal.scoring.naming;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.TaxonName;
import org.taxamix.core.internal.model.taxa.TaxonLabel;

/** Says in words how a table's names met those of a table of centroids. */
final class CentroidNotes {
  /** Reads that stop at a genus whose species are needed are worth a note from this share. */
  private static final double UNRESOLVED = 0.25;

  private final CountTable table;
  private final CentroidMatcher matcher;
  private final CentroidMatcher.TargetRows rows;
  private final MatchedTable matched;

  CentroidNotes(CountTable table, CentroidMatcher matcher) {
    this.table = table;
    this.matcher = matcher;
    rows = matcher.rows(table);
    matched = MatchedTable.of(table, rows);
  }

  List<String> all() {
    List<String> notes = new ArrayList<>();
    matcher
        .names()
        .leadingSpecies()
        .forEach((genus, species) -> unresolved(genus, species).ifPresent(notes::add));
    translated().ifPresent(notes::add);
    leftAsWritten().ifPresent(notes::add);
    matched
        .noteOnUnmatched(taxon -> matcher.findsNoMatch(table.taxa().get(taxon)))
        .ifPresent(notes::add);
    matched.noteOnOffTarget(taxon -> rows.target(taxon).offTarget()).ifPresent(notes::add);
    return notes;
  }

  private Optional<String> unresolved(String genus, List<Integer> species) {
    long samples =
        IntStream.range(0, table.size())
            .filter(
                i -> {
                  long[] reads = {0};
                  table.forEachCount(
                      i,
                      (taxon, count) ->
                          reads[0] += genus.equals(rows.target(taxon).unresolved()) ? count : 0);
                  return (double) reads[0]
                      >= UNRESOLVED * (double) matched.reads().get(i).onTarget();
                })
            .count();
    if (samples == 0) {
      return Optional.empty();
    }
    String first = matcher.panel().known().get(species.get(0));
    return Optional.of(
        "%s species are needed: the types differ by %s. In %d of %d samples, a quarter of the reads or more stop at the genus, and a sample with over half is unmatched. Give a table of species, with --rank species if the file has several ranks."
            .formatted(
                PlainName.parse(first).genusLabel(),
                species.stream().map(this::column).collect(Collectors.joining(", ")),
                samples,
                table.size()));
  }

  private Optional<String> translated() {
    int[] samples = matched.where(one -> one.translated() && !one.isUnmatched());
    if (samples.length == 0) {
      return Optional.empty();
    }
    String examples =
        matched
            .largest(samples, taxon -> rows.target(taxon).isSign() && isRenamed(taxon))
            .keySet()
            .stream()
            .limit(MatchedTable.EXAMPLES)
            .map(taxon -> matched.label(taxon) + " as " + place(taxon))
            .collect(Collectors.joining(", "));
    return Optional.of(
        "Translated %d of %d samples to the names of the centroids. Another pipeline gives other shares, so a sample near a border may differ from the authors' call.%s"
            .formatted(
                samples.length, table.size(), examples.isEmpty() ? "" : " Read " + examples + "."));
  }

  /** Names that translation would place, in samples that were matched exactly. */
  private Optional<String> leftAsWritten() {
    return matched
        .listed(
            matched.where(one -> !one.translated()),
            taxon -> {
              CentroidNames.Target target = rows.target(taxon);
              return !target.isExact() && target.isPlaced() && target.unresolved() == null;
            })
        .map(
            taxa ->
                "The table is in the centroids' own naming, so only exact names match. These do not, though the centroids have a column that may be theirs: %s. To count them, pair the names in --aliases."
                    .formatted(taxa));
  }

  private boolean isRenamed(int taxon) {
    return rows.target(taxon).shares().size() == 1
        && !TaxonName.parse(table.taxa().get(taxon))
            .key()
            .equals(TaxonName.parse(place(taxon)).key());
  }

  private String place(int taxon) {
    return column(rows.target(taxon).shares().indexes()[0]);
  }

  private String column(int position) {
    return TaxonLabel.of(matcher.panel().known().get(position));
  }
}
