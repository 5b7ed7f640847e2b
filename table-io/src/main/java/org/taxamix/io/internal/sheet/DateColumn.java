package org.taxamix.io.internal.sheet;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.Spaces;
import org.taxamix.core.data.StudyTime;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Dates;
import org.taxamix.io.sample.Names;

/**
 * A sheet's column of dates. It reads the short forms that only a whole column can settle, and
 * notes each assumption.
 */
final class DateColumn {
  private static final String COLLECTION =
      "(?:sample|specimen|stool)?(?:collection|collected|sampling|sampled|sample|visit)";
  private static final Pattern HEADING =
      Pattern.compile(
          "%1$s(?:date|datetime|timestamp|time|on|at)?|date(?:time)?(?:of)?%1$s|date|datetime|timestamp"
              .formatted(COLLECTION));

  private static final Set<String> BARE = Set.of("date", "collected");

  /** A remark in a heading, such as the form of its dates. */
  private static final Pattern REMARK =
      Pattern.compile("(?i)[(\\[].*|(?:(?:dd|mm|yyyy|yy)[-/._]?){3}");

  private static final String NAME = "\\p{L}{3,10}\\.?";
  private static final String DAY = "\\d{1,2}(?i:st|nd|rd|th)?";
  private static final String NUMBERS = "(\\d{1,2})([-/.])(\\d{1,2})\\2";
  private static final String CLOCK = "(?<clock>(?:[T ,].*)?)";
  private static final Pattern SHORT_NUMBERS = Pattern.compile(NUMBERS + "(\\d\\d)" + CLOCK);
  private static final Pattern SHORT_YEAR =
      Pattern.compile(
          "(?<head>(?:\\d{1,2}[-/.]){2}|%1$s\\.?[-/ ]?%2$s,?[-/ ]?|%2$s[-/ ]%1$s,?[-/ ])(?<year>\\d\\d)%3$s"
              .formatted(DAY, NAME, CLOCK));
  private static final List<Pattern> NO_DAY =
      Stream.of(
              "(?<year>\\d{4})[-/](?<month>\\d{1,2}|" + NAME + ")",
              "(?<month>\\d{1,2}(?=[-/.])|" + NAME + ")[-/. ]?(?<year>\\d{4})")
          .map(Pattern::compile)
          .toList();
  private static final Pattern YEARS_OR_RANGE =
      Pattern.compile("(?:19|20)\\d\\d|(\\d{4}(?:-\\d\\d){0,2})/\\d{4}(?:-\\d\\d){0,2}");
  private static final Pattern NO_YEAR =
      Pattern.compile("%1$s\\.?[-/ ]?%2$s|%2$s[-/ ]?%1$s|\\d{1,2}/\\d{1,2}".formatted(DAY, NAME));

  /** From 1954 to 2064. */
  private static final Pattern SERIAL = Pattern.compile("[2-5]\\d{4}(?:[.,]\\d+)?");

  private static final Instant SERIAL_START = Instant.parse("1899-12-30T00:00:00Z");
  private static final long SECONDS_A_DAY = 86_400;

  private final SheetRows cells;
  private final int column;
  private final Dates.Order order;
  private final boolean yearMayLead;

  /** A day on, since it is tomorrow somewhere. */
  private final Instant latest = Instant.now().plusSeconds(SECONDS_A_DAY);

  DateColumn(SheetRows cells, int column) {
    this.cells = cells;
    this.column = column;
    Dates.Order shown = Dates.orderOf(cells.values(column).map(text -> withCentury(text)).toList());
    Dates.Order stated = statedOrder(cells.sheet().key(column));
    order = shown == Dates.Order.UNKNOWN ? stated : shown;
    if (order != Dates.Order.UNKNOWN) {
      note(
          "dates were read %s first, as %s"
              .formatted(
                  order == Dates.Order.DAY_FIRST ? "day" : "month",
                  order == shown ? "those after the 12th show" : "the heading says"));
    }
    yearMayLead = stated == Dates.Order.UNKNOWN && yearMayLead();
  }

  /** The one of these columns that has the dates of collection, or {@link Sheet#ABSENT}. */
  static int among(SheetRows cells, List<Integer> columns) {
    Sheet sheet = cells.sheet();
    IntFunction<String> key =
        column -> Headings.key(REMARK.matcher(sheet.name(column)).replaceAll(""));
    // A bare "date" may be that of the run, and a "time" the time of day.
    List<IntPredicate> tests =
        List.of(
            column ->
                Headings.DATE.contains(key.apply(column)) && !BARE.contains(key.apply(column)),
            column ->
                HEADING.matcher(key.apply(column)).matches()
                    && key.apply(column).matches(".+date.*|date.+"),
            column -> BARE.contains(key.apply(column)),
            column ->
                (HEADING.matcher(key.apply(column)).matches()
                        || !StudyTime.among(List.of(sheet.name(column))).isEmpty())
                    && cells
                        .values(column)
                        .allMatch(text -> mayBeDate(text) && !text.matches("[\\d.]{1,7}")));
    return tests.stream()
        .flatMap(test -> columns.stream().filter(test::test))
        .findFirst()
        .orElse(Sheet.ABSENT);
  }

