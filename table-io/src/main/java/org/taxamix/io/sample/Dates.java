package org.taxamix.io.sample;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.taxamix.core.data.InputException;

/** Reads collection dates, and never guesses between day and month. No zone means UTC. */
public final class Dates {
  /** Which number comes first in a date such as 03/04/2026. */
  public enum Order {
    UNKNOWN,
    DAY_FIRST,
    MONTH_FIRST
  }

  private static final String TIME =
      "(?:(?:T|,? +)(?<hour>\\d{1,2})(?<rest>:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?)"
          + " ?(?<half>[AP]M)? ?(?<zone>Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?)?";
  private static final String DAY = "(?<day>\\d{1,2})(?:ST|ND|RD|TH)?";
  private static final String MONTH = "(?<month>\\p{L}{3,10})";
  private static final String GAP = "\\.?,?[-/ ]?";
  private static final String WEEKDAY = "(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*\\.?,? )?";

  /** Besides English. Spreadsheets write months in their own language. */
  private static final List<String> LANGUAGES = List.of("de", "fr", "es", "it", "pt", "nl");

  private static final Pattern YEAR_FIRST =
      form("(?<year>\\d{4})[-/.](?<month>\\d{1,2})[-/.](?<day>\\d{1,2})");
  private static final Pattern YEAR_LAST =
      form("(?<first>\\d{1,2})[-/.](?<second>\\d{1,2})[-/.](?<year>\\d{4})");
  private static final Pattern[] UNAMBIGUOUS = {
    YEAR_FIRST,
    form("(?<year>(?:19|20)\\d\\d)(?<month>\\d\\d)(?<day>\\d\\d)"),
    form(DAY + GAP + "(?:OF )?" + MONTH + GAP + "(?<year>\\d{4})"),
    form(MONTH + GAP + DAY + ",?[-/ ](?<year>\\d{4})"),
    form("(?<year>\\d{4})" + GAP + MONTH + GAP + DAY)
  };

  private Dates() {}

  private static Pattern form(String date) {
    return Pattern.compile(WEEKDAY + date + TIME);
  }

  /** The order that a column of dates proves, by holding a day after the twelfth. */
  public static Order orderOf(Collection<String> dates) {
    boolean dayFirst = false;
    boolean monthFirst = false;
    for (String date : dates) {
      Matcher parts = YEAR_LAST.matcher(date.strip().toUpperCase(Locale.ROOT));
      if (parts.matches()) {
        dayFirst |= number(parts, "first") > 12;
        monthFirst |= number(parts, "second") > 12;
      }
    }
    if (dayFirst == monthFirst) {
      return Order.UNKNOWN;
    }
    return dayFirst ? Order.DAY_FIRST : Order.MONTH_FIRST;
  }

  /**
   * Reads one date, with or without a time.
   *
   * @throws InputException if it is no date, or if day and month cannot be told apart
   */
  public static Instant parse(String text, Order order) {
    String date = text.strip().toUpperCase(Locale.ROOT);
    try {
      for (Pattern form : UNAMBIGUOUS) {
        Matcher parts = form.matcher(date);
        if (parts.matches()) {
          return instant(parts, month(parts.group("month")), number(parts, "day"));
        }
      }
      Matcher parts = YEAR_LAST.matcher(date);
      if (!parts.matches()) {
        throw new DateTimeException("Unknown form");
      }
      int first = number(parts, "first");
      int second = number(parts, "second");
      if (order == Order.UNKNOWN && first <= 12 && second <= 12 && first != second) {
        throw new InputException(
            "The date %s is ambiguous: day and month could be either way round. Write YYYY-MM-DD."
                .formatted(Names.quote(text)));
      }
      return order == Order.DAY_FIRST || first > 12
          ? instant(parts, second, first)
          : instant(parts, first, second);
    } catch (DateTimeException e) {
      throw new InputException(
          "%s is not a date. Write YYYY-MM-DD, or YYYY-MM-DDThh:mm:ssZ."
              .formatted(Names.quote(text)),
          e);
    }
  }

  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    for (Month month : Month.values()) {
      if (month.name().startsWith(text)) {
        return month.getValue();
      }
    }
    Set<Month> fitting = EnumSet.noneOf(Month.class);
    for (String language : LANGUAGES) {
      for (Month month : Month.values()) {
        for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
          String name = month.getDisplayName(style, Locale.forLanguageTag(language));
          if (name.toUpperCase(Locale.ROOT).startsWith(text)) {
            fitting.add(month);
          }
        }
      }
    }
    if (fitting.size() != 1) {
      throw new DateTimeException("Unknown month");
    }
    return fitting.iterator().next().getValue();
  }

  private static Instant instant(Matcher parts, int month, int day) {
    LocalTime time = LocalTime.MIDNIGHT;
    if (parts.group("hour") != null) {
      int hour = number(parts, "hour");
      if (parts.group("half") != null) {
        hour = hour % 12 + (parts.group("half").equals("PM") ? 12 : 0);
      }
      time = LocalTime.parse((hour < 10 ? "0" : "") + hour + parts.group("rest"));
    }
    String zone = parts.group("zone");
    ZoneOffset offset = zone == null || zone.equals("UTC") ? ZoneOffset.UTC : ZoneOffset.of(zone);
    return LocalDate.of(number(parts, "year"), month, day).atTime(time).toInstant(offset);
  }

  private static int number(Matcher parts, String group) {
    return Integer.parseInt(parts.group(group));
  }
}
