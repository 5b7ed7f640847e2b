package org.taxamix.io.internal.sheet;

import java.time.Instant;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.StudyTime;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Dates;
import org.taxamix.io.sample.Names;

/** Where a sheet has its samples' times: as dates, as year, month and day, or as numbers. */
final class TimeColumn {
  /** A number with a word before or after it, such as Week 4. */
  private static final Pattern COUNTED =
      Pattern.compile("([\\p{L} _]*)((?:(?<![\\p{L}_])-)?\\d+(?:[.,]\\d+)?)([\\p{L} _]*)");

  private static final List<String> PARTS = List.of("year", "month", "day");

  private enum Kind {
    DATES,
    PARTS,
    /** The user's choice, which must come before any other in the metadata. */
    CHOSEN_NUMBERS,
    /** The metadata hold it under a heading that {@link StudyTime} knows, if they hold any. */
    METADATA
  }

  /** {@link Sheet#ABSENT} if there is none. */
  final int column;

  private final SheetRows cells;
  private final Kind kind;
  private final @Nullable DateColumn dates;

  private TimeColumn(SheetRows cells, int column, Kind kind) {
    this.cells = cells;
    this.column = column;
    this.kind = kind;
    dates = kind == Kind.DATES ? new DateColumn(cells, column) : null;
  }

  static TimeColumn find(SheetRows cells, int id) {
    Sheet sheet = cells.sheet();
    Integer chosen = cells.chosen().get(Fact.TIME);
    if (chosen != null) {
      return chosen == Sheet.ABSENT
          ? new TimeColumn(cells, chosen, Kind.METADATA)
          : new TimeColumn(
              cells, chosen, holdsNumbers(cells, chosen) ? Kind.CHOSEN_NUMBERS : Kind.DATES);
    }
    List<Integer> free =
        IntStream.range(0, sheet.width())
            .filter(column -> column != id && !cells.chosen().containsValue(column))
            .filter(column -> cells.values(column).findAny().isPresent())
            .boxed()
            .toList();
    int dated = DateColumn.among(cells, free);
    if (dated != Sheet.ABSENT) {
      return new TimeColumn(cells, dated, Kind.DATES);
    }
    if (PARTS.stream().allMatch(part -> free.contains(sheet.column(part)))) {
      return new TimeColumn(cells, sheet.column("day"), Kind.PARTS);
    }
    int numbered =
        StudyTime.among(free.stream().map(sheet::name).toList()).stream()
            .mapToInt(sheet::columnNamed)
            .filter(
                column -> cells.values(column).anyMatch(text -> text.matches("-?\\d+(?:\\.\\d+)?")))
            .findFirst()
            .orElse(Sheet.ABSENT);
    return new TimeColumn(cells, numbered, Kind.METADATA);
  }

  /** A column of nothing but dates such as 20260304 or 46085 is one of dates. */
  private static boolean holdsNumbers(SheetRows cells, int column) {
    return 2 * cells.values(column).filter(COUNTED.asMatchPredicate()).count()
            > cells.values(column).count()
        && !cells.values(column).allMatch(DateColumn::mayBeDate);
  }

  /** The row's date, if the times are dates and it has one. */
  @Nullable Instant date(Row row) {
    if (dates != null) {
      return dates.read(row);
    }
    if (kind != Kind.PARTS) {
      return null;
    }
    List<Integer> parts = PARTS.stream().map(cells.sheet()::column).toList();
    if (!row.isNumber(parts.get(0))
        || FactColumns.isUnknown(row, parts.get(1))
        || !row.isNumber(column)) {
      return null;
    }
    String text =
        parts.stream()
            .map(part -> row.text(part).replaceFirst("[.,]0+$", ""))
            .collect(Collectors.joining("-"));
    return row.at(column, () -> Dates.parse(text, Dates.Order.UNKNOWN));
  }

  /** The row's value for {@link StudyTime#KEY}, if the user named a column of numbers. */
  @Nullable String number(Row row) {
    if (kind != Kind.CHOSEN_NUMBERS || FactColumns.isUnknown(row, column)) {
      return null;
    }
    Matcher own = COUNTED.matcher(row.text(column));
    Matcher first =
        COUNTED.matcher(
            cells.values(column).filter(COUNTED.asMatchPredicate()).findFirst().orElseThrow());
    if (!own.matches() || !first.matches() || !unit(own).equals(unit(first))) {
      throw row.error(
          column,
          "%s is not a time in the unit of the column's first number. Write numbers of one unit, or dates."
              .formatted(Names.quote(row.text(column))));
    }
    return own.group(2).replace(',', '.');
  }

  private static String unit(Matcher counted) {
    return Headings.key(counted.group(1) + counted.group(3)).replaceFirst("(?<=..)s$", "");
  }

  /** Whether a column's cells become dates, and so need not be kept as text. */
  boolean takes(int other) {
    return kind == Kind.DATES && other == column;
  }

  @Override
  public String toString() {
    return kind == Kind.PARTS ? "year, month and day" : cells.heading(column);
  }
}