  /** Whether it has the form of a date, even if it is ambiguous. */
  static boolean mayBeDate(String text) {
    String full = withCentury(withDay(text));
    return SERIAL.matcher(text).matches()
        || Stream.of(Dates.Order.DAY_FIRST, Dates.Order.MONTH_FIRST)
            .anyMatch(order -> parsed(full, order) != null);
  }

  private static @Nullable Instant parsed(String text, Dates.Order order) {
    try {
      return Dates.parse(text, order);
    } catch (InputException noDate) {
      return null;
    }
  }

  private static Dates.Order statedOrder(String heading) {
    if (heading.contains("ddmmyy") && !heading.contains("yyddmm")) {
      return Dates.Order.DAY_FIRST;
    }
    return heading.contains("mmddyy") ? Dates.Order.MONTH_FIRST : Dates.Order.UNKNOWN;
  }

  /**
   * Whether dates such as 21/03/14 lie closer together with the year first. With dashes, which
   * suggest that order, as close is enough.
   */
  private boolean yearMayLead() {
    LongSummaryStatistics leading = new LongSummaryStatistics();
    LongSummaryStatistics trailing = new LongSummaryStatistics();
    boolean dashes = false;
    for (String text : cells.values(column).toList()) {
      Matcher parts = SHORT_NUMBERS.matcher(text);
      if (parts.matches()) {
        Instant first =
            parsed("20%s-%s-%s".formatted(parts.group(1), parts.group(3), parts.group(4)), order);
        if (first == null || first.isAfter(latest)) {
          return false;
        }
        leading.accept(Integer.parseInt(parts.group(1)));
        trailing.accept(Integer.parseInt(parts.group(4)));
        dashes |= parts.group(2).equals("-");
      }
    }
    long saved = (trailing.getMax() - trailing.getMin()) - (leading.getMax() - leading.getMin());
    return leading.getCount() > 0 && saved >= (dashes ? 0 : 2);
  }

  /** Null if the row has no date, or none that places it within a month. */
  @Nullable Instant read(Row row) {
    if (FactColumns.isUnknown(row, column)) {
      return null;
    }
    String text = Spaces.plain(row.text(column));
    if (YEARS_OR_RANGE.matcher(text).matches()) {
      note("a year alone or a range is too vague for a date, and was kept as metadata");
      return null;
    }
    if (SERIAL.matcher(text).matches()) {
      note(
          "numbers were read as a spreadsheet's serial dates, from 1900; a workbook that counts from 1904 means 4 years and a day later");
      return SERIAL_START.plusSeconds(
          Math.round(Double.parseDouble(text.replace(',', '.')) * SECONDS_A_DAY));
    }
    if (yearMayLead && SHORT_NUMBERS.matcher(text).matches()) {
      throw refusal(row, "is ambiguous: its year of two digits could be first or last");
    }
    String dayed = withDay(text);
    String full = withCentury(dayed);
    Instant date = parsed(full, order);
    if (date == null) {
      throw refusal(row, cause(text));
    }
    if (!dayed.equals(text)) {
      note("a month without a day was read as its first day");
    }
    if (full.equals(dayed)) {
      return date;
    }
    note("a year of two digits was read as the latest that is not in the future");
    return date.isAfter(latest) ? date.atOffset(ZoneOffset.UTC).minusYears(100).toInstant() : date;
  }

  private String cause(String text) {
    if (mayBeDate(text) && !text.matches("\\D*\\d{4}[-/.].*")) {
      List<Dates.Order> orders =
          cells
              .values(column)
              .map(other -> Dates.orderOf(List.of(withCentury(other))))
              .distinct()
              .toList();
      if (order != Dates.Order.UNKNOWN) {
        return "does not have day and month in the order of the other dates";
      }
      return "is ambiguous: day and month could be either way round, and "
          + (orders.size() > 2
              ? "other dates of the column have both orders"
              : "no date after the 12th shows which");
    }
    if (NO_YEAR.matcher(text).matches() && mayBeDate(text.replace(' ', '-') + "-2020")) {
      return "is ambiguous: it lacks either its year or its day";
    }
    return text.matches("[\\d.,]+")
        ? "is not a date: it is neither YYYYMMDD, nor day, month and year, nor a spreadsheet's serial number"
        : "is not a date";
  }

  private InputException refusal(Row row, String cause) {
    return row.error(
        column,
        "The date %s %s. Write YYYY-MM-DD, or name another column with --column time=HEADING, or none with --column time=."
            .formatted(Names.quote(row.text(column)), cause));
  }

  private static String withDay(String text) {
    for (Pattern form : NO_DAY) {
      Matcher parts = form.matcher(text);
      if (parts.matches()) {
        return parts.group("year") + "-" + parts.group("month") + "-1";
      }
    }
    return text;
  }

  private static String withCentury(String text) {
    Matcher parts = SHORT_YEAR.matcher(text);
    return parts.matches()
        ? parts.group("head") + "20" + parts.group("year") + parts.group("clock")
        : text;
  }

  private void note(String note) {
    cells.sheet().note(note);
  }
}
