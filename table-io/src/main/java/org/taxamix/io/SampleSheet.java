package org.taxamix.io;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.io.internal.counts.Depths;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Dates;
import org.taxamix.io.sample.Names;
import org.taxamix.io.sample.SampleJson;

/** A sample sheet, such as QIIME 2 metadata: subject, run, date and other facts by sample id. */
final class SampleSheet {
  private final Sheet sheet;
  private final int id;
  private final int subject;
  private final int run;
  private final int date;
  private final Map<String, SampleFacts> factsById = new LinkedHashMap<>();

  private SampleSheet(Source source) throws IOException {
    sheet = new Sheet(Grid.of(source));
    ParsedTable.requireWithin(
        sheet.width() - 1L, SampleJson.MAX_METADATA_ENTRIES, "metadata columns");
    int headed = sheet.column(Headings.SAMPLE);
    // In QIIME 2 metadata the first column is the id, whatever the others are called.
    id = sheet.key(0).equals("id") ? 0 : Math.max(headed, 0);
    subject = sheet.column(Headings.SUBJECT);
    run = sheet.column(Headings.RUN);
    date = sheet.column(Headings.DATE);
    List<Row> rows = new ArrayList<>();
    sheet.forEachRow(
        row -> {
          ParsedTable.requireWithin(rows.size() + 1L, ParsedTable.MAX_SAMPLES, "samples");
          if (!row.isComment()) {
            rows.add(row);
          }
        });
    Dates.Order order = Dates.orderOf(rows.stream().map(this::dateText).toList());
    if (order != Dates.Order.UNKNOWN) {
      source.note(
          "dates were read "
              + (order == Dates.Order.DAY_FIRST ? "day" : "month")
              + " first, as those after the 12th show");
    }
    for (Row row : rows) {
      sheet.requireHeadings(row);
      if (factsById.put(row.at(id, () -> Names.id("sample id", row.text(id))), facts(row, order))
          != null) {
        throw row.error(
            id,
            "The sample id %s is a duplicate. Keep one row for it."
                .formatted(Names.quote(row.text(id))));
      }
    }
    source.note(
        "subject from %s, run from %s, date from %s"
            .formatted(
                heading(subject),
                heading(run),
                hasDateParts() ? "year, month and day" : heading(date)));
  }

  static SampleSheet read(Path file) {
    return Source.read(file, Source.DEFAULT_MAX_BYTES, SampleSheet::new);
  }

  static SampleSheet read(String name, byte[] content, long maxBytes) {
    return Source.read(name, content, maxBytes, SampleSheet::new);
  }

  /** These samples' depths, from a column. */
  Depths depths(String heading, List<String> sampleIds) {
    String file = sheet.grid().source().name();
    int column = sheet.column(Headings.key(heading));
    if (column == Sheet.ABSENT) {
      throw new InputException(
          "%s has no column %s. Give --depth a number, or the heading of each sample's reads."
              .formatted(file, Names.quote(heading)));
    }
    Map<String, String> matched = IdMatching.of(sampleIds, factsById.keySet(), note -> {});
    return new Depths(
        "each sample's " + Names.quote(sheet.name(column)),
        sampleId -> {
          String text =
              factsById
                  .getOrDefault(matched.get(sampleId), SampleFacts.NONE)
                  .metadata()
                  .getOrDefault(sheet.name(column), "");
          // A comma or point before three digits could be either mark, so only R's forms pass.
          double reads =
              text.matches("\\d{1,12}(?:\\.0)?|\\d(?:\\.\\d+)?[eE]\\+?\\d\\d?")
                  ? Double.parseDouble(text)
                  : 0;
          if (reads < 1 || reads > CountTable.MAX_READS) {
            throw new InputException(
                "In %s, the sample %s has %s under %s. Give its reads as a plain whole number."
                    .formatted(
                        file,
                        Names.quote(sampleId),
                        text.isEmpty() ? "nothing" : Names.quote(text),
                        Names.quote(heading)));
          }
          return Math.round(reads);
        });
  }

