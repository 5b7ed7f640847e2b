package org.taxamix.io.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.sample.Names;

/** A grid whose header has been found, below any titles and comments. */
public final class Sheet {
  public static final int ABSENT = -1;

  private static final Pattern ANNOTATION = Pattern.compile("(?i)#(?:sub)?class(?:[:_ ].*)?");

  /** Receives a row of data. */
  public interface RowVisitor {
    void visit(Row row) throws IOException;
  }

  private final Grid grid;
  private final Row header;
  private final boolean oneShort;
  private final List<String> names = new ArrayList<>();
  private final List<String> keys = new ArrayList<>();
  private final List<Row> firstRows = new ArrayList<>();

  public Sheet(Grid grid) {
    this(grid, findHeader(grid.head()));
    int titles = 0;
    for (Row row : grid.head()) {
      titles += row.line() < header.line() && !row.isComment() ? 1 : 0;
    }
    if (titles > 0) {
      note("left out %d title lines above the header on line %d".formatted(titles, header.line()));
    }
  }

  public Sheet(Grid grid, Row header) {
    this.grid = grid;
    this.header = header;
    for (Row row : grid.head()) {
      if (isData(row)) {
        firstRows.add(row);
      }
    }
    oneShort = isOneShort();
    if (oneShort) {
      names.add("");
    }
    names.addAll(header.texts());
    for (String name : names) {
      keys.add(Headings.key(name));
    }
  }

  /** The first row that is about as full as the table, unless one below is plainly it. */
  private static Row findHeader(List<Row> head) {
    int widest = 0;
    for (Row row : head) {
      widest = Math.max(widest, row.isComment() ? 0 : row.filled());
    }
    int first = 0;
    while (first < head.size() - 1 && !mayBeHeader(head, first, widest)) {
      first++;
    }
    Row header = head.get(first);
    List<String> keys = header.texts().stream().map(Headings::key).toList();
    boolean headsLongTable =
        keys.stream().anyMatch(Headings.SAMPLE::contains)
            && keys.stream().anyMatch(Headings.COUNT::contains);
    if (headsLongTable || Headings.namesRows(Headings.key(header.text(0)))) {
      return header;
    }
    for (int at = first + 1; at < Math.min(head.size(), first + 10); at++) {
      Row row = head.get(at);
      // A word that starts two rows, such as the label ASV, is a value.
      boolean recurs = head.stream().filter(other -> other.text(0).equals(row.text(0))).count() > 1;
      boolean named = Headings.namesRows(Headings.key(row.text(0))) && !row.isNumber(1);
      if (named
          && !recurs
          && !annotatesSamples(row)
          && row.filled() >= header.filled() + (header.isEmpty(0) ? 1 : 0)) {
        return row;
      }
    }
    return header;
  }

  /** A row under the header that says something of each sample, such as #CLASS. */
  private static boolean annotatesSamples(Row row) {
    return ANNOTATION.matcher(row.text(0)).matches();
  }

  private static boolean mayBeHeader(List<Row> head, int index, int widest) {
    Row row = head.get(index);
    Row next = head.get(index + 1);
    boolean full = 2 * row.filled() > widest;
    if (row.isComment()) {
      String key = Headings.key(row.text(0));
      boolean named = Headings.namesRows(key) || key.equals("id") || key.equals("name");
      return full
          && row.filled() > 1
          && (named || (row.width() == next.width() && !next.isComment() && next.isNumber(1)));
    }
    // One sample under a header that R wrote, or under an empty corner.
    return full
        || (widest == 2 && next.isNumber(1) && !Headings.namesRows(Headings.key(next.text(0))));
  }

  /** R's write.table gives the column of row names no heading, not even an empty one. */
  private boolean isOneShort() {
    int width = header.width();
    int longer = 0;
    boolean numbered = true;
    for (Row row : firstRows) {
      longer += row.width() == width + 1 ? 1 : 0;
      numbered &= row.isNumber(0) || row.text(0).equals(row.text(1));
    }
    if (2 * longer <= firstRows.size() || header.isEmpty(0)) {
      return false;
    }
    String corner = Headings.key(header.text(0));
    if (Rank.named(corner) != null) {
      return !firstRows.get(0).isNumber(1);
    }
    if (Headings.namesRows(corner) || Headings.NEUTRAL.contains(corner)) {
      return numbered && !firstRows.get(0).isNumber(1);
    }
    return header.size() == width && !grid.omitsEmptyCells();
  }

