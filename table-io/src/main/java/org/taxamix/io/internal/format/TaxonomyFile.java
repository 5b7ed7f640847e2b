package org.taxamix.io.internal.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.grid.Archive;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.LineageColumns;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Names;

/** Reads the lineages of features: QIIME 2, mothur, or one column a rank as DADA2 writes them. */
public final class TaxonomyFile {
  private TaxonomyFile() {}

  static InputException isNotATable() {
    return new InputException(
        "This is a taxonomy, which holds no counts. Give it with --taxonomy, beside its feature table.");
  }

  /** Lineages by feature id. */
  public static Map<String, Lineage> read(Path file) {
    return Source.read(file, Source.DEFAULT_MAX_BYTES, TaxonomyFile::parse);
  }

  public static Map<String, Lineage> parse(Source source) throws IOException {
    QiimeArtifact artifact =
        source.kind() == Source.Kind.ZIP ? QiimeArtifact.in(Archive.of(source)) : null;
    if (artifact != null) {
      return Source.read(
          "taxonomy.tsv", artifact.taxonomy(), source.maxBytes(), member -> parse(Grid.of(member)));
    }
    return parse(Grid.of(source));
  }

  private static Map<String, Lineage> parse(Grid grid) throws IOException {
    if (grid.head().stream()
        .anyMatch(row -> Lineage.isSintax(row.text(1)) && row.text(2).matches("[-+]"))) {
      return sintax(grid);
    }
    Sheet sheet = new Sheet(grid);
    Map<String, Lineage> lineages = new HashMap<>();
    LineageColumns headed = LineageColumns.of(sheet);
    if (!headed.exist() && !Lineage.isLineage(sheet.header().text(1))) {
      throw sheet
          .header()
          .error(
              "No taxonomy was found. Head its column Taxon, or give columns named Kingdom to Genus.");
    }
    LineageColumns columns = headed.exist() ? headed : LineageColumns.whole(1);
    int id = Math.max(sheet.column(Headings.FEATURE), 0);
    if (!headed.exist()) {
      add(sheet.header(), id, columns, lineages);
    }
    sheet.forEachRow(row -> add(row, id, columns, lineages));
    if (lineages.isEmpty()) {
      throw sheet.header().error("The taxonomy has a header but no features. Export it again.");
    }
    return lineages;
  }

  /**
   * No header: the id, the lineage with confidences, the strand, and any lineage above a cut-off.
   */
  private static Map<String, Lineage> sintax(Grid grid) throws IOException {
    boolean hasCutOff = grid.head().stream().anyMatch(row -> Lineage.isSintax(row.text(3)));
    LineageColumns columns = LineageColumns.whole(hasCutOff ? 3 : 1);
    Map<String, Lineage> lineages = new HashMap<>();
    grid.scan(
        row -> {
          if (Lineage.isSintax(row.text(columns.whole()))) {
            add(row, 0, columns, lineages);
          }
          return true;
        });
    // A table's ids lack the sequences' descriptions, and annotations such as ;size=12.
    lineages.keySet().stream()
        .collect(Collectors.groupingBy(id -> id.replaceFirst("(?:\\s|;\\w+=).*", "")))
        .forEach(
            (bare, ids) -> {
              if (ids.stream().map(lineages::get).distinct().count() == 1) {
                lineages.putIfAbsent(bare, lineages.get(ids.get(0)));
              }
            });
    return lineages;
  }

  private static void add(Row row, int id, LineageColumns columns, Map<String, Lineage> lineages) {
    Lineage lineage = columns.read(row);
    if (lineage == null) {
      return;
    }
    // Checked here, where the error can name this file and not the table.
    row.at(columns.finest(), () -> Names.taxon(lineage.downTo(Rank.STRAIN)));
    Lineage earlier = lineages.put(row.text(id), lineage);
    if (earlier != null && !earlier.equals(lineage)) {
      throw row.error(
          id,
          "The feature %s has a second, different lineage. Keep one."
              .formatted(Names.quote(row.text(id))));
    }
    ParsedTable.requireWithin(lineages.size(), ParsedTable.MAX_FEATURES, "features");
  }
}
