package org.taxamix.io.internal.sheet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Names;
import org.taxamix.io.sample.SampleJson;

/**
 * A sample sheet's cells, before it is known which samples they are for.
 *
 * @param chosen the columns that the user named; {@link Sheet#ABSENT} for a fact that none has
 */
public record SheetRows(Sheet sheet, List<Row> rows, Map<Fact, Integer> chosen) {
  public static SheetRows read(Source source, Map<Fact, String> headings) throws IOException {
    Sheet sheet = IlluminaSections.samplesIn(Grid.of(source));
    ParsedTable.requireWithin(
        sheet.width() - 1L, SampleJson.MAX_METADATA_ENTRIES, "metadata columns");
    List<Row> rows = new ArrayList<>();
    sheet.forEachRow(
        row -> {
          ParsedTable.requireWithin(rows.size() + 1L, ParsedTable.MAX_SAMPLES, "samples");
          if (!row.isComment()) {
            sheet.requireHeadings(row);
            rows.add(row);
          }
        });
    if (rows.isEmpty()) {
      throw new InputException(
          "The sheet has no rows under its header. Check the step that wrote it.");
    }
    Map<Fact, Integer> chosen = new EnumMap<>(Fact.class);
    headings.forEach((fact, heading) -> chosen.put(fact, find(sheet, fact, heading)));
    return new SheetRows(sheet, rows, chosen);
  }

  private static int find(Sheet sheet, Fact fact, String heading) {
    if (heading.isEmpty()) {
      return Sheet.ABSENT;
    }
    int column = sheet.columnNamed(heading);
    if (column == Sheet.ABSENT) {
      throw sheet
          .header()
          .error(
              "There is no column %s. Give --column %s= one of %s."
                  .formatted(Names.quote(heading), fact, sheet.headings(0)));
    }
    return column;
  }

  /** How a message calls a column. */
  public String heading(int column) {
    if (column == Sheet.ABSENT) {
      return "no column";
    }
    return sheet.name(column).isEmpty()
        ? "column " + (column + 1)
        : Names.quote(sheet.name(column));
  }

  /** The cells of a column that say something. */
  Stream<String> values(int column) {
    return rows.stream()
        .filter(row -> !FactColumns.isUnknown(row, column))
        .map(row -> row.text(column));
  }
}
