package org.taxamix.io.internal.counts;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.sample.Names;

/**
 * Keeps apart taxa of one name and different taxon ids: Morganella is a bacterium and a fungus. The
 * lowest id keeps the plain name, so that the order of the rows does not matter.
 */
public final class Homonyms {
  private static final Comparator<String> BY_NUMBER =
      Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

  private Homonyms() {}

  public static void tellApart(ParsedTable parsed, Consumer<String> notes) {
    Map<String, String> lowestIds = new HashMap<>();
    for (Feature feature : parsed.features()) {
      if (hasId(feature)) {
        lowestIds.merge(feature.name(), feature.taxid(), BinaryOperator.minBy(BY_NUMBER));
      }
    }
    Set<String> renamed = new LinkedHashSet<>();
    for (int at = 0; at < parsed.features().size(); at++) {
      Feature feature = parsed.features().get(at);
      if (hasId(feature) && !feature.taxid().equals(lowestIds.get(feature.name()))) {
        String name = feature.name() + " (taxid " + feature.taxid() + ")";
        parsed.features().set(at, Feature.of(name, renamed(feature, name)));
        renamed.add(name);
      }
    }
    if (!renamed.isEmpty()) {
      notes.accept(
          "kept %d taxa apart from others of their name, such as %s"
              .formatted(renamed.size(), Names.quote(renamed.iterator().next())));
    }
  }

  /** The names that bacteria and archaea have at a rank. */
  static Set<String> prokaryotes(List<@Nullable Lineage> lineages, Rank rank) {
    Set<String> names = new HashSet<>();
    for (Lineage lineage : lineages) {
      String name = lineage == null || isEukaryote(lineage) ? null : lineage.nameAt(rank);
      if (name != null) {
        names.add(name);
      }
    }
    return names;
  }

  /** An ancestor has no id in its descendants' rows, so only the domain tells it from another. */
  static boolean isNamesake(Lineage lineage, String name, Set<String> prokaryotes) {
    return isEukaryote(lineage) && prokaryotes.contains(name);
  }

  private static boolean isEukaryote(Lineage lineage) {
    return lineage.levels().stream().limit(2).anyMatch(level -> level.name().equals("Eukaryota"));
  }

  /** A lineage tells its taxon from others by itself. */
  private static boolean hasId(Feature feature) {
    return !feature.leftOut() && !feature.taxid().isEmpty() && feature.name().indexOf(';') < 0;
  }

  /** A lineage of the name alone would join them again under a rank. */
  private static @Nullable Lineage renamed(Feature feature, String name) {
    Lineage lineage = feature.lineage();
    return lineage != null
            && lineage.levels().size() == 1
            && lineage.levels().get(0).name().equals(feature.name())
        ? Lineage.ofTaxon(name, lineage.levels().get(0).rank())
        : lineage;
  }
}
