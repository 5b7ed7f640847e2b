package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.taxamix.io.internal.table.CountBlock;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.LineageColumns;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.internal.table.Sheet;

/** Emu's abundance table of one sample. Its combined table is a wide one. */
final class EmuFormat implements SheetFormat {
  private static final String READS = "estimatedcounts";
  private static final Set<String> UNCLASSIFIED =
      Set.of("unassigned", "unmapped", "mapped_filtered", "mapped_unclassified");

  @Override
  public List<String> names() {
    return List.of("emu", "emu-combined");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    boolean values =
        sheet.column(READS) != Sheet.ABSENT
            || (sheet.column("abundance") != Sheet.ABSENT && sheet.column("taxid") != Sheet.ABSENT);
    return values
        && sheet.column(Headings.SAMPLE) == Sheet.ABSENT
        && LineageColumns.of(sheet).exist();
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    int reads = sheet.column(READS);
    int id = Math.max(sheet.column("taxid"), 0);
    LineageColumns lineages = LineageColumns.of(sheet);
    return CountBlock.ofOneSample(
            sheet, id, reads == Sheet.ABSENT ? sheet.column("abundance") : reads)
        .readSamplesInColumns(
            new ParsedTable(
                "Emu table",
                Trait.BARE_NAMES,
                reads == Sheet.ABSENT ? Trait.PROPORTIONS : Trait.ESTIMATES),
            row ->
                UNCLASSIFIED.contains(row.text(id))
                    ? Feature.leftOut(row.text(id))
                    : WideFormat.namedByFinestRank(row, lineages));
  }
}
