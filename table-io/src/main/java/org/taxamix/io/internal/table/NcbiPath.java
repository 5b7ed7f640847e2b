package org.taxamix.io.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.Spaces;

/**
 * Finds the ranks in a path through every node of NCBI's taxonomy. Clades without a rank stand
 * between the others, so the names must tell what position cannot.
 */
public final class NcbiPath {
  private static final String CELLULAR = "cellular organisms";
  private static final Set<String> SUPERPHYLA =
      Set.of("Terrabacteria group", "FCB group", "PVC group", "TACK group", "DPANN group");

  /** Apart, so that other lineages never compile them. */
  private static final class Forms {
    static final Pattern ONE_WORD = Pattern.compile("(?:Candidatus )?\\p{Lu}[^ /]*");
    static final Pattern CLADE =
        Pattern.compile(
            "(?:unclassified|environmental) .*|.*(?:group|complex|clade|cluster|incertae sedis|subdivisions?)",
            Pattern.CASE_INSENSITIVE);

    /** Suborders, subfamilies and tribes. */
    static final Pattern BETWEEN = Pattern.compile(".*(?:inae|ini|(?<!phyc)eae)");
  }

  private NcbiPath() {}

  /** Whether a path has nodes that only the full taxonomy has. */
  public static boolean isOne(List<String> names) {
    for (int at = 0; at < Math.min(2, names.size()); at++) {
      String name = Spaces.plain(names.get(at));
      if (name.equalsIgnoreCase(CELLULAR) || SUPERPHYLA.contains(name)) {
        return true;
      }
    }
    return false;
  }

  /**
   * The path from the domain down, with the ranks that its names show.
   *
   * @param last the rank of its last name, if the file states that
   */
  public static Lineage ranked(List<String> path, @Nullable Rank last) {
    List<String> names =
        path.stream().dropWhile(name -> name.equals("root") || name.equals(CELLULAR)).toList();
    List<Lineage.Level> levels = new ArrayList<>();
    Rank above = Rank.DOMAIN;
    for (int at = 0; at < names.size(); at++) {
      Rank rank;
      if (at == 0) {
        rank = Rank.DOMAIN;
      } else if (last != null && at == names.size() - 1) {
        rank = last;
      } else {
        Rank shown = shownBy(names, at, above);
        boolean fits =
            shown != null && shown.isBelow(above) && (last == null || last.isBelow(shown));
        rank = fits ? shown : null;
      }
      levels.add(new Lineage.Level(names.get(at), rank));
      above = rank == null ? above : rank;
    }
    return new Lineage(levels, false);
  }

  private static @Nullable Rank shownBy(List<String> names, int at, Rank above) {
    String name = names.get(at);
    if (Forms.CLADE.matcher(name).matches()) {
      return null;
    }
    if (!Forms.ONE_WORD.matcher(name).matches()) {
      return above.isBelow(Rank.GENUS) ? Rank.STRAIN : Rank.SPECIES;
    }
    boolean prokaryote = names.get(0).equals("Bacteria") || names.get(0).equals("Archaea");
    if (name.endsWith("ales")) {
      return Rank.ORDER;
    }
    if (name.endsWith("aceae")) {
      return Rank.FAMILY;
    }
    if (name.endsWith("idae")) {
      // Also the ending of subclasses, which have an order below them.
      return prokaryote || anyAfter(names, at, later -> later.endsWith("ales"))
          ? null
          : Rank.FAMILY;
    }
    if (anyAfter(names, at, later -> isSpeciesOf(name, later))) {
      return Rank.GENUS;
    }
    if (Forms.BETWEEN.matcher(name).matches()) {
      return null;
    }
    if (above == Rank.FAMILY || name.endsWith("virus")) {
      return Rank.GENUS;
    }
    return prokaryote ? nextOfProkaryote(name, above) : byEnding(name);
  }

  private static boolean anyAfter(List<String> names, int at, Predicate<String> test) {
    return names.subList(at + 1, names.size()).stream().anyMatch(test);
  }

  /** "Clostridia bacterium" is a species of no genus. */
  private static boolean isSpeciesOf(String genus, String name) {
    return name.startsWith(genus + " ")
        && !Forms.CLADE.matcher(name).matches()
        && !name.matches(".* (?:bacterium|archaeon|genomosp\\.)(?: .*)?");
  }

  /** Their clades without a rank have names of several words. */
  private static Rank nextOfProkaryote(String name, Rank above) {
    return switch (above) {
      case DOMAIN -> name.endsWith("ati") ? Rank.KINGDOM : Rank.PHYLUM;
      case KINGDOM -> Rank.PHYLUM;
      case PHYLUM -> Rank.CLASS;
      default -> Rank.GENUS;
    };
  }

  private static @Nullable Rank byEnding(String name) {
    if (name.equals("Fungi") || name.equals("Metazoa") || name.equals("Viridiplantae")) {
      return Rank.KINGDOM;
    }
    if (name.endsWith("mycota") || name.endsWith("viricota")) {
      return Rank.PHYLUM;
    }
    return name.endsWith("mycetes") || name.endsWith("viricetes") ? Rank.CLASS : null;
  }
}
