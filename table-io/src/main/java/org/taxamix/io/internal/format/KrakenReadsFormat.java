package org.taxamix.io.internal.format;

import java.util.List;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Sheet;

/** Kraken's output of one line a read, which is refused. */
final class KrakenReadsFormat implements SheetFormat {
  @Override
  public List<String> names() {
    return List.of();
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return sheet.width() == 5
        && !sheet.firstRows().isEmpty()
        && sheet.grid().head().stream()
            .allMatch(row -> row.text(0).equals("C") || row.text(0).equals("U"));
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) {
    throw new InputException(
        "This is Kraken's output of one line a read. Give the file that --report writes.");
  }
}
