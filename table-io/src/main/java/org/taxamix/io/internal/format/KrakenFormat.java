package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Rank;

/**
 * Reads a Kraken report: percentage, reads in the clade, reads of the taxon itself, optionally two
 * minimizer columns, rank code, taxid, and a name that is indented by its depth in the tree.
 */
final class KrakenFormat implements TableFormat {
  private record Ancestor(String name, int indent, @Nullable Rank rank) {}

  private static final int CLADE_READS = 1;
  private static final int OWN_READS = 2;
  private static final Pattern CODE = Pattern.compile("[URDKPCOFGS]\\d*|-");

  @Override
  public List<String> names() {
    return List.of("kraken2", "kraken", "kraken2-6col", "kraken2-8col");
  }

  @Override
  public boolean recognises(TableInput input) throws IOException {
    return input.hasCells()
        && input.grid().head().stream()
            .filter(row -> !row.isComment())
            .limit(2)
            .anyMatch(row -> isReportLine(row) && !row.isNumber(row.width() - 1));
  }

  private static boolean isReportLine(Row row) {
    int width = row.width();
    return (width == 6 || width == 8)
        && row.isNumber(0)
        && row.isNumber(CLADE_READS)
        && row.isNumber(width - 2)
        && CODE.matcher(row.text(width - 3)).matches();
  }

  @Override
  public ParsedTable read(TableInput input) throws IOException {
    Rank rank = input.options().rank();
    return new Reader(input.grid(), rank == null ? Rank.GENUS : rank).read();
  }

  private static final class Reader {
    private final Grid grid;
    private final Rank rank;
    private final ParsedTable parsed;
    private final ParsedTable.Sample sample;
    private final Deque<Ancestor> ancestors = new ArrayDeque<>();
    private final Set<String> names = new HashSet<>();
    private double classified;
    private double atRoot;
    private double atRank;

    Reader(Grid grid, Rank rank) {
      this.grid = grid;
      this.rank = rank;
      parsed = new ParsedTable("Kraken report at " + rank + " rank", ParsedTable.Trait.COLLAPSED);
      sample = parsed.addSample(FileNames.sampleId(grid.source().name()));
    }

    ParsedTable read() throws IOException {
      long firstLine = grid.head().get(0).line();
      grid.scan(
          row -> {
            if (isReportLine(row)) {
              add(row);
            } else if (!row.isComment() && (row.line() > firstLine || row.isNumber(0))) {
              throw row.error(
                  "This is not a line of a Kraken report. Check that the file was not cut off or edited.");
            }
            return true;
          });
      if (classified < atRoot) {
        grid.source()
            .note(
                "the lines hold %.0f of the %.0f classified reads; the report may be filtered or cut off"
                    .formatted(classified, atRoot));
      }
      double above = Math.max(classified, atRoot) - atRank;
      sample.add(parsed.addFeature(Feature.leftOut("with no " + rank)), Math.max(above, 0));
      return parsed;
    }

    private void add(Row row) throws IOException {
      int column = row.width() - 1;
      String code = row.text(column - 2);
      double reads = grid.numbers().count(row, CLADE_READS);
      if (code.equals("U")) {
        sample.add(parsed.addFeature(Feature.UNCLASSIFIED), reads);
        return;
      }
      classified += grid.numbers().count(row, OWN_READS);
      atRoot = Math.max(atRoot, reads);
      while (!ancestors.isEmpty() && ancestors.getLast().indent() >= row.indent(column)) {
        ancestors.removeLast();
      }
      // G1 is below a genus, and a taxonomy may even nest one genus in another.
      boolean counted = ancestors.stream().anyMatch(ancestor -> ancestor.rank() == rank);
      String name = row.text(column);
      ancestors.addLast(new Ancestor(name, row.indent(column), Rank.coded(code)));
      if (Rank.coded(code) == rank && !counted) {
        String unique = names.add(name) ? name : lineage();
        sample.add(row.at(column, () -> parsed.addFeature(Feature.of(unique, null))), reads);
        atRank += reads;
      }
    }

    /** Tells homonyms apart: Bacillus is also a stick insect. */
    private String lineage() {
      return ancestors.stream()
          .filter(ancestor -> ancestor.rank() != null)
          .map(Ancestor::name)
          .collect(Collectors.joining(";"));
    }
  }
}
