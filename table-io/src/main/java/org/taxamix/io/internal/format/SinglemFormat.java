package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.internal.table.Sheet;

/**
 * SingleM's taxonomic profile: a line for each sample and taxon, with the genome coverage that is
 * the taxon's own. Its OTU table, which counts each organism once for every marker, is refused.
 */
final class SinglemFormat implements SheetFormat {
  @Override
  public List<String> names() {
    return List.of("singlem");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return sheet.has("sample", "coverage", "taxonomy")
        && sheet.column(Headings.COUNT) == Sheet.ABSENT;
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    if (sheet.has("gene")) {
      throw sheet
          .header()
          .error(
              "This is SingleM's OTU table, which lists an organism once for each marker gene. Give the taxonomic profile that singlem pipe -p writes, with --depth.");
    }
    int taxonomy = sheet.column("taxonomy");
    return new LongFormat.Reader(sheet, sheet.column("sample"), taxonomy, sheet.column("coverage"))
        .read(
            new ParsedTable(
                "SingleM profile", Trait.PROPORTIONS, Trait.OWN_READS, Trait.MIXED_RANKS),
            Function.identity(),
            row ->
                row.text(taxonomy).equals("Root")
                    ? Feature.UNCLASSIFIED
                    : Feature.of(row.text(taxonomy), null));
  }
}
