package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.CountBlock;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.internal.table.Sheet;

/**
 * A mOTUs profile, single or merged: comments, then a header that starts with # and names the rows.
 */
final class MotusFormat implements TableFormat {
  private static final String TAXONOMY = "consensustaxonomy";
  private static final Pattern UNASSIGNED = Pattern.compile("(?i)(?:motu\\S*_)?unassigned|-1");

  @Override
  public List<String> names() {
    return List.of("motus");
  }

  @Override
  public boolean recognises(TableInput input) throws IOException {
    return input.hasCells() && input.grid().head().stream().anyMatch(MotusFormat::isHeader);
  }

  private static boolean isHeader(Row row) {
    String corner = Headings.key(row.text(0));
    return row.width() > 1 && (corner.equals("motu") || corner.equals(TAXONOMY));
  }

  @Override
  public ParsedTable read(TableInput input) throws IOException {
    Grid grid = input.grid();
    Sheet sheet =
        new Sheet(
            grid, grid.head().stream().filter(MotusFormat::isHeader).findFirst().orElseThrow());
    int taxonomy = Math.max(sheet.column(Set.of(TAXONOMY, "taxonomy")), 0);
    List<Integer> samples =
        IntStream.range(1, sheet.width())
            .filter(
                column -> column != taxonomy && !Headings.TAXON_NUMBER.contains(sheet.key(column)))
            .boxed()
            .toList();
    boolean unnamed = samples.size() == 1 && sheet.name(samples.get(0)).equals("unnamed sample");
    CountBlock block =
        unnamed
            ? new CountBlock(
                sheet, 0, samples, List.of(FileNames.sampleId(grid.source().name(), "motus")))
            : CountBlock.headed(sheet, 0, samples);
    return block.readSamplesInColumns(
        new ParsedTable("mOTUs profile, samples in columns", Trait.OWN_READS),
        row ->
            UNASSIGNED.matcher(row.text(0)).matches()
                ? Feature.UNCLASSIFIED
                : Feature.of(
                    row.text(0),
                    taxonomy > 0 && Lineage.isLineage(row.text(taxonomy))
                        ? Lineage.parse(row.text(taxonomy))
                        : null));
  }
}
