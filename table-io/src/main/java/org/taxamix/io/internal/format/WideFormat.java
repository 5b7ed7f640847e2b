package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.CountBlock;
import org.taxamix.io.internal.table.DottedLineage;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.LineageColumns;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Names;

/**
 * Reads a table of samples by taxa, either way round: spreadsheets, classic BIOM, R and DADA2,
 * ampliseq, and the merged tables of Emu and MetaPhlAn.
 */
final class WideFormat implements SheetFormat {
  @Override
  public List<String> names() {
    return List.of("wide", "table");
  }

  /** Classic BIOM and Emu's combined table are wide tables. */
  @Override
  public boolean answersTo(String name) {
    return Set.of("wide", "biom", "emu").contains(name);
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return true;
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    return DottedLineage.restoreIn(new Reader(sheet).read(options), sheet::note);
  }

  /** Whether a column says something about each feature, and is no sample. */
  static boolean isDetail(String key) {
    return Headings.SUMMARY.contains(key)
        || Headings.FEATURE_DETAIL.contains(key)
        || Headings.TAXON_NUMBER.contains(key);
  }

  static Feature namedByFinestRank(Row row, LineageColumns lineages) {
    String name = row.text(lineages.finest());
    if (name.isEmpty()) {
      return new Feature(Feature.UNNAMED.name(), lineages.read(row), true, "");
    }
    return Feature.of(
        name, Lineage.isLineage(name) && name.contains(";") ? null : lineages.read(row));
  }

  /** The columns of a tool's table that are samples: not its own, nor totals or text. */
  static List<Integer> sampleColumns(Sheet sheet, IntPredicate own) {
    List<Integer> samples = new ArrayList<>();
    List<Integer> leftOut = new ArrayList<>();
    for (int column = 0; column < sheet.width(); column++) {
      if (!own.test(column)) {
        boolean other = sheet.describes(column) || Headings.SUMMARY.contains(sheet.key(column));
        (other ? leftOut : samples).add(column);
      }
    }
    noteLeftOut(sheet, leftOut);
    return samples;
  }

  static void noteLeftOut(Sheet sheet, List<Integer> columns) {
    if (!columns.isEmpty()) {
      List<String> names =
          columns.stream()
              .limit(20)
              .map(
                  column ->
                      sheet.name(column).isEmpty()
                          ? "column " + (column + 1)
                          : Names.quote(sheet.name(column)))
              .toList();
      sheet.note(
          "left out columns that are not counts (%d): %s"
              .formatted(columns.size(), String.join(", ", names)));
    }
  }

  private static final class Reader {
    private final Sheet sheet;
    private final LineageColumns lineages;
    private final int idColumn;
    private final int taxidColumn;
    private final List<Integer> leftOut = new ArrayList<>();

    Reader(Sheet sheet) {
      this.sheet = sheet;
      lineages = LineageColumns.of(sheet);
      idColumn = findIdColumn();
      taxidColumn = sheet.column(Headings.TAXON_NUMBER);
    }

    ParsedTable read(FormatOptions options) throws IOException {
      if (!lineages.exist() && !holdsNumbers()) {
        throw noCounts();
      }
      if (sheet.firstRows().isEmpty()) {
        throw sheet
            .header()
            .error("No rows follow the header. Check the step that wrote the file.");
      }
      List<Integer> columns = countColumns();
      requireHeader(columns);
      Orientation orientation =
          Orientation.of(
              sheet, idColumn, CountBlock.headed(sheet, idColumn, columns).names(), options);
      if (orientation.samplesInRows()) {
        int results = firstResult();
        IntPredicate describes =
            column ->
                column >= results
                    || isSimilarity(column)
                    || Headings.describesSample(sheet.key(column));
        for (int column = 0; column < sheet.width(); column++) {
          if (column != idColumn
              && !leftOut.contains(column)
              && (describes.test(column) || lineages.include(column))) {
            leftOut.add(column);
          }
        }
        columns.removeIf(describes::test);
      }
      if (columns.isEmpty()) {
        throw noCounts();
      }
      if (!orientation.samplesInRows()) {
        requireSamples(columns);
        if (sheet.firstRows().stream()
            .map(lineages::read)
            .allMatch(own -> own == null || own.levels().size() < 2)) {
          RankColumn.requireNoNesting(sheet, columns);
        }
      }
      noteLeftOut(sheet, leftOut);
      CountBlock matrix = CountBlock.headed(sheet, idColumn, columns);
      String description = sheet.grid().kind() + " table, " + orientation;
      if (orientation.samplesInRows()) {
        Consumer<ParsedTable> blocks = options.blocks();
        return matrix.readSamplesInRows(
            new ParsedTable(description, Trait.CHOSEN_TAXA),
            blocks == null
                ? null
                : block -> blocks.accept(DottedLineage.restoreIn(block, sheet::note)));
      }
      if (lineages.runUpwards()
          && (lineages.include(idColumn) || Headings.TAXON_NUMBER.contains(sheet.key(idColumn)))) {
        return matrix.readSamplesInColumns(
            new ParsedTable(description, Trait.BARE_NAMES, Trait.CHOSEN_TAXA),
            row -> namedByFinestRank(row, lineages));
      }
      return matrix.readSamplesInColumns(
          new ParsedTable(description, Trait.CHOSEN_TAXA), this::feature);
    }

    /** VALENCIA appends a similarity to each type, such as I-A_sim, and then its scores. */
    private boolean isSimilarity(int column) {
      return sheet.key(column).endsWith("sim") && sheet.name(column).matches("(?i).+[ _.]sim");
    }

