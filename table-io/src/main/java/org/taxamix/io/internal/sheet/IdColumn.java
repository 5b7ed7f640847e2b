package org.taxamix.io.internal.sheet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Sheet;

/**
 * The column of a sheet that holds the samples' ids. Archives and sequencers give a sample several
 * names, so only the table shows which one counts.
 *
 * @param rowsById the rows of each id in it, in the sheet's order
 * @param matched the sheet's id for each sample that it has
 */
public record IdColumn(int column, Map<String, List<Row>> rowsById, Map<String, String> matched) {
  private static final Set<String> NAMES = Set.of("id", "alias", "samplealias", "loadeduid");
  private static final Pattern OTHER_IDS =
      Pattern.compile("run|barcode|.*(?:id|name|accession|sample)");

  /** The column with the most of these samples, or the usual one if none has any. */
  public static IdColumn find(SheetRows cells, List<String> sampleIds) {
    Sheet sheet = cells.sheet();
    Integer chosen = cells.chosen().get(Fact.ID);
    // In QIIME 2 metadata the first column is the id, whatever the others are called.
    int headed = sheet.key(0).equals("id") ? 0 : sheet.column(Headings.SAMPLE);
    IdColumn usual = of(cells, chosen != null ? chosen : Math.max(headed, 0), sampleIds);
    boolean stated = headed != Sheet.ABSENT;
    if (chosen != null || (stated && usual.matched.size() == sampleIds.size())) {
      return usual;
    }

    List<IdColumn> candidates = new ArrayList<>(List.of(usual));
    Predicate<String> mayMatch = IdMatching.mayMatch(sampleIds);
    IntStream.range(0, sheet.width())
        .filter(column -> column != usual.column && cells.values(column).anyMatch(mayMatch))
        .mapToObj(column -> of(cells, column, sampleIds))
        .filter(other -> other.isNoChance(cells, sampleIds))
        .forEach(candidates::add);
    IdColumn best =
        Collections.max(candidates, Comparator.comparingInt(each -> each.matched.size()));
    if (stated && best.column == usual.column) {
      return usual;
    }
    for (IdColumn rival : candidates) {
      boolean strong =
          rival.matched.size() == best.matched.size() || (stated && rival.column == usual.column);
      if (strong && rival.contradicts(best)) {
        throw sheet
            .header()
            .error(
                "The columns %s and %s both hold the samples' ids, on different rows. Choose one with --column id=HEADING."
                    .formatted(cells.heading(best.column), cells.heading(rival.column)));
      }
    }
    return best;
  }

  private static IdColumn of(SheetRows cells, int column, List<String> sampleIds) {
    Map<String, List<Row>> rowsById = new LinkedHashMap<>();
    for (Row row : cells.rows()) {
      if (!row.isEmpty(column)) {
        rowsById.computeIfAbsent(row.text(column), id -> new ArrayList<>(1)).add(row);
      }
    }
    return new IdColumn(column, rowsById, IdMatching.of(sampleIds, rowsById.keySet()));
  }

  /** Numbers match ages and wells too, and a sample called "blank" matches a column of kinds. */
  private boolean isNoChance(SheetRows cells, List<String> sampleIds) {
    String key = cells.sheet().key(column);
    if (matched.isEmpty()) {
      return false;
    }
    if (Headings.SAMPLE.contains(key) || NAMES.contains(key)) {
      return true;
    }
    boolean most =
        2 * matched.size() > sampleIds.size()
            || matched.size() == cells.rows().size()
            || (matched.size() > 2 && 2 * matched.size() > rowsById.size());
    return !matched.values().stream().allMatch(id -> id.matches("\\d{1,4}"))
        && (most || OTHER_IDS.matcher(key).matches());
  }

  /** Whether the other gives one of these samples other rows, or its rows to another sample. */
  private boolean contradicts(IdColumn other) {
    Set<Row> taken = new HashSet<>();
    other.matched.keySet().forEach(id -> taken.addAll(other.rowsOf(id)));
    return matched.keySet().stream()
        .anyMatch(
            id ->
                other.matched.containsKey(id)
                    ? Collections.disjoint(rowsOf(id), other.rowsOf(id))
                    : rowsOf(id).stream().anyMatch(taken::contains));
  }

  /** The rows of one of the samples; none if the sheet lacks it. */
  public List<Row> rowsOf(String sampleId) {
    return rowsById.getOrDefault(matched.get(sampleId), List.of());
  }
}
