package org.taxamix.io.internal.table;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.grid.Row;

/**
 * Where a sheet keeps its taxonomy: in one column for each rank, or whole in a single column.
 *
 * @param seconds a further column of a rank, such as the Species that DADA2's addSpecies adds
 */
public record LineageColumns(Map<Rank, Integer> ranks, Map<Rank, Integer> seconds, int whole) {
  private static final Pattern REPEAT = Pattern.compile("([a-z]{5,7})(?:\\d{1,3}|exact)");

  public static LineageColumns whole(int column) {
    return new LineageColumns(Map.of(), Map.of(), column);
  }

  public static LineageColumns of(Sheet sheet) {
    Map<Rank, Integer> ranks = new EnumMap<>(Rank.class);
    Map<Rank, Integer> seconds = new EnumMap<>(Rank.class);
    int whole = Sheet.ABSENT;
    for (int column = 0; column < sheet.width(); column++) {
      if (sheet.hasNumbers(column) && sheet.words(column) == 0) {
        continue;
      }
      Rank rank = rankOf(sheet, column, ranks);
      if (rank != null) {
        if (ranks.putIfAbsent(rank, column) != null && seconds.putIfAbsent(rank, column) == null) {
          sheet.note(
              "two columns give the %s; the second was used where the first is empty"
                  .formatted(rank));
        }
      } else if (Headings.LINEAGE.contains(sheet.key(column))
          && (whole == Sheet.ABSENT || holdsLineages(sheet, column))) {
        whole = column;
      }
    }
    boolean wholeIsFuller =
        whole != Sheet.ABSENT && ranks.size() == 1 && holdsLineages(sheet, whole);
    return wholeIsFuller && !ranks.containsValue(0)
        ? whole(whole)
        : new LineageColumns(ranks, seconds, whole);
  }

  /** For a repeat, R and pandas write Species.1, and ampliseq Species_exact; readr numbers both. */
  private static @Nullable Rank rankOf(Sheet sheet, int column, Map<Rank, Integer> earlier) {
    Rank plain = Rank.named(sheet.key(column));
    Matcher repeat = REPEAT.matcher(sheet.key(column));
    Rank marked = plain == null && repeat.matches() ? Rank.named(repeat.group(1)) : null;
    return marked != null && (earlier.containsKey(marked) || sheet.name(column).contains("..."))
        ? marked
        : plain;
  }

  private static boolean holdsLineages(Sheet sheet, int column) {
    return sheet.firstRows().stream().anyMatch(row -> Lineage.isLineage(row.text(column)));
  }

  public boolean exist() {
    return whole != Sheet.ABSENT || !ranks.isEmpty();
  }

  public boolean include(int column) {
    return column == whole || ranks.containsValue(column) || seconds.containsValue(column);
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
        (rank, first) -> {
          int column = row.isMissing(first) ? seconds.getOrDefault(rank, first) : first;
          levels.add(new Lineage.Level(row.isMissing(column) ? "" : row.text(column), rank));
        });
    return new Lineage(levels, false);
  }
}
