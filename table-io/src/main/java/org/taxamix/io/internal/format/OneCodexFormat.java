package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.internal.table.Sheet;

/** One Codex's results: a line for each taxon of any rank, with its own reads and its clade's. */
final class OneCodexFormat implements SheetFormat {
  private static final Set<String> CLADE_READS =
      Set.of("readcountwchildren", "readcountwithchildren", "readswithchildren");
  private static final Set<String> OWN_READS = Set.of("readcount", "reads");
  private static final Set<String> NAME = Set.of("name", "taxname", "taxonname", "organismname");
  private static final Set<String> RANK = Set.of("rank", "taxrank");

  @Override
  public List<String> names() {
    return List.of("onecodex");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return sheet.column(CLADE_READS) != Sheet.ABSENT;
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    int name = sheet.column(NAME);
    int rank = sheet.column(RANK);
    if (name == Sheet.ABSENT || rank == Sheet.ABSENT) {
      throw sheet
          .header()
          .error(
              "These are One Codex results without names or ranks, so clades cannot be told from their members. Export each sample's full table, with the columns name and rank.");
    }
    OneRank clades = new OneRank("One Codex results", options, Trait.ESTIMATES);
    String id = FileNames.sampleId(sheet.grid().source().name(), "results");
    int samples = sheet.column(Headings.SAMPLE);
    int taxid = sheet.column(Headings.TAXON_NUMBER);
    int own = sheet.column(OWN_READS);
    int clade = sheet.column(CLADE_READS);
    sheet.forEachRow(
        row -> {
          sheet.requireHeadings(row);
          ParsedTable.Sample sample = clades.sample(row, samples, id);
          clades.addOwn(sample, own == Sheet.ABSENT ? 0 : sheet.count(row, own));
          clades.add(
              sample,
              Rank.named(row.text(rank)),
              sheet.count(row, clade),
              () -> row.at(name, () -> Feature.of(row.text(name), null)).withTaxid(row, taxid));
        });
    return clades.finish();
  }
}
