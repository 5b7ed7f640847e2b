package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.CountBlock;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Names;

/**
 * mothur's compressed count table. After a sequence's name and total come pairs of a group's number
 * and its reads; a comment gives the numbers. The full form is a wide table. One that was made
 * without groups has only the totals.
 */
final class MothurCountFormat implements TableFormat {
  private static final int TOTAL = 1;
  private static final int FIRST_PAIR = 2;
  private static final Pattern PAIR = Pattern.compile("#?(\\d{1,9}),(.+)");

  @Override
  public List<String> names() {
    return List.of("mothur-count", "count_table");
  }

  /** Its pairs would pass for decimals in a wide table. */
  @Override
  public boolean answersTo(String name) {
    return Set.of("mothur-count", "mothur", "wide").contains(name);
  }

  @Override
  public boolean recognises(TableInput input) throws IOException {
    if (!input.hasCells()) {
      return false;
    }
    List<Row> head = input.grid().head();
    Row header = header(input.grid());
    boolean paired =
        header != null
            && head.get(head.size() - 1).line() > header.line()
            && head.stream()
                .filter(row -> row.line() > header.line())
                .allMatch(row -> row.text(FIRST_PAIR).matches("[1-9]\\d*,[1-9]\\d*"));
    return paired
        || (header != null && header.width() == FIRST_PAIR)
        || head.stream().anyMatch(row -> row.text(0).startsWith("#Compressed Format"));
  }

  /** The commas of the pairs could pass for the separator. */
  private static Grid grid(TableInput input) throws IOException {
    Grid grid = input.grid();
    for (char separator : new char[] {'\t', ';'}) {
      grid =
          header(grid) == null && input.isText() ? Grid.separated(input.source(), separator) : grid;
    }
    return grid;
  }

  private static @Nullable Row header(Grid grid) {
    return grid.head().stream()
        .filter(
            row ->
                Headings.key(row.text(0)).equals("representativesequence")
                    && Headings.key(row.text(TOTAL)).equals("total"))
        .findFirst()
        .orElse(null);
  }

  @Override
  public ParsedTable read(TableInput input) throws IOException {
    Grid grid = grid(input);
    Row header = header(grid);
    if (header == null) {
      throw new InputException(
          "A compressed count table needs a header that starts with Representative_Sequence and total. Give the file as mothur wrote it.");
    }
    if (header.width() == FIRST_PAIR) {
      String id = FileNames.sampleId(grid.source().name(), "count_table");
      return new CountBlock(new Sheet(grid, header), 0, List.of(TOTAL), List.of(id))
          .readSamplesInColumns(
              new ParsedTable("mothur count table without groups, as one sample"),
              row -> Feature.of(row.text(0), null));
    }
    ParsedTable parsed = new ParsedTable("mothur compressed count table");
    Map<String, ParsedTable.Sample> byNumber = groups(grid, header, parsed);
    grid.scan(
        row -> {
          if (row.line() > header.line()) {
            add(row, grid.numbers().count(row, TOTAL), byNumber, parsed);
          }
          return true;
        });
    return parsed;
  }

  private static Map<String, ParsedTable.Sample> groups(Grid grid, Row header, ParsedTable parsed) {
    Map<String, ParsedTable.Sample> byPosition = new HashMap<>();
    for (int column = FIRST_PAIR; column < header.width(); column++) {
      String id = header.text(column);
      byPosition.put(Integer.toString(column - 1), header.at(column, () -> parsed.addSample(id)));
    }
    Map<String, ParsedTable.Sample> byComment = new HashMap<>();
    grid.head().stream()
        .filter(row -> row.line() < header.line())
        .flatMap(row -> row.texts().stream())
        .flatMap(text -> Stream.of(text.split("\t", -1)))
        .map(PAIR::matcher)
        .filter(Matcher::matches)
        .forEach(pair -> byComment.put(pair.group(1), parsed.sample(pair.group(2))));
    if (parsed.samples().size() > byPosition.size()) {
      throw header.error(
          "The groups here are not those of the comment above. Give the file as mothur wrote it.");
    }
    return byComment.isEmpty() ? byPosition : byComment;
  }

  private static void add(
      Row row, double total, Map<String, ParsedTable.Sample> byNumber, ParsedTable parsed) {
    int feature = row.at(0, () -> parsed.addFeature(Feature.of(row.text(0), null)));
    double sum = 0;
    for (int column = FIRST_PAIR; column < row.width(); column++) {
      Matcher pair = PAIR.matcher(row.text(column));
      ParsedTable.Sample sample =
          pair.matches() && pair.group(2).matches("\\d{1,11}") ? byNumber.get(pair.group(1)) : null;
      if (sample == null) {
        throw row.error(
            column,
            "%s is not a known group's number, a comma and a count. Give the file as mothur wrote it."
                .formatted(Names.quote(row.text(column))));
      }
      sample.add(feature, Double.parseDouble(pair.group(2)));
      sum += Double.parseDouble(pair.group(2));
    }
    if (sum != total || row.isEmpty(TOTAL)) {
      throw row.error(
          TOTAL,
          "The groups' reads do not add up to this total. Check that the file was not cut off or edited.");
    }
  }
}
