package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.taxamix.io.internal.table.CountBlock;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.internal.table.Sheet;

/**
 * MGnify's taxonomy abundances of a study. Its #SampleID labels the header, which holds the runs,
 * and each row has the reads that were classified no further than its lineage.
 */
final class MgnifyFormat implements SheetFormat {
  private static final Pattern LINEAGE = Pattern.compile("sk__.*|Root(?:;.*)?");

  @Override
  public List<String> names() {
    return List.of("mgnify");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return options.asksFor(this)
        || (sheet.key(0).equals("sampleid")
            && 2
                    * sheet.firstRows().stream()
                        .filter(row -> LINEAGE.matcher(row.text(0)).matches())
                        .count()
                > sheet.firstRows().size()
            && sheet.firstRows().stream().anyMatch(row -> Lineage.isLineage(row.text(0))));
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    return CountBlock.headed(sheet, 0, WideFormat.sampleColumns(sheet, column -> column == 0))
        .readSamplesInColumns(
            new ParsedTable(
                "MGnify table, samples in columns",
                Trait.CHOSEN_TAXA,
                Trait.OWN_READS,
                Trait.MIXED_RANKS),
            row -> Feature.of(row.text(0), null));
  }
}
