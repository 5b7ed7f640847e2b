package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.table.CountBlock;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Sheet;

/** Centrifuge's own report: one sample, with a line of statistics for each taxon. */
final class CentrifugeFormat implements SheetFormat {
  @Override
  public List<String> names() {
    return List.of("centrifuge");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return sheet.has("name", "taxid", "genomesize", "numreads", "numuniquereads");
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    if (options.rank() != null || options.givesDepth()) {
      throw new InputException(
          "A Centrifuge report holds reads of mixed ranks and no lineages, so --rank and --depth do not apply. Leave them out, or give the output of centrifuge-kreport.");
    }
    int reads = sheet.column("numreads");
    double[] shared = {0};
    sheet.forEachRow(
        row ->
            shared[0] +=
                sheet.count(row, reads) - sheet.count(row, sheet.column("numuniquereads")));
    sheet.note(
        "took numReads, which counts a read once for each taxon that it hits, as in %d of these; centrifuge-kreport counts each once"
            .formatted(Math.round(shared[0])));
    int name = sheet.column("name");
    String id = FileNames.sampleId(sheet.grid().source().name(), "centrifuge");
    return new CountBlock(sheet, name, List.of(reads), List.of(id))
        .readSamplesInColumns(
            new ParsedTable("Centrifuge report", ParsedTable.Trait.ESTIMATES),
            row -> Feature.of(row.text(name), null).withTaxid(row, sheet.column("taxid")));
  }
}
