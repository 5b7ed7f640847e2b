package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import org.taxamix.io.internal.table.CountBlock;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.internal.table.Sheet;

/** EPI2ME's abundance table: a column of lineages headed tax, the samples, and a total. */
final class Epi2meFormat implements SheetFormat {
  @Override
  public List<String> names() {
    return List.of("epi2me");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return options.asksFor(this) || hasLayout(sheet);
  }

  private static boolean hasLayout(Sheet sheet) {
    int tax = sheet.column("tax");
    return tax != Sheet.ABSENT
        && (tax == 0
            || (sheet.column("total") != Sheet.ABSENT
                && sheet.column(Headings.FEATURE) == Sheet.ABSENT))
        && sheet.firstRows().stream().anyMatch(row -> row.text(tax).contains(";"));
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    int tax = Math.max(sheet.column("tax"), 0);
    List<Integer> samples =
        WideFormat.sampleColumns(
            sheet, column -> column == tax || Rank.named(sheet.key(column)) != null);
    return CountBlock.headed(sheet, tax, samples)
        .readSamplesInColumns(
            new ParsedTable("EPI2ME table, samples in columns"),
            row ->
                row.text(tax).startsWith("Unclassified;")
                    ? Feature.UNCLASSIFIED
                    : Feature.of(row.text(tax), lineage(row.text(tax))));
  }

  private static Lineage lineage(String text) {
    Lineage lineage = Lineage.parse(text);
    // Down to the order, the names cannot show that there is a kingdom; further down,
    // FeatureMapping looks.
    return lineage.levels().size() < 6 || lineage.levels().size() == 8
        ? lineage.withKingdom()
        : lineage;
  }
}