    private int firstResult() {
      int depth = sheet.column("readcount");
      return IntStream.range(depth == Sheet.ABSENT ? sheet.width() : depth, sheet.width())
          .filter(this::isSimilarity)
          .findFirst()
          .orElse(sheet.width());
    }

    /** A header alone, or one row gone wrong, has an error of its own. */
    private boolean holdsNumbers() {
      return Headings.namesRows(sheet.key(idColumn))
          || IntStream.range(1, sheet.width()).anyMatch(sheet::hasNumbers);
    }

    private Feature feature(Row row) {
      Lineage lineage =
          idColumn == lineages.whole() && lineages.ranks().isEmpty() ? null : lineages.read(row);
      if (lineage != null && lineages.ranks().containsValue(idColumn)) {
        return Feature.of(lineage.downTo(Rank.STRAIN), lineage);
      }
      return Feature.of(row.text(idColumn), lineage).withTaxid(row, taxidColumn);
    }

    /**
     * The first column, unless that holds row numbers, counts or taxonomy and another holds ids.
     */
    private int findIdColumn() {
      String first = sheet.key(0);
      if (Headings.namesSamples(first) || Headings.FEATURE.contains(first)) {
        int samples = sheet.column(Headings.SAMPLE);
        return Headings.SAMPLE_IF_FIRST.contains(first) && samples != Sheet.ABSENT ? samples : 0;
      }
      boolean unnamed = Headings.NEUTRAL.contains(first);
      for (int column = 1; column < sheet.width() && !(unnamed && sheet.words(0) > 0); column++) {
        String key = sheet.key(column);
        boolean named = Headings.SAMPLE.contains(key) || Headings.FEATURE.contains(key);
        if (named && (sheet.words(column) > 0 || !Headings.namesTaxa(first))) {
          return column;
        }
      }
      if (sheet.words(0) == 0 && !Headings.namesTaxa(first)) {
        for (int column = 1; column < sheet.width(); column++) {
          boolean onlyNames =
              lineages.ranks().size() < 2 && lineages.include(column) && (column == 1 || !unnamed);
          if (sheet.words(column) > 0
              && (onlyNames || Headings.NEUTRAL.contains(sheet.key(column)))) {
            return column;
          }
        }
      }
      return 0;
    }

    private List<Integer> countColumns() {
      List<Integer> columns = new ArrayList<>();
      for (int column = 0; column < sheet.width(); column++) {
        if (column == idColumn || lineages.include(column)) {
          continue;
        }
        String key = sheet.key(column);
        boolean numbers = sheet.hasNumbers(column);
        boolean margin =
            column < idColumn ? numbersRows(column) : sheet.name(column).isEmpty() && !numbers;

        boolean described = sheet.describes(column) || (!numbers && Headings.describesSample(key));
        if (margin || described || isDetail(key)) {
          leftOut.add(column);
        } else {
          columns.add(column);
        }
      }
      if (columns.isEmpty()
          || (columns.size() == 1
              && lineages.exist()
              && sheet.key(columns.get(0)).equals("size"))) {
        throw noCounts();
      }
      return columns;
    }

    /** R and pandas give a column of row numbers such a heading when they save a table again. */
    private boolean numbersRows(int column) {
      return Headings.NEUTRAL.contains(sheet.key(column))
          || (column < 2
              && Set.of("V1", "...1", "X.1").contains(sheet.name(column))
              && !sheet.has("v2"));
    }

    /** A lone column may be headed "reads"; beside others, that marks one sample's statistics. */
    private void requireSamples(List<Integer> columns) {
      List<Integer> statistics =
          columns.stream()
              .filter(
                  column ->
                      Headings.namesStatistic(sheet.name(column))
                          || (columns.size() > 1 && Headings.namesReads(sheet.key(column))))
              .toList();
      if (!statistics.isEmpty()
          && !(columns.size() == 1 && Headings.SHARE.contains(sheet.key(columns.get(0))))) {
        throw sheet
            .header()
            .error(
                "The columns %s hold statistics, not samples. Keep only the names and one column of reads for each sample, headed by its id."
                    .formatted(
                        statistics.stream()
                            .limit(20)
                            .map(sheet::name)
                            .map(Names::quote)
                            .collect(Collectors.joining(", "))));
      }
    }

    /** Without this, a row of counts could pass for a header, or a column of them for ids. */
    private void requireHeader(List<Integer> columns) {
      String corner = sheet.key(idColumn);
      if (Headings.namesRows(corner) || Headings.NEUTRAL.contains(corner)) {
        return;
      }
      if (columns.stream().allMatch(column -> sheet.header().isNumber(sheet.headerCell(column)))) {
        throw sheet
            .header()
            .error(
                "The table seems to have no header. Add one; if these numbers are names, write sample_id or taxon in the first cell.");
      }
      if (sheet.words(idColumn) == 0 && sheet.hasNumbers(idColumn)) {
        throw sheet
            .header()
            .error(
                idColumn,
                "The column %s holds numbers, so the rows seem to have no names. Add a first column of ids, or head this one sample_id or taxon."
                    .formatted(Names.quote(sheet.name(idColumn))));
      }
    }

    private InputException noCounts() {
      if (sheet.name(0).startsWith("{")
          || sheet.firstRows().stream().limit(1).anyMatch(row -> row.text(0).startsWith("{"))) {
        return new InputException(
            "This looks like JSON with a comment or other text before it. Remove that text.");
      }
      return lineages.exist()
          ? TaxonomyFile.isNotATable()
          : sheet
              .header()
              .error(
                  "No column of counts was found, so this does not seem to be a count table. Give a table with a header, a column of names and columns of numbers; see --format for what is read.");
    }
  }
}
