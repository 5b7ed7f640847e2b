package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Rank;

/**
 * A CAMI profile: for each sample, lines that start with @, then a percentage for every taxon of
 * every rank.
 */
final class CamiFormat implements TableFormat {
  private static final String HEADER = "@@TAXID";
  private static final String SAMPLE = "@SampleID:";

  @Override
  public List<String> names() {
    return List.of("cami");
  }

  @Override
  public boolean recognises(TableInput input) throws IOException {
    return input.hasCells() && input.grid().head().stream().anyMatch(row -> starts(row, HEADER));
  }

  private static boolean starts(Row row, String tag) {
    return row.text(0).regionMatches(true, 0, tag, 0, tag.length());
  }

  @Override
  public ParsedTable read(TableInput input) throws IOException {
    Reader reader =
        new Reader(input.grid(), Objects.requireNonNullElse(input.options().rank(), Rank.GENUS));
    input.grid().scan(reader::visit);
    reader.endSample();
    return reader.parsed;
  }

  private static final class Reader {
    private final Grid grid;
    private final Rank rank;
    private final ParsedTable parsed;
    private final int above;
    private final Map<String, Double> sumsByRank = new HashMap<>();
    private String id = "";
    private List<String> headings = List.of();
    private ParsedTable.@Nullable Sample sample;
    private double atRank;

    Reader(Grid grid, Rank rank) {
      this.grid = grid;
      this.rank = rank;
      parsed =
          new ParsedTable(
              "CAMI profile at " + rank + " rank",
              ParsedTable.Trait.COLLAPSED,
              ParsedTable.Trait.PROPORTIONS);
      above = parsed.addFeature(Feature.above(rank));
    }

    boolean visit(Row row) throws IOException {
      if (starts(row, SAMPLE)) {
        id = row.text(0).substring(SAMPLE.length()).strip();
      } else if (starts(row, HEADER)) {
        endSample();
        headings = row.texts().stream().map(Headings::key).toList();
        if (!headings.containsAll(List.of("rank", "percentage"))) {
          throw row.error(
              "The header needs RANK and PERCENTAGE. Check that the file was not cut off or edited.");
        }
        sample =
            row.at(
                0,
                () ->
                    parsed.addSample(id.isEmpty() ? FileNames.sampleId(grid.source().name()) : id));
      } else if (!row.isComment() && !starts(row, "@")) {
        add(row);
      }
      return true;
    }

    private void add(Row row) throws IOException {
      ParsedTable.Sample current = sample;
      if (current == null || row.isEmpty(headings.indexOf("percentage"))) {
        throw row.error(
            "This is not a line of a CAMI profile. Check that the file was not cut off or edited.");
      }
      double percent = grid.numbers().count(row, headings.indexOf("percentage"));
      String stated = row.text(headings.indexOf("rank"));
      sumsByRank.merge(stated, percent, Double::sum);
      if (Rank.named(stated) == rank) {
        String path = headings.contains("taxpathsn") ? row.text(headings.indexOf("taxpathsn")) : "";
        String name = path.substring(path.lastIndexOf('|') + 1);
        current.add(
            row.at(0, () -> parsed.feature(name.isBlank() ? row.text(0) : name, null)), percent);
        atRank += percent;
      }
    }

    void endSample() {
      if (sample != null) {
        sample.add(
            above,
            Math.max(0, sumsByRank.values().stream().max(Double::compare).orElse(0.0) - atRank));
      }
      sumsByRank.clear();
      atRank = 0;
    }
  }
}
