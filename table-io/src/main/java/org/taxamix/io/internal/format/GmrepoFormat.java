package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Names;

/**
 * GMrepo's relative abundances: a line for each sample and NCBI taxon id, once for genera and once
 * for species.
 */
final class GmrepoFormat implements SheetFormat {
  private static final Set<String> SAMPLE = Set.of("loadeduid", "runid", "accessionid");

  @Override
  public List<String> names() {
    return List.of("gmrepo");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return sheet.has("ncbitaxonid", "taxonranklevel", "relativeabundance");
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    OneRank clades = new OneRank("GMrepo table", options, Trait.PROPORTIONS);
    String id = FileNames.sampleId(sheet.grid().source().name());
    int sample = sheet.column(sheet.column(SAMPLE) == Sheet.ABSENT ? Headings.SAMPLE : SAMPLE);
    int taxid = sheet.column("ncbitaxonid");
    int rank = sheet.column("taxonranklevel");
    int share = sheet.column("relativeabundance");
    int name = sheet.has("scientificname") ? sheet.column("scientificname") : taxid;
    if (name == taxid) {
      sheet.note("the taxa are NCBI's ids; to meet other tables they need names, from --aliases");
    }
    sheet.forEachWholeRow(
        row ->
            clades.add(
                clades.sample(row, sample, id),
                rank(row, rank),
                sheet.count(row, share),
                () ->
                    row.text(taxid).equals("-1")
                        ? Feature.UNCLASSIFIED
                        : row.at(name, () -> Feature.of(row.text(name), null))
                            .withTaxid(row, taxid)));
    return clades.finish();
  }

  private static Rank rank(Row row, int column) {
    Rank rank = Rank.named(row.text(column));
    if (rank == null) {
      throw row.error(
          column,
          "%s is not a rank. In GMrepo's table it is genus or species."
              .formatted(Names.quote(row.text(column))));
    }
    return rank;
  }
}
