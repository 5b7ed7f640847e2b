package org.taxamix.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.io.internal.counts.Depths;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.sheet.Fact;
import org.taxamix.io.internal.sheet.FactColumns;
import org.taxamix.io.internal.sheet.IdColumn;
import org.taxamix.io.internal.sheet.IdMatching;
import org.taxamix.io.internal.sheet.SampleRows;
import org.taxamix.io.internal.sheet.SheetRows;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Names;

/** A sample sheet, such as QIIME 2 metadata: subject, run, time and other facts by sample id. */
final class SampleSheet {
  private static final int LISTED = 10;

  private final Source source;
  private final SheetRows cells;

  private SampleSheet(Source source, ReadOptions options) throws IOException {
    this.source = source;
    cells = SheetRows.read(source, options.columns);
  }

  static SampleSheet read(Path file, ReadOptions options) {
    return Source.read(file, Source.DEFAULT_MAX_BYTES, source -> new SampleSheet(source, options));
  }

  static SampleSheet read(String name, byte[] content, ReadOptions options) {
    return Source.read(name, content, options.maxBytes, source -> new SampleSheet(source, options));
  }

  /** These samples' depths, from a column. */
  Depths depths(String heading, List<String> sampleIds) {
    int column = cells.sheet().columnNamed(heading);
    if (column == Sheet.ABSENT) {
      throw new InputException(
          "%s has no column %s. Give --depth a number, or the heading of each sample's reads."
              .formatted(source.name(), Names.quote(heading)));
    }
    IdColumn ids = source.naming(() -> IdColumn.find(cells, sampleIds));
    return new Depths(
        "each sample's " + cells.heading(column),
        sampleId -> {
          String text =
              ids.rowsOf(sampleId).stream()
                  .map(row -> row.text(column))
                  .filter(cell -> !cell.isEmpty())
                  .distinct()
                  .collect(Collectors.joining(" and "));
          // A comma or point before three digits could be either mark, so only R's forms pass.
          double reads =
              text.matches("\\d{1,12}(?:\\.0)?|\\d(?:\\.\\d+)?[eE]\\+?\\d\\d?")
                  ? Double.parseDouble(text)
                  : 0;
          if (reads < 1 || reads > CountTable.MAX_READS) {
            throw new InputException(
                "In %s, the sample %s has %s under %s. Give its reads as one plain whole number."
                    .formatted(
                        source.name(),
                        Names.quote(sampleId),
                        text.isEmpty() ? "nothing" : Names.quote(text),
                        Names.quote(heading)));
          }
          return Math.round(reads);
        });
  }

  /** Every id as a sample without reads, under the known id that it stands for, or else its own. */
  Reading alone(List<String> knownIds) {
    return source.naming(
        () -> {
          IdColumn ids = IdColumn.find(cells, knownIds);
          FactColumns columns = new FactColumns(cells, ids.column());
          SampleRows samples = new SampleRows(cells, columns);
          Map<String, String> known = new HashMap<>();
          ids.matched().forEach((knownId, own) -> known.put(own, knownId));
          CountTable.Builder table = CountTable.builder();
          List<SampleFacts> facts = new ArrayList<>();
          ids.rowsById()
              .forEach(
                  (own, rows) -> {
                    rows.get(0).at(ids.column(), () -> Names.id("sample id", own));
                    table.add(known.getOrDefault(own, own), Map.of());
                    facts.add(samples.facts(rows));
                  });
          if (facts.isEmpty()) {
            throw cells
                .sheet()
                .header()
                .error(
                    "There are no ids in %s. Name their column with --column id=HEADING."
                        .formatted(cells.heading(ids.column())));
          }
          samples.noteMerging();
          String summary =
              "%s; %d of its %d samples matched".formatted(columns, known.size(), facts.size());
          return new Reading(table.build(), facts, notes(summary, ids));
        });
  }

  /** Fills in what the samples do not say themselves. Rows for other samples are not read. */
  Reading join(Reading reading) {
    return source.naming(() -> joined(reading));
  }

  private Reading joined(Reading reading) {
    List<String> sampleIds =
        IntStream.range(0, reading.table().size()).mapToObj(reading.table()::sampleId).toList();
    IdColumn ids = IdColumn.find(cells, sampleIds);
    if (ids.matched().isEmpty()) {
      throw new InputException(
          "The column %s has none of the samples, such as %s%s. Use the same ids in both files, or name their column with --column id=HEADING."
              .formatted(
                  cells.heading(ids.column()),
                  Names.quote(sampleIds.get(0)),
                  cells.chosen().containsKey(Fact.ID) ? "" : ", and no other clearly holds them"));
    }
    FactColumns columns = new FactColumns(cells, ids.column());
    SampleRows samples = new SampleRows(cells, columns);
    List<SampleFacts> joined = new ArrayList<>();
    List<String> absent = new ArrayList<>();
    for (int sample = 0; sample < sampleIds.size(); sample++) {
      SampleFacts own = reading.facts().get(sample);
      List<Row> rows = ids.rowsOf(sampleIds.get(sample));
      if (rows.isEmpty()) {
        absent.add(sampleIds.get(sample));
      }
      joined.add(rows.isEmpty() ? own : merge(own, samples.facts(rows)));
    }
    samples.noteMerging();

    Set<String> unused = new LinkedHashSet<>(ids.rowsById().keySet());
    ids.matched().values().forEach(unused::remove);
    String summary =
        "%s; %d of %d samples matched%s%s"
            .formatted(
                columns,
                ids.matched().size(),
                sampleIds.size(),
                listed("no row for", absent),
                listed("no sample for", unused));
    List<String> notes = new ArrayList<>(reading.notes());
    notes.addAll(notes(summary, ids));
    return new Reading(reading.table(), joined, notes);
  }

  private static String listed(String what, Collection<String> ids) {
    String first = ids.stream().limit(LISTED).map(Names::quote).collect(Collectors.joining(", "));
    return ids.isEmpty()
        ? ""
        : "; %s %d: %s%s".formatted(what, ids.size(), first, ids.size() > LISTED ? ", ..." : "");
  }

  private List<String> notes(String summary, IdColumn ids) {
    IdMatching.noteRewritten(ids.matched(), source::note);
    long unnamed = cells.rows().stream().filter(row -> row.isEmpty(ids.column())).count();
    if (unnamed > 0) {
      source.note("left out %d rows without an id".formatted(unnamed));
    }
    return Stream.concat(Stream.of(summary), source.notes().stream())
        .map(note -> source.name() + ": " + note)
        .toList();
  }

  private static SampleFacts merge(SampleFacts own, SampleFacts listed) {
    Map<String, String> metadata = new LinkedHashMap<>(listed.metadata());
    metadata.putAll(own.metadata());
    return new SampleFacts(
        own.cohort(),
        Optional.ofNullable(own.collectedAt()).orElse(listed.collectedAt()),
        Optional.ofNullable(own.subjectId()).orElse(listed.subjectId()),
        Optional.ofNullable(own.runId()).orElse(listed.runId()),
        Collections.unmodifiableMap(metadata));
  }
}
