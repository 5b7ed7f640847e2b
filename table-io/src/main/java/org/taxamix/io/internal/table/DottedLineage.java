package org.taxamix.io.internal.table;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A lineage from kingdom to genus joined by dots, as the Human Microbiome Compendium has them. R
 * also makes dots of the spaces and dashes within a name.
 */
public final class DottedLineage {
  private static final int RANKS = 6;
  private static final int ORDER = 3;
  private static final Set<String> KINGDOMS = Set.of("Bacteria", "Archaea", "Eukaryota", "NA");

  private DottedLineage() {}

  /** Rewrites the features' names with semicolons, if most are such lineages. */
  public static ParsedTable restoreIn(ParsedTable parsed, Consumer<String> notes) {
    List<Feature> features = parsed.features();
    int dotted = 0;
    for (Feature feature : features) {
      dotted += isOne(feature) ? 1 : 0;
    }
    if (2 * dotted > features.size()) {
      features.replaceAll(
          feature -> isOne(feature) ? Feature.of(withSemicolons(feature.name()), null) : feature);
      notes.accept("read %d names as lineages joined by dots".formatted(dotted));
    }
    return parsed;
  }

  private static boolean isOne(Feature feature) {
    String name = feature.name();
    int dot = name.indexOf('.');
    return dot > 0
        && feature.lineage() == null
        && KINGDOMS.contains(name.substring(0, dot))
        && !Lineage.isLineage(name)
        && name.split("\\.", -1).length >= RANKS;
  }

  private static String withSemicolons(String name) {
    List<String> words = List.of(name.split("\\.", -1));
    // The endings of orders and families show which dots lie between ranks.
    int family = ORDER + 1;
    for (int at = family; at < words.size() - 2; at++) {
      family =
          words.get(at).endsWith("ales") && !words.get(at - 1).endsWith("aceae") ? at + 1 : family;
    }
    int genus = words.size() - 1;
    for (int at = genus - 1; at >= family; at--) {
      if (words.get(at).endsWith("aceae") && !words.get(words.size() - 1).equals("NA")) {
        genus = at + 1;
      }
    }
    if (words.get(genus).equals("NA") && words.get(genus - 1).equals("NA")) {
      family = genus - 1;
    }
    return String.join(
        ";",
        String.join(";", words.subList(0, ORDER)),
        String.join(".", words.subList(ORDER, family)),
        String.join(".", words.subList(family, genus)),
        String.join(".", words.subList(genus, words.size())));
  }
}
