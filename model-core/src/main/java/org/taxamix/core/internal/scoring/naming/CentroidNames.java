package org.taxamix.core.internal.scoring.naming;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.model.taxa.TaxonIndex;
import org.taxamix.core.internal.stats.SparseVector;
import org.taxamix.core.internal.stats.Vectors;

/**
 * The columns of a table of centroids, and where a name of another naming belongs among them. Such
 * a table mixes ranks, so a name goes to the finest column that holds it. Thread-safe.
 */
final class CentroidNames {
  private static final int REMEMBERED_NAMES = 20_000;
  private static final SparseVector NOWHERE = new SparseVector(new int[0], new double[0]);
  private static final Pattern SHORT_PREFIX = Pattern.compile("[dkpcofgs]_[^_].*");
  private static final Pattern ALTERNATIVES = Pattern.compile("[a-z]+(?:/[a-z]+)+$");

  /** Stands in for the share of a column that is empty in every centroid. */
  private static final double TRACE = 1e-9;

  /**
   * One name of a sample.
   *
   * @param exact its position if the table has it as written, else {@link TaxonIndex#ABSENT}
   * @param shares of its reads by position, once it is translated; empty if it has no place
   * @param isSign whether the table's own naming would have written it another way
   * @param unresolved the plain genus, if the name stops there though the types differ by species
   */
  record Target(
      int exact,
      SparseVector shares,
      boolean offTarget,
      boolean isSign,
      @Nullable String unresolved) {
    boolean isExact() {
      return exact != TaxonIndex.ABSENT;
    }

    boolean isPlaced() {
      return shares.size() > 0;
    }
  }

  private final Panel panel;
  private final OffTarget offTarget;
  private final double[] abundances;
  private final List<PlainName> plainNames;
  private final boolean hasShortPrefixes;
  private final Map<String, List<Integer>> genera = new HashMap<>();
  private final Map<String, List<Integer>> leadingSpecies = new TreeMap<>();
  private final Map<String, Target> targets = new ConcurrentHashMap<>();

  CentroidNames(Panel panel, List<double[]> centroids, double[] abundances, OffTarget offTarget) {
    this.panel = panel;
    this.offTarget = offTarget;
    this.abundances = abundances;
    plainNames = panel.known().stream().map(PlainName::parse).toList();
    hasShortPrefixes = panel.known().stream().anyMatch(SHORT_PREFIX.asMatchPredicate());
    Set<Integer> leaders = centroids.stream().map(Vectors::largest).collect(Collectors.toSet());
    for (int at = 0; at < plainNames.size(); at++) {
      String genus = plainNames.get(at).genus();
      if (genus != null) {
        genera.computeIfAbsent(genus, key -> new ArrayList<>()).add(at);
        if (plainNames.get(at).species() != null && leaders.contains(at)) {
          leadingSpecies.computeIfAbsent(genus, key -> new ArrayList<>()).add(at);
        }
      }
    }
    leadingSpecies.values().removeIf(species -> species.size() < 2);
  }

  /** For each genus with several species that each lead a type, the positions of those. */
  Map<String, List<Integer>> leadingSpecies() {
    return leadingSpecies;
  }

  Target target(String name) {
    if (targets.size() > REMEMBERED_NAMES) {
      targets.clear();
    }
    return targets.computeIfAbsent(name, this::read);
  }

  private Target read(String name) {
    int exact = panel.saw(name) ? panel.position(name) : TaxonIndex.ABSENT;
    if (exact == TaxonIndex.ABSENT && offTarget.covers(name)) {
      return new Target(exact, NOWHERE, true, false, null);
    }
    PlainName plain = PlainName.parse(name);
    boolean unresolved =
        plain.species() == null
            && plain.form() != PlainName.Form.SPLIT
            && plain.genus() != null
            && leadingSpecies.containsKey(plain.genus());
    List<Integer> same = exact == TaxonIndex.ABSENT ? sameTaxon(name, plain) : List.of(exact);
    List<Integer> places = same.isEmpty() ? inGenus(plain, unresolved) : same;
    boolean ownWay =
        exact != TaxonIndex.ABSENT
            || (hasShortPrefixes && SHORT_PREFIX.matcher(name).matches())
            || (same.isEmpty() && isNewSpecies(name, plain));
    return new Target(
        exact,
        spread(places),
        false,
        !places.isEmpty() && !ownWay,
        unresolved ? plain.genus() : null);
  }

  /** The columns that are this very taxon: by spelling, by species, or under another name. */
  private List<Integer> sameTaxon(String name, PlainName plain) {
    int spelled = panel.position(name);
    if (spelled != TaxonIndex.ABSENT) {
      // Where the table parts a genus, the column of the bare genus is only what is left of it.
      boolean isRest =
          !plain.isMarked() && share(members(plain, PlainName::isMarked)) > share(List.of(spelled));
      return isRest ? List.of() : List.of(spelled);
    }
    List<Integer> species = species(name, plain);
    if (!species.isEmpty()) {
      return species;
    }
    return Renamings.of(name).stream()
        .map(panel::position)
        .filter(position -> position != TaxonIndex.ABSENT)
        .limit(1)
        .toList();
  }

  /** A classifier that cannot choose writes {@code Lactobacillus gasseri/johnsonii}. */
  private List<Integer> species(String name, PlainName plain) {
    Set<String> wanted = new HashSet<>();
    wanted.add(plain.species());
    Matcher alternatives = ALTERNATIVES.matcher(name);
    if (plain.species() != null && alternatives.find()) {
      for (String epithet : alternatives.group().split("/", -1)) {
        wanted.add(PlainName.parse(plain.genusLabel() + " " + epithet).species());
      }
    }
    return members(plain, member -> member.species() != null && wanted.contains(member.species()));
  }

  /**
   * A species that the table lacks goes to the column of its genus. A bare genus is spread over its
   * columns in their usual proportions, unless that would choose the type.
   */
  private List<Integer> inGenus(PlainName plain, boolean unresolved) {
    boolean decides = plain.genus() != null && leadingSpecies.containsKey(plain.genus());
    if (!plain.isMarked() && !unresolved) {
      return members(plain, member -> true);
    }
    String genusName = plain.genusName();
    int above = genusName == null ? TaxonIndex.ABSENT : panel.position(genusName);
    List<Integer> wholeGenus =
        above != TaxonIndex.ABSENT
            ? List.of(above)
            : members(plain, member -> member.species() == null);
    return wholeGenus.isEmpty() && !decides ? members(plain, member -> true) : wholeGenus;
  }

  /** Whether it is one more species of a genus that the table parts, and is written like those. */
  private boolean isNewSpecies(String name, PlainName plain) {
    return plain.species() != null
        && members(plain, member -> member.species() != null).stream()
            .map(panel.known()::get)
            .anyMatch(
                own ->
                    Stream.of(";", "|", " ", "__")
                        .allMatch(mark -> own.contains(mark) == name.contains(mark)));
  }

  private List<Integer> members(PlainName plain, Predicate<PlainName> kind) {
    return genera.getOrDefault(plain.genus(), List.of()).stream()
        .filter(at -> kind.test(plainNames.get(at)))
        .toList();
  }

  private double share(List<Integer> positions) {
    return positions.stream().mapToDouble(at -> TRACE + abundances[at]).sum();
  }

  private SparseVector spread(List<Integer> positions) {
    double total = share(positions);
    return new SparseVector(
        positions.stream().mapToInt(at -> at).toArray(),
        positions.stream().mapToDouble(at -> (TRACE + abundances[at]) / total).toArray());
  }
}
