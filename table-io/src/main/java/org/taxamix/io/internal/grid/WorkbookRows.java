package org.taxamix.io.internal.grid;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/** Rows of one sheet of an xlsx workbook. */
record WorkbookRows(Archive archive, int sheet) implements Grid.Rows {
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^\\]]*\\]|\\\\.");
  private static final Pattern DATE_FORMAT = Pattern.compile("[dDyY]");
  private static final Pattern ZERO_PADDED = Pattern.compile("0{2,20}");

  /** Picks the first visible sheet that holds a table: a cover sheet may come before it. */
  static WorkbookRows of(Source source, Archive archive) throws IOException {
    if (archive.members().stream().noneMatch(name -> name.startsWith("xl/"))) {
      throw new InputException(
          "This zip archive is neither an xlsx workbook nor a QIIME 2 artifact. Unpack it, or save it as xlsx.");
    }
    List<Sheet> sheets;
    try (ReadableWorkbook workbook = open(archive)) {
      sheets =
          workbook
              .getSheets()
              .filter(
                  each ->
                      each.getVisibility() != SheetVisibility.HIDDEN
                          && each.getVisibility() != SheetVisibility.VERY_HIDDEN)
              .toList();
    } catch (RuntimeException e) {
      throw damaged(e);
    }
    if (sheets.isEmpty()) {
      throw new InputException("The workbook has no visible sheet. Unhide the one with the table.");
    }
    Sheet best = sheets.get(0);
    if (sheets.size() > 1) {
      int bestScore = 0;
      for (Sheet each : sheets) {
        int score = new WorkbookRows(archive, each.getIndex()).likenessToTable();
        if (score > bestScore) {
          best = each;
          bestScore = score;
        }
      }
      source.note(
          "read sheet %s and left out %d more; save another sheet by itself to read it"
              .formatted(Names.quote(best.getName()), sheets.size() - 1));
    }
    return new WorkbookRows(archive, best.getIndex());
  }

  /** From 0 for no table, through 1 for text in columns, to 3 for several rows of numbers. */
  private int likenessToTable() throws IOException {
    int[] rows = {0, 0};
    scan(
        row -> {
          int numbers = 0;
          for (int column = 1; column < row.size(); column++) {
            numbers += row.isNumber(column) ? 1 : 0;
          }
          rows[0] += row.filled() > 1 ? 1 : 0;
          rows[1] += Math.min(numbers, 2);
          return row.line() < 100;
        });
    return rows[0] < 2 ? 0 : 1 + Math.min(2, (rows[1] + 1) / 2);
  }

  @Override
  public void scan(Grid.Visitor visitor) throws IOException {
    // The library reports damage with any runtime exception; the visitor's must pass unchanged.
    boolean visiting = false;
    try (ReadableWorkbook workbook = open(archive);
        Stream<org.dhatim.fastexcel.reader.Row> rows =
            workbook.getSheet(sheet).orElseThrow().openStream()) {
      for (Iterator<org.dhatim.fastexcel.reader.Row> each = rows.iterator(); each.hasNext(); ) {
        org.dhatim.fastexcel.reader.Row cells = each.next();
        Row row = new Row(cells.getRowNum(), cells.getCellCount());
        cells.forEach(cell -> add(row, cell));
        visiting = true;
        if (!visitor.visit(row)) {
          return;
        }
        visiting = false;
      }
    } catch (IOException | RuntimeException e) {
      if (visiting) {
        throw e;
      }
      throw damaged(e);
    }
  }

  private static void add(Row row, @Nullable Cell cell) {
    if (cell == null) {
      row.add("");
    } else if (cell.getValue() instanceof BigDecimal number) {
      addNumber(row, cell, number);
    } else if (cell.getType() == CellType.FORMULA && cell.getValue() == null) {
      // Never calculated, so it has no value; as text it cannot pass for an empty cell.
      row.add("=" + cell.getFormula());
    } else if (cell.getType() == CellType.ERROR) {
      row.add(String.valueOf(cell.getRawValue()));
    } else {
      row.add(cell.getText());
    }
  }

  private static void addNumber(Row row, Cell cell, BigDecimal number) {
    String format = cell.getDataFormatString() == null ? "" : cell.getDataFormatString();
    String text =
        Math.abs(number.scale()) > 30
            ? number.toString()
            : number.stripTrailingZeros().toPlainString();
    if (format.isEmpty() || format.equalsIgnoreCase("General")) {
      row.addTyped(text);
    } else if (cell.getType() == CellType.NUMBER
        && DATE_FORMAT.matcher(LITERALS.matcher(format).replaceAll("")).find()) {
      row.add(cell.asDate().toString().replace("T00:00", ""));
    } else if (ZERO_PADDED.matcher(format).matches() && number.signum() >= 0) {
      row.addTyped("0".repeat(Math.max(0, format.length() - text.length())) + text);
    } else {
      row.addTyped(text);
    }
  }

  private static ReadableWorkbook open(Archive archive) {
    try {
      return new ReadableWorkbook(
          new ByteArrayInputStream(archive.content()), new ReadingOptions(true, true));
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  private static InputException damaged(Exception cause) {
    return new InputException(
        "The workbook is damaged. Save it again, or export it as CSV.", cause);
  }
}
