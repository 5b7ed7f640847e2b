package org.taxamix.io.internal.grid;

import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.Spaces;
import org.taxamix.io.sample.Names;

/**
 * Reads the counts of one file, however its locale writes them. Only a number such as 1,234 or
 * 1.234 has two meanings; the file's other numbers decide between them.
 */
public final class Numbers {
  private static final int MAX_LENGTH = 60;

  /** Apart, so that a file of plain integers never compiles them. */
  private static final class Forms {
    static final Pattern TWO_MEANINGS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
    static final Pattern POINT = form("[, '\u2019]", "\\.");
    static final Pattern COMMA = form("[. '\u2019]", ",");
    static final Pattern NOT_DIGITS_OR_POINT = Pattern.compile("[^-+\\deE.]");
    static final Pattern NOT_DIGITS_OR_COMMA = Pattern.compile("[^-+\\deE,]");

    private static Pattern form(String grouping, String decimal) {
      String whole = "(?:\\d+|[1-9]\\d{0,2}(?:" + grouping + "\\d{3})+)";
      return Pattern.compile(
          "[-+]?(?:" + whole + "(?:" + decimal + "\\d*)?|" + decimal + "\\d+)(?:[eE][-+]?\\d+)?");
    }
  }

  /** What the numbers with one meaning show. */
  private static final class Evidence {
    boolean decimalPoint;
    boolean decimalComma;
    boolean ungroupedThousands;
  }

  private final Source source;
  private final Grid.Rows rows;
  private final boolean semicolons;
  private @Nullable Evidence evidence;
  private boolean dashIsZero;

  Numbers(Source source, Grid.Rows rows, boolean semicolons) {
    this.source = source;
    this.rows = rows;
    this.semicolons = semicolons;
  }

  static boolean isNumber(String text) {
    return !text.isEmpty()
        && text.length() <= MAX_LENGTH
        && text.charAt(0) <= '9'
        && (Forms.POINT.matcher(Spaces.plain(text)).matches()
            || Forms.COMMA.matcher(Spaces.plain(text)).matches());
  }

  /** For a tool that writes a dash where it has no estimate. */
  public void readDashAsZero() {
    dashIsZero = true;
  }

  /** The value of a count cell: not negative, possibly fractional, and 0 if the cell is empty. */
  public double count(Row row, int column) throws IOException {
    int plain = row.plain(column);
    return plain >= 0 ? plain : parse(row, column);
  }

  private double parse(Row row, int column) throws IOException {
    String text = row.text(column);
    if (text.isEmpty()) {
      source.note("empty cells were read as 0");
      return 0;
    }
    if (dashIsZero && text.equals("-")) {
      source.note("some rows have '-' for their reads, and were read as 0");
      return 0;
    }
    double value = withZeroFraction(text);
    if (value >= 0) {
      return value;
    }
    if (!isNumber(text)) {
      throw row.error(
          column,
          "%s is not a count. Write a number there, or 0 for no reads."
              .formatted(Names.quote(text)));
    }
    boolean point =
        (!row.isTyped(column) && Forms.TWO_MEANINGS.matcher(text).matches())
            ? usesDecimalPoint(row, column)
            : Forms.POINT.matcher(Spaces.plain(text)).matches();
    Pattern grouping = point ? Forms.NOT_DIGITS_OR_POINT : Forms.NOT_DIGITS_OR_COMMA;
    value = Double.parseDouble(grouping.matcher(text).replaceAll("").replace(',', '.'));
    if (value < 0) {
      throw row.error(
          column,
          "The count %s is negative. Give read counts, not transformed values.".formatted(text));
    }
    if (value > CountTable.MAX_READS) {
      throw row.error(
          column,
          "The count %s is above %d, the limit. Scale the counts down."
              .formatted(text, CountTable.MAX_READS));
    }
    return value;
  }

  /** A short cut for 12 and 12.0, which is how BIOM and pandas write every count; else -1. */
  private static double withZeroFraction(String text) {
    int end = text.endsWith(".0") ? text.length() - 2 : text.length();
    long value = (end == 0 || end > 10) ? -1 : 0;
    for (int at = 0; at < end && value >= 0; at++) {
      int digit = text.charAt(at) - '0';
      value = digit < 0 || digit > 9 ? -1 : 10 * value + digit;
    }
    return (double) value;
  }

  private boolean usesDecimalPoint(Row row, int column) throws IOException {
    if (evidence == null) {
      evidence = gather();
    }
    if (evidence.decimalPoint != evidence.decimalComma) {
      return evidence.decimalPoint;
    }
    String text = row.text(column);
    boolean comma = text.contains(",");
    if (!evidence.decimalPoint) {
      // The mark is foreign to decimals if it is a comma among tabs or a point among semicolons.
      boolean foreign = comma != semicolons;
      if (evidence.ungroupedThousands && !foreign) {
        return !comma;
      }
      if (comma || semicolons) {
        source.note(
            (comma ? "commas" : "points") + " in numbers were read as thousands separators");
        return comma;
      }
    }
    throw row.error(
        column,
        "%s is ambiguous: its mark may be a decimal or a thousands separator. Save the counts without thousands separators."
            .formatted(Names.quote(text)));
  }

  private Evidence gather() throws IOException {
    Evidence found = new Evidence();
    boolean[] pastHeader = {false};
    rows.scan(
        row -> {
          // Names in the header and the first column may look like numbers.
          for (int column = 1; pastHeader[0] && column < row.size(); column++) {
            int plain = row.plain(column);
            found.ungroupedThousands |= plain >= 1000;
            String text = plain >= 0 ? "" : row.text(column);
            if (isNumber(text) && !row.isTyped(column)) {
              boolean point = Forms.POINT.matcher(Spaces.plain(text)).matches();
              boolean comma = Forms.COMMA.matcher(Spaces.plain(text)).matches();
              found.decimalPoint |= point && !comma;
              found.decimalComma |= comma && !point;
            }
          }
          pastHeader[0] |= row.filled() > 1;
          return true;
        });
    return found;
  }
}
