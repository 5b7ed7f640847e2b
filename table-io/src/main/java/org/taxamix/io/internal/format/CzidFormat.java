package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.internal.table.Sheet;

/**
 * CZ ID's taxon report: a line for each genus and each of its species. The reads are those that
 * were aligned to the nucleotide database.
 */
final class CzidFormat implements SheetFormat {
  private static final Map<String, Rank> LEVELS = Map.of("1", Rank.SPECIES, "2", Rank.GENUS);

  @Override
  public List<String> names() {
    return List.of("czid", "idseq");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return sheet.has("taxid", "taxlevel", "name", "ntcount");
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    OneRank clades = new OneRank("CZ ID report (nt_count)", options, Trait.ESTIMATES);
    String id = FileNames.sampleId(sheet.grid().source().name(), "taxon");
    int sample = sheet.column(Headings.SAMPLE);
    int taxid = sheet.column("taxid");
    int level = sheet.column("taxlevel");
    int name = sheet.column("name");
    int reads = sheet.column("ntcount");
    sheet.forEachRow(
        row -> {
          sheet.requireHeadings(row);
          Rank rank = LEVELS.get(row.text(level).replaceFirst("[.,]0+$", ""));
          if (rank == null) {
            throw row.error(
                level,
                "In a CZ ID report tax_level is 1 or 2. Give the file as it was downloaded.");
          }
          // A negative id stands for reads that have no taxon of the rank.
          clades.add(
              clades.sample(row, sample, id),
              rank,
              sheet.count(row, reads),
              () ->
                  row.text(taxid).startsWith("-")
                      ? clades.unnamed()
                      : row.at(name, () -> Feature.of(row.text(name), null)).withTaxid(row, taxid));
        });
    return clades.finish();
  }
}
