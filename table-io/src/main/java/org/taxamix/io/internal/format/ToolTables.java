package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.taxamix.io.internal.table.CountBlock;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.LineageColumns;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.internal.table.Sheet;

/** The tools whose tables differ from a plain one only in which columns and rows hold counts. */
final class ToolTables {
  private static final String BRACKEN_READS = "newestreads";
  private static final String BRACKEN_LEVEL = "taxonomylvl";
  private static final String EMU_READS = "estimatedcounts";
  private static final Set<String> EMU_UNCLASSIFIED =
      Set.of("unassigned", "unmapped", "mapped_filtered", "mapped_unclassified");

  private ToolTables() {}

  static boolean isBracken(Sheet sheet) {
    return sheet.column(BRACKEN_LEVEL) != Sheet.ABSENT
        && sheet.column("name") != Sheet.ABSENT
        && (sheet.column(BRACKEN_READS) != Sheet.ABSENT || !brackenSamples(sheet).isEmpty());
  }

  private static List<Integer> brackenSamples(Sheet sheet) {
    return IntStream.range(0, sheet.width())
        .filter(column -> sheet.name(column).endsWith("_num"))
        .boxed()
        .toList();
  }

  static ParsedTable bracken(Sheet sheet) throws IOException {
    int name = sheet.column("name");
    int level = sheet.column(BRACKEN_LEVEL);
    int reads = sheet.column(BRACKEN_READS);
    List<Integer> samples = brackenSamples(sheet);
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
            Feature.of(
                row.text(name),
                new Lineage(
                    List.of(new Lineage.Level(row.text(name), Rank.coded(row.text(level)))),
                    false)));
  }

  static boolean isEmu(Sheet sheet) {
    boolean values =
        sheet.column(EMU_READS) != Sheet.ABSENT
            || (sheet.column("abundance") != Sheet.ABSENT && sheet.column("taxid") != Sheet.ABSENT);
    return values
        && sheet.column(Headings.SAMPLE) == Sheet.ABSENT
        && LineageColumns.of(sheet).exist();
  }

  static ParsedTable emu(Sheet sheet) throws IOException {
    int reads = sheet.column(EMU_READS);
    int id = Math.max(sheet.column("taxid"), 0);
    LineageColumns lineages = LineageColumns.of(sheet);
    return CountBlock.ofOneSample(
            sheet, id, reads == Sheet.ABSENT ? sheet.column("abundance") : reads)
        .readSamplesInColumns(
            new ParsedTable(
                "Emu table",
                Trait.BARE_NAMES,
                reads == Sheet.ABSENT ? Trait.PROPORTIONS : Trait.ESTIMATES),
            row ->
                EMU_UNCLASSIFIED.contains(row.text(id))
                    ? Feature.leftOut(row.text(id))
                    : WideFormat.namedByFinestRank(row, lineages));
  }

  static boolean isEpi2me(Sheet sheet) {
    int tax = sheet.column("tax");
    return tax != Sheet.ABSENT
        && (tax == 0
            || (sheet.column("total") != Sheet.ABSENT
                && sheet.column(Headings.FEATURE) == Sheet.ABSENT))
        && sheet.firstRows().stream().anyMatch(row -> row.text(tax).contains(";"));
  }

  static ParsedTable epi2me(Sheet sheet) throws IOException {
    int tax = Math.max(sheet.column("tax"), 0);
    List<Integer> samples = new ArrayList<>();
    List<Integer> leftOut = new ArrayList<>();
    for (int column = 0; column < sheet.width(); column++) {
      String key = sheet.key(column);
      if (column != tax) {
        (Headings.SUMMARY.contains(key) || Rank.named(key) != null || sheet.describes(column)
                ? leftOut
                : samples)
            .add(column);
      }
    }
    WideFormat.noteLeftOut(sheet, leftOut);
    return CountBlock.headed(sheet, tax, samples)
        .readSamplesInColumns(
            new ParsedTable("EPI2ME table, samples in columns"),
            row ->
                row.text(tax).startsWith("Unclassified;")
                    ? Feature.UNCLASSIFIED
                    : Feature.of(row.text(tax), epi2meLineage(row.text(tax))));
  }

  private static Lineage epi2meLineage(String text) {
    Lineage lineage = Lineage.parse(text);
    // Down to the order, the names cannot show that there is a kingdom; further down,
    // FeatureMapping looks.
    return lineage.levels().size() < 6 || lineage.levels().size() == 8
        ? lineage.withKingdom()
        : lineage;
  }

  static boolean isBarplot(Sheet sheet) {
    return sheet.key(0).equals("index")
        && sheet.width() > 1
        && isBarplotTaxon(sheet.name(1))
        && IntStream.range(1, sheet.width())
            .anyMatch(column -> Lineage.isLineage(sheet.name(column)));
  }

  private static boolean isBarplotTaxon(String name) {
    return Lineage.isLineage(name)
        || Set.of("unassigned", "unclassified", "other").contains(name.toLowerCase(Locale.ROOT));
  }

  /** The sample metadata follow the taxa, and may be numbers. */
  static ParsedTable barplot(Sheet sheet) throws IOException {
    int end = sheet.width();
    while (end > 1 && !(isBarplotTaxon(sheet.name(end - 1)) && sheet.hasNumbers(end - 1))) {
      end--;
    }
    WideFormat.noteLeftOut(sheet, IntStream.range(end, sheet.width()).boxed().toList());
    return CountBlock.headed(sheet, 0, IntStream.range(1, end).boxed().toList())
        .readSamplesInRows(new ParsedTable("QIIME 2 barplot table, samples in rows"));
  }
}
