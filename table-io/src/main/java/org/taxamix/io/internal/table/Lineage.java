package org.taxamix.io.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.Spaces;

/**
 * A taxon's ancestry, broadest first, with the names as they were written.
 *
 * @param positional whether the ranks were inferred from position alone
 */
public record Lineage(List<Level> levels, boolean positional) {
  /** One step of a lineage; {@code rank} is null between the principal ranks. */
  public record Level(String name, @Nullable Rank rank) {}

  public static final String UNASSIGNED = "Unassigned";

  private static final Pattern SEPARATOR = Pattern.compile("[;|]");
  private static final Pattern BARRED =
      Pattern.compile("(?:Bacteria|Archaea|Eukaryota|Fungi|Viruses)\\|");
  private static final Pattern SINTAX = Pattern.compile("(?:tax=)?[dk]:\\S");
  private static final Pattern SINTAX_RANK = Pattern.compile("(?:^(?:tax=)?|, ?)([dkpcofgst]):");
  private static final Pattern BOOTSTRAP = Pattern.compile("\\(\\d+(?:\\.\\d+)?\\)$");
  private static final Set<String> ROOTS = Set.of("root", "r__root", "cellular organisms");
  private static final List<Rank> WITH_KINGDOM = List.of(Rank.values());
  private static final List<Rank> USUAL =
      WITH_KINGDOM.stream().filter(rank -> rank != Rank.KINGDOM).toList();

  /** Whether a name is a lineage, or one rank of it with its prefix. */
  public static boolean isLineage(String name) {
    return name.indexOf(';') > 0
        || prefixRank(name) != null
        || name.startsWith("D_0__")
        || isSintax(name)
        || BARRED.matcher(name).lookingAt();
  }

  /** The form of USEARCH and VSEARCH: {@code d:Bacteria(1.0000),p:Bacillota(0.9700)}. */
  public static boolean isSintax(String text) {
    return text.indexOf(':') > 0 && SINTAX.matcher(text).lookingAt();
  }

  /** A taxon whose ancestors are not given. */
  public static Lineage ofTaxon(String name, @Nullable Rank rank) {
    return new Lineage(List.of(new Level(name, rank)), false);
  }

  public static Lineage parse(String text) {
    String prefixed =
        isSintax(text) ? SINTAX_RANK.matcher(text).replaceAll(";$1__").substring(1) : text;
    return of(List.of(SEPARATOR.split(prefixed, -1)));
  }

  /** Takes ranks from prefixes such as {@code g__} where there are any, and else from position. */
  public static Lineage of(List<String> fields) {
    List<String> names = new ArrayList<>();
    boolean prefixed = false;
    for (String field : fields) {
      String name = Spaces.plain(field);
      name =
          (name.endsWith(")") ? BOOTSTRAP.matcher(name).replaceFirst("") : name).replace("\"", "");
      if (!names.isEmpty() || !ROOTS.contains(name.toLowerCase(Locale.ROOT))) {
        names.add(name);
        prefixed |= prefixRank(name) != null;
      }
    }
    while (!names.isEmpty() && names.get(names.size() - 1).isEmpty()) {
      names.remove(names.size() - 1);
    }
    if (!prefixed) {
      return NcbiPath.isOne(fields) ? NcbiPath.ranked(names, null) : byPosition(names, USUAL, true);
    }
    List<Level> levels = new ArrayList<>();
    Rank previous = Rank.DOMAIN;
    for (String name : names) {
      Rank rank = prefixRank(name);
      if (rank == null && !name.startsWith("x__") && previous != Rank.STRAIN) {
        // QIIME fills the ranks that it could not assign with "__" or "Other".
        rank = levels.isEmpty() ? Rank.DOMAIN : USUAL.get(Math.max(USUAL.indexOf(previous), 0) + 1);
      }
      levels.add(new Level(name, rank));
      previous = rank == null ? previous : rank;
    }
    return new Lineage(levels, false);
  }

  private static Lineage byPosition(List<String> names, List<Rank> ranks, boolean positional) {
    List<Level> levels = new ArrayList<>();
    for (String name : names) {
      levels.add(new Level(name, ranks.get(Math.min(levels.size(), ranks.size() - 1))));
    }
    return new Lineage(levels, positional);
  }

  private static @Nullable Rank prefixRank(String name) {
    int end = name.indexOf("__");
    return end == 1 || end == 2 ? Rank.coded(name.substring(0, end)) : null;
  }

  /** The same names with a kingdom between domain and phylum, as NCBI has them. */
  public Lineage withKingdom() {
    return positional
        ? byPosition(levels.stream().map(Level::name).toList(), WITH_KINGDOM, false)
        : this;
  }

  /** The name at a rank, or null. Databases call the top level either domain or kingdom. */
  public @Nullable String nameAt(Rank rank) {
    for (Level level : levels) {
      if (level.rank() == rank && !level.name().isEmpty()) {
        return level.name();
      }
    }
    Rank top = levels.isEmpty() ? null : levels.get(0).rank();
    return !rank.isBelow(Rank.KINGDOM)
            && top != null
            && !top.isBelow(Rank.KINGDOM)
            && !levels.get(0).name().isEmpty()
        ? levels.get(0).name()
        : null;
  }

  /** The lineage down to a rank, or as far as it goes. */
  public String downTo(Rank rank) {
    List<String> names = new ArrayList<>();
    for (Level level : levels) {
      if (!names.isEmpty() && level.rank() != null && level.rank().isBelow(rank)) {
        break;
      }
      names.add(level.name());
      if (level.rank() == rank) {
        break;
      }
    }
    while (!names.isEmpty() && names.get(names.size() - 1).isEmpty()) {
      names.remove(names.size() - 1);
    }
    return names.isEmpty() ? UNASSIGNED : String.join(";", names);
  }
}
