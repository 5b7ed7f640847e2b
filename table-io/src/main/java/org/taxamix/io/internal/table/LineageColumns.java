package org.taxamix.io.internal.table;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.grid.Row;

/** Where a sheet keeps its taxonomy: in one column for each rank, or whole in a single column. */
public record LineageColumns(Map<Rank, Integer> ranks, int whole) {
  public static LineageColumns of(Sheet sheet) {
    Map<Rank, Integer> ranks = new EnumMap<>(Rank.class);
    int whole = Sheet.ABSENT;
    for (int column = 0; column < sheet.width(); column++) {
      if (sheet.hasNumbers(column) && sheet.words(column) == 0) {
        continue;
      }
      Rank rank = Rank.named(sheet.key(column));
      if (rank != null) {
        ranks.putIfAbsent(rank, column);
      } else if (Headings.LINEAGE.contains(sheet.key(column))
          && (whole == Sheet.ABSENT || holdsLineages(sheet, column))) {
        whole = column;
      }
    }
    boolean wholeIsFuller =
        whole != Sheet.ABSENT && ranks.size() == 1 && holdsLineages(sheet, whole);
    return new LineageColumns(wholeIsFuller && !ranks.containsValue(0) ? Map.of() : ranks, whole);
  }

  private static boolean holdsLineages(Sheet sheet, int column) {
    return sheet.firstRows().stream().anyMatch(row -> Lineage.isLineage(row.text(column)));
  }

  public boolean exist() {
    return whole != Sheet.ABSENT || !ranks.isEmpty();
  }

  public boolean include(int column) {
    return column == whole || ranks.containsValue(column);
  }

  /** The column of the finest rank, or that of the whole lineage. */
  public int finest() {
    int column = whole;
    for (int each : ranks.values()) {
      column = each;
    }
    return column;
  }

  /** Whether the finest rank stands before the others, as in Emu's tables. */
  public boolean runUpwards() {
    return !ranks.isEmpty() && ranks.values().stream().allMatch(column -> column >= finest());
  }

  public @Nullable Lineage read(Row row) {
    if (ranks.isEmpty()) {
      return whole == Sheet.ABSENT ? null : Lineage.parse(row.text(whole));
    }
    List<Lineage.Level> levels = new ArrayList<>();
    ranks.forEach(
        (rank, column) ->
            levels.add(new Lineage.Level(row.isMissing(column) ? "" : row.text(column), rank)));
    return new Lineage(levels, false);
  }
}
