package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.table.CountBlock;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Sheet;

/**
 * mothur's tax.summary in its detailed form: the tree in depth-first order, each line with its
 * level. Every level counts all reads. The simple form is a wide table.
 */
final class MothurSummaryFormat implements SheetFormat {
  private static final Set<String> OWN_COLUMNS =
      Set.of("taxlevel", "rankid", "taxon", "daughterlevels", "total");

  @Override
  public List<String> names() {
    return List.of("mothur-summary", "tax.summary");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return sheet.has("taxlevel", "taxon", "daughterlevels", "total");
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    int taxon = sheet.column("taxon");
    int total = sheet.column("total");
    List<Integer> groups =
        IntStream.range(0, sheet.width())
            .filter(column -> !OWN_COLUMNS.contains(sheet.key(column)))
            .boxed()
            .toList();
    CountBlock block =
        groups.isEmpty()
            ? CountBlock.ofOneSample(sheet, taxon, total)
            : CountBlock.headed(sheet, taxon, groups);
    List<String> path = new ArrayList<>();
    return block.readSamplesInColumns(
        new ParsedTable("mothur taxonomy summary", ParsedTable.Trait.CUMULATIVE),
        row -> {
          // Not from rankID, whose 0.10 a spreadsheet turns into 0.1.
          String level = row.text(sheet.column("taxlevel"));
          if (!level.matches("\\d{1,2}") || Integer.parseInt(level) > path.size()) {
            throw new InputException(
                "The line does not follow its parent. Give the file in mothur's own order.");
          }
          path.subList(Integer.parseInt(level), path.size()).clear();
          path.add(row.text(taxon));
          return Feature.of(String.join(";", path), null);
        });
  }
}
