package org.taxamix.io.internal.format;

import java.util.List;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Sheet;

/** mothur's tax.summary, which is refused. */
final class MothurSummaryFormat implements SheetFormat {
  @Override
  public List<String> names() {
    return List.of();
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return sheet.column("daughterlevels") != Sheet.ABSENT;
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) {
    throw new InputException(
        "This mothur summary counts each read at every rank. Give the .shared file, with --taxonomy.");
  }
}
