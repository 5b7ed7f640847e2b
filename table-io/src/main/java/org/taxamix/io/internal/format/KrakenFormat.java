package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Rank;

/**
 * Reads a Kraken report: percentage, reads in the clade, reads of the taxon itself, optionally two
 * minimizer columns, rank code, taxid, and a name that is indented by its depth in the tree.
 */
final class KrakenFormat implements TableFormat {
  private static final int CLADE_READS = 1;
  private static final int OWN_READS = 2;
  private static final Pattern LETTERED = Pattern.compile("[URDKPCOFGS]\\d*|-");

  /** Some versions leave the letter out where the taxonomy has no principal rank yet. */
  private static final Pattern CODE = Pattern.compile(LETTERED + "|\\d{0,2}");

  @Override
  public List<String> names() {
    return List.of("kraken2", "kraken", "kraken2-6col", "kraken2-8col");
  }

  @Override
  public boolean recognises(TableInput input) throws IOException {
    if (!input.hasCells()) {
      return false;
    }
    List<Row> rows = input.grid().head().stream().filter(row -> !row.isComment()).toList();
    return rows.stream()
            .limit(2)
            .anyMatch(row -> isLine(row, CODE) && !row.isNumber(row.width() - 1))
        && rows.stream()
            .anyMatch(
                row ->
                    isLine(row, LETTERED)
                        || (isLine(row, CODE) && row.text(row.width() - 1).equals("root")));
  }

  private static boolean isLine(Row row, Pattern code) {
    int width = row.width();
    return (width == 6 || width == 8)
        && row.isNumber(0)
        && row.isNumber(CLADE_READS)
        && row.isNumber(width - 2)
        && code.matcher(row.text(width - 3)).matches();
  }

  @Override
  public ParsedTable read(TableInput input) throws IOException {
    Grid grid = input.grid();
    String id = FileNames.sampleId(grid.source().name());
    KrakenTree tree =
        new KrakenTree(
            "Kraken report",
            grid,
            input.options(),
            List.of(new KrakenTree.Columns(id, CLADE_READS, OWN_READS)));
    long firstLine = grid.head().get(0).line();
    grid.scan(
        row -> {
          if (isLine(row, CODE)) {
            add(tree, row, row.width() - 3, row.width() - 1);
          } else if (!row.isComment() && (row.line() > firstLine || row.isNumber(0))) {
            throw row.error(
                "This is not a line of a Kraken report. Check that the file was not cut off or edited.");
          }
          return true;
        });
    return tree.finish();
  }

  /** Adds a line whose rank is given as a code. */
  static void add(KrakenTree tree, Row row, int codeColumn, int nameColumn) throws IOException {
    if (row.text(codeColumn).equals("U")) {
      tree.addUnclassified(row);
    } else {
      tree.add(row, nameColumn, Rank.coded(row.text(codeColumn)));
    }
  }
}
