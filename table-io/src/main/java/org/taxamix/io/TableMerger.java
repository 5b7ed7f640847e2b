package org.taxamix.io;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.data.TaxonName;
import org.taxamix.io.internal.counts.TaxonCounts;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.sample.Names;

/** Joins the samples of several files into one table, by taxon name, and says what each gave. */
final class TableMerger {
  private final CountTable.Builder table = CountTable.builder();
  private final List<SampleFacts> facts = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final Map<String, String> filesBySample = new HashMap<>();
  private final List<String> taxa = new ArrayList<>();
  private final Set<String> known = new HashSet<>();

  /** The taxa of earlier files; parsed only when a later file brings a new name. */
  private final Map<String, List<String>> taxaByKey = new HashMap<>();

  private int keyed;
  private int files;

  void add(Source source, ParsedTable parsed, TaxonCounts tally) {
    boolean[] hasReads = new boolean[tally.taxa().size()];
    long reads = 0;
    List<String> empty = new ArrayList<>();
    for (int at = 0; at < tally.samples().size(); at++) {
      TaxonCounts.Counts counts = tally.samples().get(at);
      for (int cell = 0; cell < counts.taxa().length; cell++) {
        hasReads[counts.taxa()[cell]] = true;
        reads += counts.reads()[cell];
      }
      if (counts.taxa().length == 0) {
        empty.add(parsed.samples().get(at).id);
      }
    }
    int[] indexes = new int[hasReads.length];
    int kept =
        addTaxa(source, tally.taxa(), hasReads, parsed.is(ParsedTable.Trait.CHOSEN_TAXA), indexes);
    for (int at = 0; at < tally.samples().size(); at++) {
      addSample(source, parsed.samples().get(at), tally.samples().get(at), indexes);
    }
    if (kept < hasReads.length) {
      source.note("left out %d taxa without reads".formatted(hasReads.length - kept));
    }
    if (!empty.isEmpty()) {
      source.note(
          "empty samples, with no reads: %d, such as %s"
              .formatted(empty.size(), Names.quote(empty.get(0))));
    }
    // Not with +, whose first use with this many parts slows a short command.
    notes.add(
        String.format(
            Locale.ROOT,
            "%s: %s; %s, %d reads",
            source.name(),
            parsed.description(),
            size(tally.samples().size(), kept),
            reads));
    for (String note : source.notes()) {
      notes.add(source.name() + ": " + note);
    }
    files++;
  }

  /** Fills {@code indexes} with each taxon's place in the table, and returns how many have one. */
  private int addTaxa(
      Source source, List<String> names, boolean[] hasReads, boolean keepEmpty, int[] indexes) {
    Set<String> taken = new HashSet<>(names);
    int earlier = taxa.size();
    int kept = 0;
    int respelled = 0;
    for (int taxon = 0; taxon < indexes.length; taxon++) {
      if (hasReads[taxon] || keepEmpty) {
        String name = names.get(taxon);
        String merged =
            earlier == 0 || known.contains(name) ? name : earlierSpelling(name, earlier, taken);
        respelled += merged.equals(name) ? 0 : 1;
        if (known.add(merged)) {
          taxa.add(merged);
        }
        indexes[taxon] = table.taxon(merged);
        kept++;
      }
    }
    ParsedTable.requireWithin(taxa.size(), ParsedTable.MAX_FEATURES, "taxa");
    if (respelled > 0) {
      source.note("matched %d taxa to their spelling in an earlier file".formatted(respelled));
    }
    return kept;
  }

  /** Names that one file keeps apart stay apart, so a spelling is taken at most once a file. */
  private String earlierSpelling(String name, int earlier, Set<String> taken) {
    for (; keyed < earlier; keyed++) {
      taxaByKey
          .computeIfAbsent(TaxonName.parse(taxa.get(keyed)).key(), key -> new ArrayList<>())
          .add(taxa.get(keyed));
    }
    TaxonName parsed = TaxonName.parse(name);
    List<String> fitting =
        taxaByKey.getOrDefault(parsed.key(), List.of()).stream()
            .filter(other -> parsed.agreesWith(TaxonName.parse(other)))
            .limit(2)
            .toList();
    return fitting.size() == 1 && taken.add(fitting.get(0)) ? fitting.get(0) : name;
  }

  private void addSample(
      Source source, ParsedTable.Sample sample, TaxonCounts.Counts counts, int[] indexes) {
    String other = filesBySample.putIfAbsent(sample.id, source.name());
    if (other != null) {
      throw new InputException(
          "The sample id %s is a duplicate of one in %s. Give each sample its own id."
              .formatted(Names.quote(sample.id), other));
    }
    int[] merged = new int[counts.taxa().length];
    for (int cell = 0; cell < merged.length; cell++) {
      merged[cell] = indexes[counts.taxa()[cell]];
    }
    table.add(sample.id, merged, counts.reads());
    facts.add(sample.facts);
  }

  Reading finish() {
    if (files > 1) {
      notes.add("Merged " + files + " files: " + size(facts.size(), taxa.size()));
    }
    return new Reading(table.build(), facts, notes);
  }

  private static String size(int samples, int taxa) {
    return String.format(
        Locale.ROOT,
        "%d %s, %d %s",
        samples,
        samples == 1 ? "sample" : "samples",
        taxa,
        taxa == 1 ? "taxon" : "taxa");
  }
}
