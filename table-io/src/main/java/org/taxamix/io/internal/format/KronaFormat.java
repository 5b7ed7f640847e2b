package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.taxamix.core.data.Spaces;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.NcbiPath;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.internal.table.Rank;

/**
 * Krona's text input, as kaiju2krona and kreport2krona write it. It has no header, and each line is
 * a taxon's own reads and then its path, a name a cell.
 */
final class KronaFormat implements TableFormat {
  private static final Pattern TOP =
      Pattern.compile("root|cellular organisms|Bacteria|Archaea|Eukaryota|Viruses|[dk]__[^;|]+");

  @Override
  public List<String> names() {
    return List.of("krona", "kaiju2krona");
  }

  @Override
  public boolean recognises(TableInput input) throws IOException {
    if (!input.hasCells()) {
      return false;
    }
    List<Row> head = input.grid().head();
    // A table with a column of domains has such lines too, under a header, but not from the root.
    boolean rooted =
        head.stream()
            .anyMatch(
                row ->
                    isLine(row)
                        && row.text(1).equals("root")
                        && NcbiPath.isOne(List.of(row.text(2))));
    return rooted
        || (head.stream().allMatch(KronaFormat::isLine)
            && head.stream().anyMatch(row -> TOP.matcher(row.text(1)).matches()));
  }

  private static boolean isLine(Row row) {
    return row.isNumber(0) && IntStream.range(1, row.width()).noneMatch(row::isNumber);
  }

  @Override
  public ParsedTable read(TableInput input) throws IOException {
    Grid grid = input.grid();
    ParsedTable parsed = new ParsedTable("Krona text", Trait.OWN_READS, Trait.MIXED_RANKS);
    String name = FileNames.sampleId(grid.source().name(), "(?:kaiju2)?krona");
    ParsedTable.Sample sample = parsed.addSample(FileNames.sampleId(name, "kaiju"));
    grid.scan(
        row -> {
          sample.add(
              row.at(1, () -> parsed.addFeature(feature(row))), grid.numbers().count(row, 0));
          return true;
        });
    return parsed;
  }

  private static Feature feature(Row row) {
    List<String> path = row.texts().stream().skip(1).map(Spaces::plain).toList();
    if (path.size() == 1 && path.get(0).equalsIgnoreCase("unclassified")) {
      return Feature.UNCLASSIFIED;
    }
    boolean full = !path.isEmpty() && path.get(0).equals("root");
    Lineage lineage = full ? NcbiPath.ranked(path, null) : Lineage.of(path);
    return lineage.levels().isEmpty()
        ? Feature.above(Rank.DOMAIN)
        : Feature.of(String.join(";", path), lineage);
  }
}
