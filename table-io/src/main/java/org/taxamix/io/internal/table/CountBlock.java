package org.taxamix.io.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.sample.Names;

/**
 * The block of counts in a sheet, once its layout is known.
 *
 * @param idColumn the column that names the rows
 * @param columns the columns that hold counts
 * @param names a sample id or feature name for each of those
 */
public record CountBlock(Sheet sheet, int idColumn, List<Integer> columns, List<String> names) {
  /** Count columns that are named by their headings. */
  public static CountBlock headed(Sheet sheet, int idColumn, List<Integer> columns) {
    List<String> names = new ArrayList<>();
    for (int column : columns) {
      names.add(sheet.name(column));
    }
    return new CountBlock(sheet, idColumn, columns, names);
  }

  /** One column of counts, for a sample that only the file's name identifies. */
  public static CountBlock ofOneSample(Sheet sheet, int idColumn, int column) {
    return new CountBlock(
        sheet,
        idColumn,
        List.of(column),
        List.of(FileNames.sampleId(sheet.grid().source().name())));
  }

  public ParsedTable readSamplesInColumns(ParsedTable parsed, Function<Row, Feature> featureOf)
      throws IOException {
    List<ParsedTable.Sample> samples = new ArrayList<>();
    for (int at = 0; at < columns.size(); at++) {
      String id = names.get(at);
      samples.add(sheet.header().at(sheet.headerCell(columns.get(at)), () -> parsed.addSample(id)));
    }
    int[] cells = cells();
    sheet.forEachRow(
        row -> {
          if (holdsCounts(row)) {
            int feature = row.at(idColumn, () -> parsed.addFeature(featureOf.apply(row)));
            for (int at = row.skipZeros(cells, 0);
                at < cells.length;
                at = row.skipZeros(cells, at + 1)) {
              samples.get(at).add(feature, sheet.count(row, cells[at]));
            }
          }
        });
    return parsed;
  }

  public ParsedTable readSamplesInRows(ParsedTable parsed, @Nullable Consumer<ParsedTable> blocks)
      throws IOException {
    for (int at = 0; at < columns.size(); at++) {
      String name = names.get(at);
      sheet
          .header()
          .at(sheet.headerCell(columns.get(at)), () -> parsed.addFeature(Feature.of(name, null)));
    }
    int[] cells = cells();
    sheet.forEachRow(
        row -> {
          if (holdsCounts(row)) {
            ParsedTable.Sample sample =
                row.at(idColumn, () -> parsed.addSample(row.text(idColumn)));
            for (int at = row.skipZeros(cells, 0);
                at < cells.length;
                at = row.skipZeros(cells, at + 1)) {
              sample.add(at, sheet.count(row, cells[at]));
            }
            parsed.offerBlock(blocks);
          }
        });
    return parsed;
  }

  private int[] cells() {
    int[] cells = new int[columns.size()];
    for (int at = 0; at < cells.length; at++) {
      cells[at] = columns.get(at);
    }
    return cells;
  }

  private boolean holdsCounts(Row row) {
    sheet.requireHeadings(row);
    String label = row.isEmpty(idColumn) ? row.text(0) : row.text(idColumn);
    if (label.regionMatches(true, 0, "total (", 0, 7)
        || (label.length() < 20 && Headings.SUMMARY.contains(Headings.key(label)))) {
      sheet.note(
          "left out the row %s on line %d, as a summary of the others"
              .formatted(Names.quote(label), row.line()));
      return false;
    }
    // A row that lacks its separators is no remark: it may be the stump of a cut-off file.
    boolean complete = row.size() >= sheet.width() || sheet.grid().omitsEmptyCells();
    if (label.indexOf(' ') > 0 && complete && row.filled() == 1) {
      sheet.note("left out remarks and other rows that hold only a name");
      return false;
    }
    return true;
  }
}
