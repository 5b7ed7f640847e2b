package org.taxamix.io.internal.grid;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.taxamix.core.data.InputException;

/** The rows of a delimited text or a worksheet, without the blank ones. */
public final class Grid {
  /** Receives a row, and answers whether it wants the next. */
  @FunctionalInterface
  public interface Visitor {
    boolean visit(Row row) throws IOException;
  }

  /** Gives rows to the visitor, from the top. */
  interface Rows {
    void scan(Visitor visitor) throws IOException;
  }

  private static final int HEAD_ROWS = 60;
  private static final int HEAD_CELLS = 4 * Row.MAX_CELLS;

  private final Source source;
  private final String kind;
  private final Rows rows;
  private final char separator;
  private final Numbers numbers;
  private final List<Row> head = new ArrayList<>();

  private Grid(Source source, String kind, Rows rows, char separator) throws IOException {
    this.source = source;
    this.kind = kind;
    this.rows = rows;
    this.separator = separator;
    numbers = new Numbers(source, rows, separator == ';');
    int[] cells = {0};
    scan(row -> head.add(row) && head.size() < HEAD_ROWS && (cells[0] += row.size()) < HEAD_CELLS);
    if (head.isEmpty()) {
      throw new InputException("The file is empty. Check the step that wrote it.");
    }
  }

  public static Grid of(Source source) throws IOException {
    return switch (source.kind()) {
      case HDF5 -> throw new InputException("This is an HDF5 file. Give TSV, CSV or xlsx here.");
      case ZIP -> of(source, Archive.of(source));
      case TEXT -> separated(source, Separators.detect(source));
    };
  }

  public static Grid of(Source source, Archive workbook) throws IOException {
    return new Grid(source, "xlsx", WorkbookRows.of(source, workbook), '\0');
  }

  public static Grid separated(Source source, char separator) throws IOException {
    String kind = separator == '\t' ? "TSV" : separator == ' ' ? "space-separated" : "CSV";
    return new Grid(source, kind, new DelimitedRows(source, separator), separator);
  }

  /** The rows on the lines between these two, of which there must be some. */
  public Grid between(long above, long below) throws IOException {
    Rows part =
        visitor ->
            rows.scan(row -> row.line() <= above || (row.line() < below && visitor.visit(row)));
    return new Grid(source, kind, part, separator);
  }

  public Source source() {
    return source;
  }

  /** TSV, CSV or xlsx, for messages. */
  public String kind() {
    return kind;
  }

  /** Whether a short row is normal, as in a worksheet, and not the sign of a cut-off file. */
  public boolean omitsEmptyCells() {
    return separator == 0;
  }

  /** The first rows, from which to recognise the layout. Never empty. */
  public List<Row> head() {
    return head;
  }

  public Numbers numbers() {
    return numbers;
  }

  /** Gives rows to the visitor, from the top, until it answers false. */
  public void scan(Visitor visitor) throws IOException {
    rows.scan(row -> row.width() == 0 || visitor.visit(row));
  }
}
