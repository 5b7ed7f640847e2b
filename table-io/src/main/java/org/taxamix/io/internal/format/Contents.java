package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.sheet.FactColumns;
import org.taxamix.io.internal.sheet.IlluminaSections;
import org.taxamix.io.internal.sheet.SheetRows;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Sheet;

/** What a file holds, going by its format, headings and first rows. */
public enum Contents {
  /** Counts of what look like taxa. */
  TAXA,
  /** Numbers under names that say nothing. */
  NUMBERS,
  FACTS,
  LINEAGES,
  UNREADABLE;

  /** A sheet has a few measurements for each column of facts, and a table many more taxa. */
  private static final int NUMBERS_A_FACT = 3;

  public static Contents of(Source source, @Nullable Predicate<String> knownTaxon)
      throws IOException {
    TableInput input =
        new TableInput(
            source,
            new FormatOptions(null, null, null, null, false, knownTaxon, id -> false, null));
    QiimeArtifact artifact = input.artifact();
    if (artifact != null) {
      return artifact.type().startsWith(QiimeArtifact.TAXONOMY) ? LINEAGES : TAXA;
    }
    if (!(Formats.recognised(input) instanceof WideFormat)) {
      return TAXA;
    }
    Sheet sheet = IlluminaSections.samplesIn(input.grid());
    List<Integer> numbers =
        IntStream.range(1, sheet.width())
            .filter(sheet::hasNumbers)
            .filter(
                column ->
                    !WideFormat.isDetail(sheet.key(column)) && !sheet.key(column).equals("size"))
            .boxed()
            .toList();
    if (numbers.isEmpty()) {
      return !Headings.namesSamples(sheet.key(0)) && isTaxonomy(source) ? LINEAGES : FACTS;
    }
    if (Orientation.showsTaxa(sheet, numbers.stream().map(sheet::name).toList(), input.options())) {
      return TAXA;
    }
    return ofNumbers(source, numbers);
  }

  private static Contents ofNumbers(Source source, List<Integer> numbers) throws IOException {
    SheetRows cells = SheetRows.read(source, Map.of());
    List<Integer> facts = new FactColumns(cells, 0).found();
    long measures = numbers.stream().filter(column -> !facts.contains(column)).count();
    long others = cells.sheet().width() - 1 - measures;
    return measures <= others * (facts.isEmpty() ? 1 : NUMBERS_A_FACT) ? FACTS : NUMBERS;
  }

  private static boolean isTaxonomy(Source source) throws IOException {
    try {
      return TaxonomyFile.parse(source).values().stream()
          .anyMatch(lineage -> lineage.levels().size() > 1);
    } catch (InputException other) {
      return false;
    }
  }
}
