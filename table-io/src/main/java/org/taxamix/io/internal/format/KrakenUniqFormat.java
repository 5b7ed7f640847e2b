package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.internal.table.Sheet;

/** A KrakenUniq report: Kraken's tree under a header, with k-mer statistics and ranks in words. */
final class KrakenUniqFormat implements SheetFormat {
  @Override
  public List<String> names() {
    return List.of("krakenuniq");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return sheet.has("reads", "taxreads", "kmers", "taxid", "rank", "taxname");
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    String id = FileNames.sampleId(sheet.grid().source().name(), "krakenuniq");
    KrakenTree tree =
        new KrakenTree(
            "KrakenUniq report",
            sheet.grid(),
            options,
            List.of(new KrakenTree.Columns(id, sheet.column("reads"), sheet.column("taxreads"))));
    sheet.forEachWholeRow(
        row -> {
          if (row.text(sheet.column("taxid")).equals("0")) {
            tree.addUnclassified(row);
          } else {
            tree.add(row, sheet.column("taxname"), Rank.named(row.text(sheet.column("rank"))));
          }
        });
    return tree.finish();
  }
}
