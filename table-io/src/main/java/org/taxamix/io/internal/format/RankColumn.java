package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.internal.table.Sheet;

/**
 * Refuses a wide table that lists several ranks which contain each other, and gives no lineages.
 */
final class RankColumn {
  private static final Set<String> HEADINGS =
      Set.of("rank", "taxrank", "taxonrank", "taxonomicrank", "level", "taxonomylvl", "lvltype");

  private RankColumn() {}

  static void requireNoNesting(Sheet sheet, List<Integer> samples) throws IOException {
    int column = sheet.column(HEADINGS);
    if (column == Sheet.ABSENT || samples.contains(column)) {
      return;
    }
    Map<Rank, double[]> sums = new TreeMap<>();
    sheet.forEachRow(
        row -> {
          Rank named = Rank.named(row.text(column));
          Rank rank = named == null ? Rank.coded(row.text(column)) : named;
          for (int s = 0; rank != null && s < samples.size(); s++) {
            sums.computeIfAbsent(rank, unseen -> new double[samples.size()])[s] +=
                sheet.count(row, samples.get(s));
          }
        });
    // Many lineages have no kingdom, so its sum says nothing.
    sums.remove(Rank.KINGDOM);
    List<double[]> broadestFirst = List.copyOf(sums.values());
    boolean nested = broadestFirst.size() > 1;
    for (int at = 1; at < broadestFirst.size(); at++) {
      for (int s = 0; s < samples.size(); s++) {
        nested &= broadestFirst.get(at - 1)[s] >= 0.9 * broadestFirst.get(at)[s];
      }
    }
    if (nested) {
      throw sheet
          .header()
          .error(
              column,
              "The ranks %s seem to contain each other, so reads would count several times. Keep the rows of one rank, or add a column of lineages."
                  .formatted(sums.keySet()));
    }
  }
}
