package org.taxamix.io.internal.sheet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.Sheet;

/** Finds the samples in Illumina's SampleSheet.csv, which is cut into sections such as [Header]. */
public final class IlluminaSections {
  private static final Pattern TITLE = Pattern.compile("\\[(\\w+)\\][,;\\t]*");
  private static final Pattern FIRST = Pattern.compile("(?i)header|reads|\\w*settings|\\w*data");

  /** The usual sections of samples in versions 1 and 2, and then any other program's. */
  private static final List<String> DATA =
      List.of("data|bclconvert_data", "(?!cloud_)\\w+_data", "cloud_data");

  private IlluminaSections() {}

  /** The section of samples, or all of a sheet that has no sections. */
  public static Sheet samplesIn(Grid grid) throws IOException {
    if (grid.head().stream().limit(5).noneMatch(row -> FIRST.matcher(title(row)).matches())) {
      return new Sheet(grid);
    }
    List<Row> titles = new ArrayList<>();
    grid.scan(row -> title(row).isEmpty() || titles.add(row));
    for (String name : DATA) {
      for (int at = 0; at < titles.size(); at++) {
        if (title(titles.get(at)).toLowerCase(Locale.ROOT).matches(name)) {
          return section(
              grid,
              titles.get(at),
              at + 1 < titles.size() ? titles.get(at + 1).line() : Long.MAX_VALUE);
        }
      }
    }
    throw titles
        .get(0)
        .error(
            "This Illumina sheet has no section of samples. Give one with [Data] or [BCLConvert_Data].");
  }

  private static Sheet section(Grid grid, Row title, long end) throws IOException {
    long[] next = {end};
    grid.scan(
        row -> {
          next[0] = row.line() > title.line() ? row.line() : end;
          return row.line() <= title.line();
        });
    if (next[0] >= end) {
      throw title.error(
          "The section [%s] is empty. Add the samples to it.".formatted(title(title)));
    }
    grid.source().note("read the section [%s]".formatted(title(title)));
    Grid part = grid.between(title.line(), end);
    if (part.head().get(0).width() == 1 && !grid.omitsEmptyCells()) {
      // Long free text in the sections above can hide the comma.
      part = Grid.separated(grid.source(), ',').between(title.line(), end);
    }
    return new Sheet(part);
  }

  private static String title(Row row) {
    Matcher title = TITLE.matcher(row.text(0));
    return title.matches() ? title.group(1) : "";
  }
}