  /** A line that starts with # is a comment unless it has the cells of a row: ids may too. */
  private boolean isData(Row row) {
    return row.line() > header.line()
        && !(row.isComment()
            && (row.text(0).startsWith("#q2:")
                || annotatesSamples(row)
                || row.text(0).equals("#SampleID")
                || row.filled() == 1
                || 2 * row.size() <= header.width()));
  }

  public Grid grid() {
    return grid;
  }

  public Row header() {
    return header;
  }

  public int width() {
    return names.size();
  }

  public String name(int column) {
    return names.get(column);
  }

  /** The heading as {@link Headings#key} gives it; empty past the last column. */
  public String key(int column) {
    return column < keys.size() ? keys.get(column) : "";
  }

  /** Where a column's heading is in the header row. */
  public int headerCell(int column) {
    return oneShort ? column - 1 : column;
  }

  public int column(String key) {
    return keys.indexOf(key);
  }

  /** The column that a user means: the one spelt so, or else in another case or punctuation. */
  public int columnNamed(String heading) {
    int exact = names.indexOf(heading);
    return exact != ABSENT || Headings.key(heading).isEmpty()
        ? exact
        : column(Headings.key(heading));
  }

  /** The first headings from a column on, for a message. */
  public String headings(int from) {
    return names.stream().limit(30).skip(from).map(Names::quote).collect(Collectors.joining(", "));
  }

  /** Whether every one of these heads a column. */
  public boolean has(String... wanted) {
    return keys.containsAll(List.of(wanted));
  }

  /** The first column with one of the headings, or {@link #ABSENT}. */
  public int column(Set<String> headings) {
    for (int column = 0; column < keys.size(); column++) {
      if (headings.contains(keys.get(column))) {
        return column;
      }
    }
    return ABSENT;
  }

  /** Some rows from the top, from which to tell what a column holds. */
  public List<Row> firstRows() {
    return firstRows;
  }

  public boolean hasNumbers(int column) {
    for (Row row : firstRows) {
      if (row.isNumber(column)) {
        return true;
      }
    }
    return false;
  }

  /** The number of first rows that have words in the column. */
  public int words(int column) {
    int words = 0;
    for (Row row : firstRows) {
      words += row.isNumber(column) || row.isMissing(column) ? 0 : 1;
    }
    return words;
  }

  /**
   * Whether a column holds descriptions. A single word, or cells such as {@code <5}, are more
   * likely counts gone wrong, and must be refused as such.
   */
  public boolean describes(int column) {
    int descriptions = 0;
    for (Row row : firstRows) {
      if (row.isNumber(column)) {
        return false;
      }
      String text = row.text(column);
      descriptions +=
          row.isMissing(column) || "<>#=".indexOf(text.charAt(0)) >= 0 || text.endsWith("%")
              ? 0
              : 1;
    }
    return descriptions > 1;
  }

  public double count(Row row, int column) throws IOException {
    if (column >= row.size() && !grid.omitsEmptyCells()) {
      throw row.error(
          "The row has %d cells and the header %d. Complete or remove the row, and check that the file was not cut off."
              .formatted(row.size(), width()));
    }
    return grid.numbers().count(row, column);
  }

  /** Refuses a row with values that have no heading, since its cells may have slipped. */
  public void requireHeadings(Row row) {
    if (row.width() > width()) {
      throw row.error(
          row.width() - 1,
          "The header has no name for this column. Add the missing heading, or quote cells that hold the separator.");
    }
  }

  public void note(String note) {
    grid.source().note(note);
  }

  public void forEachRow(RowVisitor visitor) throws IOException {
    grid.scan(
        row -> {
          if (isData(row)) {
            visitor.visit(row);
          } else if (row.line() > header.line() && !row.text(0).startsWith("#q2:")) {
            note("left out comment lines, which start with #");
          }
          return true;
        });
  }

  /** The same for a tool's own table, in which a row without its last cell was cut off. */
  public void forEachWholeRow(RowVisitor visitor) throws IOException {
    forEachRow(
        row -> {
          requireHeadings(row);
          if (row.width() < width()) {
            throw row.error(
                "The row has %d cells and the header %d. Check that the file was not cut off or edited."
                    .formatted(row.width(), width()));
          }
          visitor.visit(row);
        });
  }
}
