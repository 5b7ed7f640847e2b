package org.taxamix.io.internal.format;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Sheet;

/**
 * The output of KrakenTools' combine_kreports: Kraken's tree with an {@code _all} and an {@code
 * _lvl} column for each sample. Comments above the header give each sample's name and file.
 */
final class CombinedKrakenFormat implements TableFormat {
  private static final int FIRST_SAMPLE = 3;
  private static final String CLADE_SUFFIX = "(?i)[_ ]all$";

  @Override
  public List<String> names() {
    return List.of("kraken-combined", "combine-kreports");
  }

  @Override
  public boolean recognises(TableInput input) throws IOException {
    return input.hasCells() && header(input.grid()) != null;
  }

  /** It follows one comment for each sample, so it can lie beyond the first rows. */
  private static @Nullable Row header(Grid grid) throws IOException {
    List<Row> found = new ArrayList<>();
    grid.scan(
        row -> {
          if (Headings.key(row.text(1)).equals("totall")
              && row.text(FIRST_SAMPLE).matches(".+" + CLADE_SUFFIX)) {
            found.add(row);
          }
          return found.isEmpty() && row.isComment();
        });
    return found.isEmpty() ? null : found.get(0);
  }

  @Override
  public ParsedTable read(TableInput input) throws IOException {
    Grid grid = input.grid();
    Row header = requireNonNull(header(grid));
    Sheet sheet = new Sheet(grid, header);
    if (!sheet.has("lvltype", "name")) {
      throw header.error(
          "The header must end with lvl_type, taxid and name. Check that the file was not cut off or edited.");
    }
    List<String> headings = new ArrayList<>();
    for (int column = FIRST_SAMPLE; header.text(column).matches(".+" + CLADE_SUFFIX); column += 2) {
      headings.add(header.text(column).replaceFirst(CLADE_SUFFIX, ""));
    }
    List<String> ids = sampleIds(grid, header, headings);
    KrakenTree tree =
        new KrakenTree(
            "Combined Kraken reports",
            grid,
            input.options(),
            IntStream.range(0, ids.size())
                .mapToObj(
                    s ->
                        new KrakenTree.Columns(
                            ids.get(s), FIRST_SAMPLE + 2 * s, FIRST_SAMPLE + 2 * s + 1))
                .toList());
    sheet.forEachWholeRow(
        row -> KrakenFormat.add(tree, row, sheet.column("lvltype"), sheet.column("name")));
    return tree.finish();
  }

  /** The names that the user gave the tool; failing those, the names of the files. */
  private static List<String> sampleIds(Grid grid, Row header, List<String> headings)
      throws IOException {
    List<String> names = new ArrayList<>();
    List<String> files = new ArrayList<>();
    grid.scan(
        row -> {
          String[] nameAndFile = String.join("\t", row.texts()).split("\t", -1);
          if (row.line() < header.line() && nameAndFile.length == 2) {
            names.add(nameAndFile[0].substring(1));
            files.add(FileNames.sampleId(nameAndFile[1]));
          }
          return row.line() < header.line();
        });
    if (names.size() != headings.size()) {
      grid.source()
          .note("no comments name the samples, so they keep the headings of their columns");
      return headings;
    }
    boolean numbered =
        IntStream.range(0, names.size()).allMatch(s -> names.get(s).equals("S" + (s + 1)));
    return numbered && Set.copyOf(files).size() == files.size() ? files : names;
  }
}
