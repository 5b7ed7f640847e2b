package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.taxamix.io.internal.table.CountBlock;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.internal.table.Sheet;

/** Bracken's estimates at one rank: one sample's output, or that of combine_bracken_outputs. */
final class BrackenFormat implements SheetFormat {
  private static final String READS = "newestreads";
  private static final String LEVEL = "taxonomylvl";

  @Override
  public List<String> names() {
    return List.of("bracken", "bracken-combined");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return sheet.column(LEVEL) != Sheet.ABSENT
        && sheet.column("name") != Sheet.ABSENT
        && (sheet.column(READS) != Sheet.ABSENT || !sampleColumns(sheet).isEmpty());
  }

  private static List<Integer> sampleColumns(Sheet sheet) {
    return IntStream.range(0, sheet.width())
        .filter(column -> sheet.name(column).endsWith("_num"))
        .boxed()
        .toList();
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    int name = sheet.column("name");
    int level = sheet.column(LEVEL);
    int taxid = sheet.column(Headings.TAXON_NUMBER);
    int reads = sheet.column(READS);
    List<Integer> samples = sampleColumns(sheet);
    // The columns of a combined table are named for the files that went into it.
    List<String> ids =
        samples.stream()
            .map(sheet::name)
            .map(
                heading ->
                    FileNames.sampleId(heading.substring(0, heading.length() - "_num".length())))
            .toList();
    CountBlock matrix =
        reads == Sheet.ABSENT
            ? new CountBlock(sheet, name, samples, ids)
            : CountBlock.ofOneSample(sheet, name, reads);
    return matrix.readSamplesInColumns(
        new ParsedTable("Bracken table, samples in columns", Trait.BARE_NAMES, Trait.ESTIMATES),
        row ->
            Feature.of(row.text(name), Lineage.ofTaxon(row.text(name), Rank.coded(row.text(level))))
                .withTaxid(row, taxid));
  }
}
