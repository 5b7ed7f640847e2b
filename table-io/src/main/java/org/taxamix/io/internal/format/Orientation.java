package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.LineageColumns;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Names;

/**
 * Where a wide table has its samples, and how that is known. The shape is never evidence: studies
 * have more samples than taxa as often as fewer.
 */
record Orientation(boolean samplesInRows, String evidence) {
  private static final int MAX_NAMES = 5_000;

  /** Apart, so that a table with a telling header never compiles them. */
  private static final class Looks {
    static final Pattern FEATURE =
        Pattern.compile("(?i)(?:z?otu|asv|denovo)[-_ .]?\\d+|[ACGTN]{40,}|[0-9a-f]{32}");
    static final Pattern LATIN =
        Pattern.compile(
            "[A-Za-z]{2}(?:aceae|ales|bacter|bacteria|bacterium|bacillus|coccus|monas|oides|myces|vibrio|spira|plasma|idium|[a-z]{3}ella)(?![a-z])");
    static final Pattern SAMPLE =
        Pattern.compile("(?i)(?:sample|barcode)[-_ .]?\\w{1,12}|[SED]R[RSX]\\d{5,}");
  }

  static Orientation of(Sheet sheet, int idColumn, List<String> columns, FormatOptions options)
      throws IOException {
    if (options.samples() != null) {
      return new Orientation(options.samples().equals("rows"), "as --samples says");
    }
    String corner = sheet.key(idColumn);
    String heading = "from the heading " + Names.quote(sheet.name(idColumn));
    if (Headings.namesTaxa(corner) || sheet.name(idColumn).equals("#NAME")) {
      return new Orientation(false, heading);
    }
    if (Headings.namesSamples(corner)) {
      requireNoLineagesInRows(sheet, idColumn, columns);
      return new Orientation(true, heading);
    }
    List<String> rows = new ArrayList<>();
    sheet.forEachRow(
        row -> {
          if (rows.size() < MAX_NAMES) {
            rows.add(row.text(idColumn));
          }
        });
    return fromNames(sheet, rows, columns.subList(0, Math.min(columns.size(), MAX_NAMES)), options);
  }

  /** Whether the first column, or these headings, name taxa or features. */
  static boolean showsTaxa(Sheet sheet, List<String> columns, FormatOptions options) {
    List<String> rows = sheet.firstRows().stream().map(row -> row.text(0)).toList();
    return Headings.namesTaxa(sheet.key(0))
        || (!Headings.namesSamples(sheet.key(0)) && hasTaxonomyColumns(sheet))
        || clues(options).stream()
            .filter(Clue::marksTaxa)
            .anyMatch(
                clue ->
                    Math.max(share(rows, clue.test()), share(columns, clue.test()))
                        > clue.leastShare());
  }

  private record Clue(
      String evidence, Predicate<String> test, double leastShare, boolean marksTaxa) {}

  private static List<Clue> clues(FormatOptions options) {
    Predicate<String> known = options.knownTaxon();
    return List.of(
        new Clue("from the ids in the taxonomy", options.inTaxonomy(), 0, true),
        new Clue("from the lineages", Lineage::isLineage, 0.5, true),
        new Clue("from the model's taxa", known == null ? name -> false : known, 0, true),
        new Clue("from the feature ids", Looks.FEATURE.asMatchPredicate(), 0.5, true),
        new Clue("from the Latin names", Looks.LATIN.asPredicate(), 0.15, true),
        new Clue("from the sample names", Looks.SAMPLE.asMatchPredicate(), 0.5, false));
  }

  private static boolean hasTaxonomyColumns(Sheet sheet) {
    LineageColumns lineages = LineageColumns.of(sheet);
    return lineages.whole() != Sheet.ABSENT || lineages.ranks().size() > 2;
  }

  private static Orientation fromNames(
      Sheet sheet, List<String> rows, List<String> columns, FormatOptions options) {
    for (Clue clue : clues(options)) {
      double inRows = share(rows, clue.test());
      double inColumns = share(columns, clue.test());
      if (Math.max(inRows, inColumns)
          > Math.max(clue.leastShare(), 10 * Math.min(inRows, inColumns))) {
        return new Orientation((inColumns > inRows) == clue.marksTaxa(), clue.evidence());
      }
    }
    if (hasTaxonomyColumns(sheet)) {
      return new Orientation(false, "from the taxonomy columns");
    }
    throw new InputException(
        "The orientation is ambiguous: nothing shows whether the samples are the rows or the columns. Add --samples rows or --samples columns, or head the first column sample_id or taxon.");
  }

  /** Some tools write "SampleID" in the corner to label the header row, not the first column. */
  private static void requireNoLineagesInRows(Sheet sheet, int idColumn, List<String> columns) {
    List<String> rows = new ArrayList<>();
    sheet.firstRows().forEach(row -> rows.add(row.text(idColumn)));
    Predicate<String> lineage =
        name -> Lineage.isLineage(name) && (name.contains("__") || name.matches("Bacteria[;|].*"));
    if (share(rows, lineage) > 0.5 && share(columns, lineage) == 0) {
      throw new InputException(
          "The orientation is ambiguous: the heading %s stands above lineages. Add --samples columns if the rows are taxa."
              .formatted(Names.quote(sheet.name(idColumn))));
    }
  }

  private static double share(List<String> names, Predicate<String> test) {
    int passed = 0;
    for (String name : names) {
      passed += !name.isEmpty() && test.test(name) ? 1 : 0;
    }
    return passed / (double) Math.max(names.size(), 1);
  }

  @Override
  public String toString() {
    return "samples in " + (samplesInRows ? "rows" : "columns") + " (" + evidence + ")";
  }
}
