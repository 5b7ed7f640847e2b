package org.taxamix.io.internal.grid;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.Spaces;

/**
 * One line of cells. Plain whole numbers, which are nearly all of a count table, are kept as ints
 * and never become strings. Cells past the end of the row are empty.
 */
public final class Row {
  public static final int MAX_CELLS = 2_000_000;
  static final int NOT_PLAIN = -1;

  private static final Set<String> MISSING = Set.of("", "na", "n/a", "#n/a", "<na>", "nan", "null");

  /** The phrases of INSDC and Qiita, which may give a reason after a colon. */
  private static final Pattern MISSING_PHRASE =
      Pattern.compile(
          "(?s)(?:missing|unspecified|no.data|restricted.access|not.(?:applicable|available|collected|provided))(?: ?:.*)?"
              + "|missing[ _-]+(?:not.(?:collected|provided)|restricted.access)");

  private final long line;
  private final BitSet typed = new BitSet(0);
  private int[] plain;
  private String[] texts = new String[1];
  private int size;

  Row(long line, int expectedSize) {
    this.line = line;
    plain = new int[Math.max(expectedSize, 1)];
  }

  /** Strips spaces of all kinds, and composes accents, which macOS stores apart. */
  public static String clean(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && Spaces.isSpace(text.charAt(start))) {
      start++;
    }
    while (start < end && Spaces.isSpace(text.charAt(end - 1))) {
      end--;
    }
    String stripped = text.substring(start, end);
    for (int at = start; at < end; at++) {
      if (text.charAt(at) >= '\u0300') {
        return Normalizer.normalize(stripped, Normalizer.Form.NFC);
      }
    }
    return stripped;
  }

  void add(char[] buffer, int offset, int length) {
    // Most cells are a lone 0, which the array holds already.
    if (length == 1 && buffer[offset] == '0' && size < plain.length) {
      size++;
    } else {
      addParsed(buffer, offset, length);
    }
  }

  private void addParsed(char[] buffer, int offset, int length) {
    // A leading zero makes an id such as 007, which must keep its spelling.
    int value = length == 0 || length > 9 || (length > 1 && buffer[offset] == '0') ? NOT_PLAIN : 0;
    for (int at = offset; at < offset + length && value >= 0; at++) {
      int digit = buffer[at] - '0';
      value = digit < 0 || digit > 9 ? NOT_PLAIN : 10 * value + digit;
    }
    if (value >= 0) {
      append(value);
    } else {
      add(length == 0 ? "" : new String(buffer, offset, length));
    }
  }

  void add(String text) {
    append(NOT_PLAIN);
    if (texts.length < size) {
      texts = Arrays.copyOf(texts, plain.length);
    }
    texts[size - 1] = text;
  }

  /** Adds a workbook's number, whose point is a decimal point whatever the locale. */
  void addTyped(String number) {
    typed.set(size);
    add(number.toCharArray(), 0, number.length());
  }

  private void append(int value) {
    if (size == plain.length) {
      if (size >= MAX_CELLS) {
        throw error(
            "There are more than %d columns, the limit. Split the table.".formatted(MAX_CELLS));
      }
      plain = Arrays.copyOf(plain, Math.min(2 * size, MAX_CELLS));
    }
    plain[size++] = value;
  }

  /**
   * The first of the columns, from index {@code from} on, that is not a plain 0; else their number.
   */
  public int skipZeros(int[] columns, int from) {
    int at = from;
    while (at < columns.length && columns[at] < size && plain[columns[at]] == 0) {
      at++;
    }
    return at;
  }

  int plain(int column) {
    return column < size ? plain[column] : NOT_PLAIN;
  }

  boolean isTyped(int column) {
    return typed.get(column);
  }

  public long line() {
    return line;
  }

  /** The number of cells as written, including empty ones at the end. */
  public int size() {
    return size;
  }

  /** The number of cells up to the last that holds something. */
  public int width() {
    int width = size;
    while (width > 0 && isEmpty(width - 1)) {
      width--;
    }
    return width;
  }

  /** The number of cells that hold something. */
  public int filled() {
    int filled = 0;
    for (int column = 0; column < size; column++) {
      filled += isEmpty(column) ? 0 : 1;
    }
    return filled;
  }

  public String text(int column) {
    if (column >= size) {
      return "";
    }
    return plain[column] >= 0
        ? Integer.toString(plain[column])
        : FormulaGuard.remove(clean(texts[column]));
  }

  /** The cells up to {@link #width}. */
  public List<String> texts() {
    int width = width();
    List<String> cells = new ArrayList<>(width);
    for (int column = 0; column < width; column++) {
      cells.add(text(column));
    }
    return cells;
  }

  /** The number of spaces before a cell's text. */
  public int indent(int column) {
    return column >= size || plain[column] >= 0
        ? 0
        : texts[column].length() - texts[column].stripLeading().length();
  }

  public boolean isEmpty(int column) {
    return plain(column) < 0 && text(column).isEmpty();
  }

  /** Whether the cell is empty, or says that it has no value. */
  public boolean isMissing(int column) {
    if (plain(column) >= 0) {
      return false;
    }
    String text = text(column).toLowerCase(Locale.ROOT);
    return MISSING.contains(text)
        || ("mnru".indexOf(text.charAt(0)) >= 0
            && MISSING_PHRASE.matcher(Spaces.plain(text)).matches());
  }

  public boolean isNumber(int column) {
    return plain(column) >= 0 || Numbers.isNumber(text(column));
  }

  public boolean isComment() {
    return text(0).startsWith("#");
  }

  /** Runs a check of one cell, and adds the cell's place to its failure. */
  public <T> T at(int column, Supplier<T> check) {
    try {
      return check.get();
    } catch (InputException e) {
      throw error(column, String.valueOf(e.getMessage()));
    }
  }

  public InputException error(String message) {
    return new InputException("line %d: %s".formatted(line, message));
  }

  public InputException error(int column, String message) {
    return new InputException("line %d, column %d: %s".formatted(line, column + 1, message));
  }
}
