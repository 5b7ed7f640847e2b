package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.CountBlock;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.internal.table.Sheet;

/**
 * Reads MetaPhlAn profiles, single or merged, and the reports that Kraken writes in their style.
 * Every rank has its rows; those of one are picked later.
 */
final class MetaphlanFormat implements TableFormat {
  private static final Set<String> UNCLASSIFIED = Set.of("unclassified", "unknown");
  private static final Set<String> DEFAULT_IDS =
      Set.of("", "Metaphlan_Analysis", "Metaphlan2_Analysis");

  @Override
  public List<String> names() {
    return List.of("metaphlan", "metaphlan-read-stats", "metaphlan-merged");
  }

  @Override
  public boolean recognises(TableInput input) throws IOException {
    return input.hasCells() && (header(input.grid()) != null || isBareReport(input.grid()));
  }

  /** The row before the data that starts with clade_name, or with what versions 1 and 2 wrote. */
  private static @Nullable Row header(Grid grid) {
    Row header = null;
    boolean versionTwo =
        holdsNothing(grid.head())
            || grid.head().stream()
                .anyMatch(
                    row ->
                        row.text(0).startsWith("|p__", row.text(0).indexOf('|'))
                            || (!row.isEmpty(1) && DEFAULT_IDS.contains(row.text(1))));
    for (Row row : grid.head()) {
      String key = Headings.key(row.text(0));
      // A merged table keeps each profile's #SampleID beside its own ID row.
      if (key.equals("cladename")
          || (versionTwo && (key.equals("id") || (header == null && key.equals("sampleid"))))) {
        header = row;
      }
    }
    return header;
  }

  /** With no lineage to show the format, only its one line of 100% does. */
  private static boolean holdsNothing(List<Row> head) {
    Row last = head.get(head.size() - 1);
    return UNCLASSIFIED.contains(Headings.key(last.text(0)))
        && last.width() > 1
        && last.texts().stream().skip(1).allMatch(cell -> cell.matches("100(?:[.,]0+)?"))
        && head.subList(0, head.size() - 1).stream()
            .allMatch(row -> row.isComment() || row.text(0).equals("ID"));
  }

  /** It starts at the domain, or lower where the database has none. */
  private static boolean isBareReport(Grid grid) {
    Row first = grid.head().get(0);
    return first.width() == 2
        && first.isNumber(1)
        && first.text(0).startsWith("__", 1)
        && grid.head().stream().anyMatch(row -> row.text(0).contains("|"));
  }

  @Override
  public ParsedTable read(TableInput input) throws IOException {
    Grid grid = input.grid();
    Row header = header(grid);
    if (header == null) {
      return bareReport(grid);
    }
    Sheet sheet = new Sheet(grid, header);
    int reads = sheet.column("estimatednumberofreadsfromtheclade");
    int shares =
        header.width() <= 2 && DEFAULT_IDS.contains(header.text(1))
            ? 1
            : sheet.column("relativeabundance");
    if (reads == Sheet.ABSENT && shares == Sheet.ABSENT) {
      List<Integer> samples =
          IntStream.range(1, sheet.width())
              .filter(column -> !Headings.TAXON_NUMBER.contains(sheet.key(column)))
              .boxed()
              .toList();
      return CountBlock.headed(sheet, 0, samples)
          .readSamplesInColumns(
              new ParsedTable("MetaPhlAn table, samples in columns", Trait.CUMULATIVE),
              MetaphlanFormat::feature);
    }
    grid.numbers().readDashAsZero();
    return new CountBlock(
            sheet, 0, List.of(reads == Sheet.ABSENT ? shares : reads), List.of(sampleId(grid)))
        .readSamplesInColumns(
            new ParsedTable(
                "MetaPhlAn profile",
                Trait.CUMULATIVE,
                reads == Sheet.ABSENT ? Trait.PROPORTIONS : Trait.ESTIMATES),
            MetaphlanFormat::feature);
  }

  private static ParsedTable bareReport(Grid grid) throws IOException {
    ParsedTable parsed = new ParsedTable("MetaPhlAn-style report", Trait.CUMULATIVE);
    ParsedTable.Sample sample = parsed.addSample(sampleId(grid));
    grid.scan(
        row -> {
          if (row.width() != 2) {
            throw row.error(
                "A line of this report is a lineage and a number. Check that the file was not cut off or edited.");
          }
          sample.add(
              row.at(0, () -> parsed.addFeature(feature(row))), grid.numbers().count(row, 1));
          return true;
        });
    return parsed;
  }

  private static String sampleId(Grid grid) {
    return grid.head().stream()
        .filter(row -> row.text(0).equals("#SampleID") && !DEFAULT_IDS.contains(row.text(1)))
        .map(row -> row.text(1))
        .findFirst()
        .orElse(FileNames.sampleId(grid.source().name()));
  }

  private static Feature feature(Row row) {
    return UNCLASSIFIED.contains(Headings.key(row.text(0)))
        ? Feature.UNCLASSIFIED
        : Feature.of(row.text(0), null);
  }
}
