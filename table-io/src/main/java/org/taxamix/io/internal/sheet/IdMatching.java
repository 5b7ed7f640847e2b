package org.taxamix.io.internal.sheet;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.taxamix.io.sample.Names;

/**
 * Matches a table's sample ids with those of a sheet. R's make.names puts an X before a digit and
 * turns dashes and spaces into dots, so one side is often rewritten.
 */
public final class IdMatching {
  private IdMatching() {}

  /**
   * The sheet's id for each table id that has one. A rewritten id matches only if no other could.
   */
  public static Map<String, String> of(List<String> tableIds, Set<String> sheetIds) {
    Map<String, List<String>> tableByName =
        tableIds.stream().collect(Collectors.groupingBy(IdMatching::asInR));
    Map<String, List<String>> sheetByName =
        sheetIds.stream().collect(Collectors.groupingBy(IdMatching::asInR));
    Map<String, String> matched = new LinkedHashMap<>();

    for (String id : tableIds) {
      String name = asInR(id);
      List<String> candidates = sheetByName.getOrDefault(name, List.of());
      if (sheetIds.contains(id)) {
        matched.put(id, id);
      } else if (candidates.size() == 1
          && tableByName.getOrDefault(name, List.of()).size() == 1
          && (name.equals(id) || name.equals(candidates.get(0)))) {
        matched.put(id, candidates.get(0));
      }
    }
    return matched;
  }

  /** A quick test that passes every sheet id that could match. */
  static Predicate<String> mayMatch(List<String> tableIds) {
    Set<String> names = tableIds.stream().map(IdMatching::asInR).collect(Collectors.toSet());
    return id -> names.contains(asInR(id));
  }

  public static void noteRewritten(Map<String, String> matched, Consumer<String> notes) {
    List<String> rewritten =
        matched.entrySet().stream()
            .filter(pair -> !pair.getKey().equals(pair.getValue()))
            .map(pair -> Names.quote(pair.getKey()) + " and " + Names.quote(pair.getValue()))
            .toList();
    if (!rewritten.isEmpty()) {
      notes.accept(
          "matched %d ids that R rewrote, such as %s"
              .formatted(rewritten.size(), rewritten.get(0)));
    }
  }

  private static String asInR(String id) {
    StringBuilder name = new StringBuilder();
    id.codePoints()
        .forEach(
            letter ->
                name.appendCodePoint(
                    Character.isLetterOrDigit(letter) || letter == '_' ? letter : '.'));
    boolean startsWell = Character.isLetter(id.codePointAt(0)) || id.matches("\\.(?:\\D.*)?");
    return startsWell ? name.toString() : "X" + name;
  }
}