  /**
   * Every row as a sample without reads, under the known id that it stands for, or else its own.
   */
  Reading alone(List<String> knownIds) {
    Source source = sheet.grid().source();
    if (factsById.isEmpty()) {
      throw new InputException(
          source.name()
              + ": The sheet has no rows under its header. Check the step that wrote it.");
    }
    Map<String, String> known = new HashMap<>();
    IdMatching.of(knownIds, factsById.keySet(), source::note)
        .forEach((knownId, own) -> known.put(own, knownId));
    CountTable.Builder table = CountTable.builder();
    factsById.keySet().forEach(own -> table.add(known.getOrDefault(own, own), Map.of()));
    return new Reading(
        table.build(),
        List.copyOf(factsById.values()),
        source.notes().stream().map(note -> source.name() + ": " + note).toList());
  }

  /** Fills in what the samples do not say themselves. */
  Reading join(Reading reading) {
    Source source = sheet.grid().source();
    List<SampleFacts> joined = new ArrayList<>();
    List<String> absent = new ArrayList<>();
    List<String> ids =
        IntStream.range(0, reading.table().size()).mapToObj(reading.table()::sampleId).toList();
    Map<String, String> matched = IdMatching.of(ids, factsById.keySet(), source::note);
    for (int sample = 0; sample < reading.table().size(); sample++) {
      SampleFacts own = reading.facts().get(sample);
      SampleFacts listed = factsById.get(matched.get(ids.get(sample)));
      if (listed == null) {
        absent.add(reading.table().sampleId(sample));
      }
      joined.add(listed == null ? own : merge(own, listed));
    }
    if (absent.size() == joined.size()) {
      throw new InputException(
          "%s: The column %s has none of the samples, such as %s. Use the same ids in both files."
              .formatted(source.name(), heading(id), Names.quote(absent.get(0))));
    }
    List<String> notes = new ArrayList<>(reading.notes());
    source.notes().forEach(note -> notes.add(source.name() + ": " + note));
    if (!absent.isEmpty()) {
      notes.add(
          "%s: no row for %d samples, such as %s"
              .formatted(source.name(), absent.size(), Names.quote(absent.get(0))));
    }
    return new Reading(reading.table(), joined, notes);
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

  private SampleFacts facts(Row row, Dates.Order order) {
    Map<String, String> metadata = new LinkedHashMap<>();
    for (int column = 0; column < sheet.width(); column++) {
      boolean other = column != id && column != subject && column != run && column != date;
      if (other && !row.isEmpty(column) && !sheet.name(column).isEmpty()) {
        if (row.text(column).length() > SampleJson.MAX_METADATA_LENGTH) {
          throw row.error(
              column,
              "The value is longer than %d characters, the limit. Shorten it."
                  .formatted(SampleJson.MAX_METADATA_LENGTH));
        }
        metadata.put(Names.id("metadata key", sheet.name(column)), row.text(column));
      }
    }
    String when = dateText(row);
    Instant collectedAt =
        when.isEmpty()
            ? null
            : row.at(hasDateParts() ? sheet.column("day") : date, () -> Dates.parse(when, order));
    return new SampleFacts(
        null, collectedAt, name(row, subject, "subject id"), name(row, run, "run id"), metadata);
  }

  private boolean hasDateParts() {
    return date == Sheet.ABSENT
        && List.of("year", "month", "day").stream()
            .allMatch(part -> sheet.column(part) != Sheet.ABSENT);
  }

  private String dateText(Row row) {
    if (!hasDateParts()) {
      return date == Sheet.ABSENT || row.isMissing(date) ? "" : row.text(date);
    }
    List<String> parts = new ArrayList<>();
    for (String part : List.of("year", "month", "day")) {
      if (!row.isNumber(sheet.column(part))) {
        return "";
      }
      parts.add(row.text(sheet.column(part)).replaceFirst("\\.0$", ""));
    }
    return String.join("-", parts);
  }

  private static @Nullable String name(Row row, int column, String kind) {
    return column == Sheet.ABSENT || row.isMissing(column)
        ? null
        : row.at(column, () -> Names.id(kind, row.text(column)));
  }

  private String heading(int column) {
    return column == Sheet.ABSENT ? "no column" : Names.quote(sheet.name(column));
  }
}
