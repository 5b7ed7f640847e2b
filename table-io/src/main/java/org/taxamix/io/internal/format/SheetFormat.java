package org.taxamix.io.internal.format;

import java.io.IOException;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Sheet;

/** A format of cells under a header, whether they come as text or in a workbook. */
interface SheetFormat extends TableFormat {
  boolean recognises(Sheet sheet, FormatOptions options);

  ParsedTable read(Sheet sheet, FormatOptions options) throws IOException;

  @Override
  default boolean recognises(TableInput input) throws IOException {
    return input.hasCells() && recognises(input.sheet(), input.options());
  }

  @Override
  default ParsedTable read(TableInput input) throws IOException {
    return read(input.sheet(), input.options());
  }
}
