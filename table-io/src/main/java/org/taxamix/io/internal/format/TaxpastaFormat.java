package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.CountBlock;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.LineageColumns;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.internal.table.Sheet;

/**
 * Reads taxpasta tables, wide or long. A row holds only the reads of the taxon itself, so a rank is
 * the sum of its descendants. Lineages vary in length, and position says nothing of rank.
 */
final class TaxpastaFormat implements SheetFormat {
  private static final Set<String> ANNOTATIONS =
      Set.of("taxonomyid", "name", "rank", "lineage", "idlineage", "ranklineage");

  @Override
  public List<String> names() {
    return List.of("taxpasta");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return sheet.column("taxonomyid") != Sheet.ABSENT
        && sheet.column(Headings.FEATURE) == Sheet.ABSENT
        && LineageColumns.of(sheet).ranks().isEmpty();
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    ParsedTable parsed = new Reader(sheet).read(options.rank());
    if (sheet.column("lineage") == Sheet.ABSENT
        && parsed.samples().stream().allMatch(TaxpastaFormat::holdsPercentages)) {
      throw new InputException(
          "These look like MetaPhlAn's percentages times a million, in which ranks contain each other. Run taxpasta with --add-rank --add-lineage, and give --depth.");
    }
    return parsed;
  }

  /** Percentages have five decimals, so a million times one ends in a zero. */
  private static boolean holdsPercentages(ParsedTable.Sample sample) {
    double[] values = Arrays.copyOf(sample.values, sample.size);
    return Arrays.stream(values).sum() > 0.99e8
        && Arrays.stream(values).filter(value -> value % 10 == 0).count() > 0.7 * values.length;
  }

  private static final class Reader {
    private final Sheet sheet;
    private final int id;
    private final int nameColumn;
    private final int rankColumn;
    private final int lineageColumn;
    private final int rankLineageColumn;
    private final Map<String, Rank> ranksByName = new HashMap<>();

    Reader(Sheet sheet) {
      this.sheet = sheet;
      id = sheet.column("taxonomyid");
      nameColumn = sheet.column("name");
      rankColumn = sheet.column("rank");
      lineageColumn = sheet.column("lineage");
      rankLineageColumn = sheet.column("ranklineage");
    }

    ParsedTable read(@Nullable Rank rank) throws IOException {
      sheet.forEachRow(this::learnRanks);
      if (rank != null && rankColumn == Sheet.ABSENT && rankLineageColumn == Sheet.ABSENT) {
        sheet.note(
            "the table names no ranks, so genera were recognised by their species; taxpasta --add-rank-lineage is exact");
      }
      ParsedTable parsed =
          new ParsedTable(
              "taxpasta table", ParsedTable.Trait.BARE_NAMES, ParsedTable.Trait.MIXED_RANKS);
      int count = sheet.column("count");
      int sample = sheet.column("sample");
      if (count != Sheet.ABSENT && sample != Sheet.ABSENT) {
        return new LongFormat.Reader(sheet, sample, id, count)
            .read(parsed, Function.identity(), this::feature);
      }
      List<Integer> samples =
          WideFormat.sampleColumns(sheet, column -> ANNOTATIONS.contains(sheet.key(column)));
      CountBlock matrix =
          samples.equals(List.of(count))
              ? CountBlock.ofOneSample(sheet, id, count)
              : CountBlock.headed(sheet, id, samples);
      return matrix.readSamplesInColumns(parsed, this::feature);
    }

    private void learnRanks(Row row) {
      List<String> names = names(row);
      Rank own = Rank.named(cell(row, rankColumn));
      if (own != null && !names.isEmpty()) {
        ranksByName.put(names.get(names.size() - 1), own);
      }
      for (int at = 1; rankColumn == Sheet.ABSENT && at < names.size(); at++) {
        String parent = names.get(at - 1);
        String child = names.get(at);
        if (!parent.contains(" ")
            && child.startsWith(parent + " ")
            && child
                .substring(parent.length())
                .matches(" (?!bacterium|archaeon|incertae|group)[a-z]+")) {
          ranksByName.put(parent, Rank.GENUS);
          ranksByName.put(child, Rank.SPECIES);
        }
      }
    }

    private Feature feature(Row row) {
      // A data frame with a gap in the column writes every id as a decimal.
      String taxid = row.text(id).replaceFirst("\\.0$", "");
      if (taxid.equals("0")) {
        return Feature.UNCLASSIFIED;
      }
      List<String> names = names(row);
      String[] ranks = cell(row, rankLineageColumn).split(";", -1);
      List<Lineage.Level> levels = new ArrayList<>();
      for (String name : names) {
        boolean labelled =
            levels.size() < ranks.length
                && rankLineageColumn != Sheet.ABSENT
                && lineageColumn != Sheet.ABSENT;
        levels.add(
            new Lineage.Level(
                name, labelled ? Rank.named(ranks[levels.size()]) : ranksByName.get(name)));
      }
      String name = names.isEmpty() ? taxid : names.get(names.size() - 1);
      return Feature.of(name, new Lineage(levels, false)).withTaxid(row, id);
    }

    /** The lineage, ending in the taxon itself. */
    private List<String> names(Row row) {
      List<String> names = new ArrayList<>();
      if (!cell(row, lineageColumn).isEmpty()) {
        names.addAll(List.of(cell(row, lineageColumn).split(";", -1)));
      }
      String own = cell(row, nameColumn);
      if (!own.isEmpty() && (names.isEmpty() || !names.get(names.size() - 1).equals(own))) {
        names.add(own);
      }
      return names;
    }

    private static String cell(Row row, int column) {
      return column == Sheet.ABSENT ? "" : row.text(column);
    }
  }
}
