package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.taxamix.io.internal.table.CountBlock;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Sheet;

/** The CSV of a QIIME 2 bar plot: a row for each sample, with its taxa and then its metadata. */
final class BarplotFormat implements SheetFormat {
  @Override
  public List<String> names() {
    return List.of("qiime2-barplot", "barplot");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return options.asksFor(this) || hasLayout(sheet);
  }

  private static boolean hasLayout(Sheet sheet) {
    return sheet.key(0).equals("index")
        && sheet.width() > 1
        && isTaxon(sheet.name(1))
        && IntStream.range(1, sheet.width())
            .anyMatch(column -> Lineage.isLineage(sheet.name(column)));
  }

  private static boolean isTaxon(String name) {
    return Lineage.isLineage(name)
        || Set.of("unassigned", "unclassified", "other").contains(name.toLowerCase(Locale.ROOT));
  }

  /** The sample metadata follow the taxa, and may be numbers. */
  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    int end = sheet.width();
    while (end > 1 && !(isTaxon(sheet.name(end - 1)) && sheet.hasNumbers(end - 1))) {
      end--;
    }
    WideFormat.noteLeftOut(sheet, IntStream.range(end, sheet.width()).boxed().toList());
    return CountBlock.headed(sheet, 0, IntStream.range(1, end).boxed().toList())
        .readSamplesInRows(
            new ParsedTable("QIIME 2 barplot table, samples in rows"), options.blocks());
  }
}
