package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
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
        new Reader(input.grid(), new OneRank("CAMI profile", input.options(), Trait.PROPORTIONS));
    input.grid().scan(reader::visit);
    return reader.clades.finish();
  }

  private static final class Reader {
    private final Grid grid;
    private final OneRank clades;
    private String id = "";
    private List<String> headings = List.of();
    private ParsedTable.@Nullable Sample sample;

    Reader(Grid grid, OneRank clades) {
      this.grid = grid;
      this.clades = clades;
    }

    boolean visit(Row row) throws IOException {
      if (starts(row, SAMPLE)) {
        id = row.text(0).substring(SAMPLE.length()).strip();
      } else if (starts(row, HEADER)) {
        headings = row.texts().stream().map(Headings::key).toList();
        if (!headings.containsAll(List.of("rank", "percentage"))) {
          throw row.error(
              "The header needs RANK and PERCENTAGE. Check that the file was not cut off or edited.");
        }
        sample =
            row.at(
                0,
                () ->
                    clades
                        .parsed()
                        .addSample(id.isEmpty() ? FileNames.sampleId(grid.source().name()) : id));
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
      clades.add(
          current,
          Rank.named(row.text(headings.indexOf("rank"))),
          grid.numbers().count(row, headings.indexOf("percentage")),
          () -> row.at(0, () -> feature(row)));
    }

    /** A lineage that lacks the rank has a gap there, in its names and in its ids. */
    private Feature feature(Row row) {
      String name = lastOf(row, "taxpathsn");
      boolean gap = row.isMissing(0) || cell(row, "taxpath").endsWith("|");
      return name.isEmpty() && gap
          ? clades.unnamed()
          : Feature.of(name.isEmpty() ? row.text(0) : name, null).withTaxid(row, 0);
    }

    private String lastOf(Row row, String heading) {
      String path = cell(row, heading);
      return path.substring(path.lastIndexOf('|') + 1).strip();
    }

    private String cell(Row row, String heading) {
      return headings.contains(heading) ? row.text(headings.indexOf(heading)) : "";
    }
  }
}
