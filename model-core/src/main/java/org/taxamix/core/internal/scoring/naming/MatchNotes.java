package org.taxamix.core.internal.scoring.naming;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.taxa.TaxonLabel;

/** Says in words how a table's names met a fitted model's. */
final class MatchNotes {
  private final CountTable table;
  private final SampleMatcher matcher;
  private final SampleMatcher.TermRows rows;
  private final MatchedTable matched;
  private final List<String> notes = new ArrayList<>();

  private MatchNotes(CountTable table, SampleMatcher matcher) {
    this.table = table;
    this.matcher = matcher;
    rows = matcher.rows(table);
    matched = MatchedTable.of(table, rows);
  }

  static List<String> on(CountTable table, SampleMatcher matcher) {
    return new MatchNotes(table, matcher).all();
  }

  private List<String> all() {
    translated();
    matched.noteOnUnmatched(taxon -> rows.term(taxon).findsNoMatch()).ifPresent(notes::add);
    matched.noteOnOffTarget(taxon -> rows.term(taxon).offTarget()).ifPresent(notes::add);
    return List.copyOf(notes);
  }

  private void translated() {
    int[] samples = matched.where(one -> one.translated() && !one.isUnmatched());
    int[] foreign = Arrays.stream(samples).filter(rows::isForeign).toArray();
    if (foreign.length > 0) {
      String database =
          Arrays.stream(foreign)
              .mapToObj(sample -> Database.of(table, sample))
              .collect(Collectors.groupingBy(one -> one, TreeMap::new, Collectors.counting()))
              .entrySet()
              .stream()
              .max(Map.Entry.comparingByValue())
              .map(Map.Entry::getKey)
              .filter(one -> one != Database.UNRECOGNISED)
              .map(one -> ", which looks like " + one.label())
              .orElse("");
      notes.add(
          "Translated %d of %d samples from another naming%s. They were scored on the genera that both can express, so their probabilities are lower; the model's own database would do better.%s"
              .formatted(foreign.length, table.size(), database, examples(foreign)));
    }
    int[] others = Arrays.stream(samples).filter(i -> !rows.isForeign(i)).toArray();
    if (others.length > 0) {
      notes.add(
          (matcher.panel().synonyms().isEmpty()
                      ? "Translated %d of %d samples, by adding up their species to the model's genera."
                      : "Translated %d of %d samples to the taxa that the model's namings share.")
                  .formatted(others.length, table.size())
              + examples(others));
    }
  }

  private String examples(int[] samples) {
    List<String> examples =
        matched
            .largest(
                samples,
                taxon -> rows.term(taxon).genus() != null && !rows.term(taxon).isKnownAsWritten())
            .keySet()
            .stream()
            .filter(
                taxon ->
                    !TaxonLabel.of(table.taxa().get(taxon))
                        .equals(rows.term(taxon).plain().genusLabel()))
            .limit(MatchedTable.EXAMPLES)
            .map(taxon -> matched.label(taxon) + " as " + rows.term(taxon).plain().genusLabel())
            .toList();
    return examples.isEmpty() ? "" : " Read " + String.join(", ", examples) + ".";
  }
}
