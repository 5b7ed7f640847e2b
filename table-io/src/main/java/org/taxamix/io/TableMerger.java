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
  /** What the blocks of one file come to. */
  private static final class FileTotals {
    private int samples;
    private long reads;
    private int taxa;
    private int taxaWithoutReads;
    private int respelled;
    private int empty;
    private String firstEmpty = "";
  }

  private CountTable.Builder table = CountTable.builder();
  private FileTotals file = new FileTotals();
  private final List<SampleFacts> facts = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final Map<String, String> filesBySample = new HashMap<>();
  private final List<String> taxa = new ArrayList<>();
  private final Set<String> known = new HashSet<>();

  /** The taxa of earlier files; parsed only when a later file brings a new name. */
  private final Map<String, List<String>> taxaByKey = new HashMap<>();

  private int earlier;
  private int keyed;
  private int files;

  /** Adds a file's samples, or a block of them. */
  void add(Source source, ParsedTable parsed, TaxonCounts tally) {
    file.samples += tally.samples().size();
    ParsedTable.requireWithin(file.samples, ParsedTable.MAX_SAMPLES, "samples");
    boolean[] hasReads = new boolean[tally.taxa().size()];
    for (int at = 0; at < tally.samples().size(); at++) {
      TaxonCounts.Counts counts = tally.samples().get(at);
      for (int cell = 0; cell < counts.taxa().length; cell++) {
        hasReads[counts.taxa()[cell]] = true;
        file.reads += counts.reads()[cell];
      }
      if (counts.taxa().length == 0 && file.empty++ == 0) {
        file.firstEmpty = parsed.samples().get(at).id;
      }
    }
    int[] indexes = addTaxa(tally.taxa(), hasReads, parsed.is(ParsedTable.Trait.CHOSEN_TAXA));
    for (int at = 0; at < tally.samples().size(); at++) {
      addSample(source, parsed.samples().get(at), tally.samples().get(at), indexes);
    }
  }

  void endFile(Source source, String description) {
    if (file.respelled > 0) {
      source.note("matched %d taxa to their spelling in an earlier file".formatted(file.respelled));
    }
    if (file.taxaWithoutReads > 0) {
      source.note("left out %d taxa without reads".formatted(file.taxaWithoutReads));
    }
    if (file.empty > 0) {
      source.note(
          "empty samples, with no reads: %d, such as %s"
              .formatted(file.empty, Names.quote(file.firstEmpty)));
    }
    // Not with +, whose first use with this many parts slows a short command.
    notes.add(
        String.format(
            Locale.ROOT,
            "%s: %s; %s, %d reads",
            source.name(),
            description,
            size(file.samples, file.taxa),
            file.reads));
    for (String note : source.notes()) {
      notes.add(source.name() + ": " + note);
    }
    files++;
    file = new FileTotals();
    earlier = taxa.size();
  }

  /** Returns each taxon's place in the table. A later block has all the taxa of an earlier one. */
  private int[] addTaxa(List<String> names, boolean[] hasReads, boolean keepEmpty) {
    Set<String> taken = new HashSet<>(names);
    int[] indexes = new int[hasReads.length];
    file.taxa = 0;
    file.respelled = 0;
    for (int taxon = 0; taxon < indexes.length; taxon++) {
      if (hasReads[taxon] || keepEmpty) {
        String name = names.get(taxon);
        String merged = earlier == 0 || known.contains(name) ? name : earlierSpelling(name, taken);
        file.respelled += merged.equals(name) ? 0 : 1;
        if (known.add(merged)) {
          taxa.add(merged);
        }
        indexes[taxon] = table.taxon(merged);
        file.taxa++;
      }
    }
    ParsedTable.requireWithin(taxa.size(), ParsedTable.MAX_FEATURES, "taxa");
    file.taxaWithoutReads = indexes.length - file.taxa;
    return indexes;
  }

  /** Names that one file keeps apart stay apart, so a spelling is taken at most once a file. */
  private String earlierSpelling(String name, Set<String> taken) {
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

  /** The samples since the last call, which it then forgets but for their ids. */
  Reading take() {
    Reading taken = new Reading(table.build(), facts, List.of());
    table = CountTable.builder();
    taxa.forEach(table::taxon);
    facts.clear();
    return taken;
  }

  Reading finish() {
    if (files > 1) {
      notes.add("Merged " + files + " files: " + size(filesBySample.size(), taxa.size()));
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
