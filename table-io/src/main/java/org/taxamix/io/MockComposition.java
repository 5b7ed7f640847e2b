package org.taxamix.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Names;

/** Reads what a mock community should hold. */
public final class MockComposition {
  private static final long MAX_BYTES = 4 << 20;
  private static final String LAYOUT =
      "Give two columns, taxon and share, or a count table of one sample.";

  private MockComposition() {}

  /**
   * Each taxon's amount, in any unit. The file has two columns, with or without a header, or is a
   * count table of one sample.
   *
   * @throws InputException naming the file, the place and the remedy
   */
  public static Map<String, Double> read(Path file) {
    return Source.read(file, MAX_BYTES, source -> read(new Sheet(Grid.of(source))));
  }

  private static Map<String, Double> read(Sheet sheet) throws IOException {
    List<Row> rows = new ArrayList<>();
    sheet.forEachRow(rows::add);
    Map<String, Double> amounts = new LinkedHashMap<>();
    if (rows.size() == 1 && sheet.width() > 2) {
      sheet.requireHeadings(rows.get(0));
      for (int column = 1; column < sheet.width(); column++) {
        amounts.merge(sheet.name(column), sheet.count(rows.get(0), column), Double::sum);
      }
    } else if (sheet.width() == 2) {
      if (sheet.header().isNumber(1)) {
        rows.add(0, sheet.header());
      }
      for (Row row : rows) {
        sheet.requireHeadings(row);
        amounts.merge(row.at(0, () -> Names.taxon(row.text(0))), sheet.count(row, 1), Double::sum);
      }
    } else {
      throw sheet
          .header()
          .error("A mock's composition cannot have " + sheet.width() + " columns. " + LAYOUT);
    }
    amounts.values().removeIf(amount -> amount == 0);
    amounts.keySet().removeIf(name -> Headings.SUMMARY.contains(Headings.key(name)));
    if (amounts.isEmpty()) {
      throw new InputException("No taxon has a share. " + LAYOUT);
    }
    return amounts;
  }
}
