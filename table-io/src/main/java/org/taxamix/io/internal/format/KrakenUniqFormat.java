package org.taxamix.io.internal.format;

import java.util.List;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Sheet;

/** A KrakenUniq report, which is refused. */
final class KrakenUniqFormat implements SheetFormat {
  @Override
  public List<String> names() {
    return List.of();
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return sheet.column("taxreads") != Sheet.ABSENT && sheet.column("kmers") != Sheet.ABSENT;
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) {
    throw new InputException("This is a KrakenUniq report. Convert it with taxpasta standardise.");
  }
}
