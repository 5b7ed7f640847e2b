package org.taxamix.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.Spaces;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.sheet.FactColumns;
import org.taxamix.io.internal.sheet.IdMatching;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Names;

/** The known groups of samples, from two columns or from a sample sheet. */
public final class Labels {
  private static final Set<String> HEADINGS = Set.of("label", "labels");

  /** A column with a value of its own for each of this many samples holds ids, not groups. */
  private static final int ENOUGH_TO_REPEAT = 6;

  private final Map<String, String> bySample = new LinkedHashMap<>();
  private final Map<String, String> subjects = new HashMap<>();
  private final Source source;

  private Labels(Source source, @Nullable String column) throws IOException {
    this.source = source;
    Sheet sheet = new Sheet(Grid.of(source));
    int id = Math.max(sheet.column(Headings.SAMPLE), 0);
    int headed = column == null ? sheet.column(HEADINGS) : named(sheet, column);
    int label =
        headed != Sheet.ABSENT ? headed : id == sheet.width() - 1 && id > 0 ? id - 1 : id + 1;
    boolean hasHeader =
        headed != Sheet.ABSENT
            || Headings.namesSamples(sheet.key(id))
            || Headings.NEUTRAL.contains(sheet.key(id));
    if (!hasHeader) {
      add(sheet.header(), id, label);
    }
    int subject = hasHeader ? FactColumns.subjectIn(sheet) : Sheet.ABSENT;
    sheet.forEachRow(
        row -> {
          add(row, id, label);
          if (subject != Sheet.ABSENT
              && subject != id
              && subject != label
              && !FactColumns.isUnknown(row, subject)) {
            subjects.put(row.text(id), row.text(subject));
          }
        });
    if (bySample.isEmpty()) {
      throw new InputException("No labels were found. Give two columns: sample id and label.");
    }
    if (sheet.width() > 2) {
      if (headed == Sheet.ABSENT) {
        requireGroups(sheet, id, label);
      }
      source.note(
          "labels from "
              + (hasHeader
                  ? "the column " + Names.quote(sheet.name(label))
                  : "column " + (label + 1))
              + (headed == Sheet.ABSENT ? "; --label-column chooses another" : ""));
    }
    warnOfSpellings();
  }

  /**
   * The labels by the file's own sample ids, from the column that {@link #read(Path, String)}
   * picks.
   */
  public static Map<String, String> read(Path file) {
    return Collections.unmodifiableMap(read(file, null).bySample);
  }

  /**
   * Reads labels. The header is optional. Samples whose label is empty or NA are left out.
   *
   * @param column its heading; by default the one headed {@code label}, or else the one after the
   *     ids
   * @throws InputException if the file is a count table, or has no labels, or two for one sample
   */
  public static Labels read(Path file, @Nullable String column) {
    return Source.read(file, Source.DEFAULT_MAX_BYTES, source -> new Labels(source, column));
  }

  /**
   * The labels of a table's samples, by the table's ids, even where R rewrote those of one side.
   */
  public Map<String, String> of(CountTable table) {
    Map<String, String> labels = new LinkedHashMap<>();
    Map<String, String> matched = IdMatching.of(ids(table), bySample.keySet());
    IdMatching.noteRewritten(matched, source::note);
    matched.forEach((id, listed) -> labels.put(id, bySample.get(listed)));
    if (labels.isEmpty()) {
      throw new InputException(
          "No sample id in "
              + source.name()
              + " is in the table. Its first column must hold the table's ids.");
    }
    return labels;
  }

  /** The subjects of a table's samples, if the file is a sheet that has them. */
  public Map<String, String> subjectsOf(CountTable table) {
    Map<String, String> own = new HashMap<>();
    IdMatching.of(ids(table), subjects.keySet())
        .forEach((id, listed) -> own.put(id, subjects.get(listed)));
    return own;
  }

  private static List<String> ids(CountTable table) {
    return IntStream.range(0, table.size()).mapToObj(table::sampleId).toList();
  }

  /** Lines for the user: which column was used, and what looks wrong. */
  public List<String> notes() {
    return source.notes().stream().map(note -> source.name() + ": " + note).toList();
  }

  private static int named(Sheet sheet, String heading) {
    int column = sheet.columnNamed(heading);
    if (column == Sheet.ABSENT) {
      throw new InputException(
          "There is no column %s. Give --label-column one of %s."
              .formatted(Names.quote(heading), sheet.headings(1)));
    }
    return column;
  }

  private void requireGroups(Sheet sheet, int id, int label) {
    long numeric =
        IntStream.range(0, sheet.width())
            .filter(at -> at != id && sheet.hasNumbers(at) && sheet.words(at) == 0)
            .count();
    if (sheet.words(label) == 0 && numeric > 1 && numeric >= sheet.width() - 2) {
      throw new InputException(
          "This looks like a count table, not labels. Give two columns, sample id and label, or name the column with --label-column.");
    }
    if (bySample.size() >= ENOUGH_TO_REPEAT
        && Set.copyOf(bySample.values()).size() == bySample.size()) {
      throw new InputException(
          "The column %s differs for every sample, so it holds no groups. Give --label-column one of %s."
              .formatted(Names.quote(sheet.name(label)), sheet.headings(1)));
    }
  }

  private void warnOfSpellings() {
    Map<String, String> first = new HashMap<>();
    for (String label : new LinkedHashSet<>(bySample.values())) {
      String other =
          first.putIfAbsent(
              Spaces.plain(label).toLowerCase(Locale.ROOT).replaceAll("[ _]+", " "), label);
      if (other != null) {
        source.note(
            "warning: the labels %s and %s differ only in case or spacing, and count as two"
                .formatted(Names.quote(other), Names.quote(label)));
      }
    }
  }

  private void add(Row row, int id, int label) {
    if (row.isMissing(label)) {
      return;
    }
    String earlier =
        bySample.put(row.at(id, () -> Names.id("sample id", row.text(id))), row.text(label));
    if (earlier != null && !earlier.equals(row.text(label))) {
      throw row.error(
          label,
          "The sample %s already has the label %s. Keep one."
              .formatted(Names.quote(row.text(id)), Names.quote(earlier)));
    }
  }
}
