package org.taxamix.core.internal.scoring.naming;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.stats.Lazy;

/**
 * Sorts samples into namings. They are grouped by {@link Style}, and a group joins a larger one
 * unless most samples of each are foreign to the other. So kinds of community, which share a style
 * or are foreign one way only, are not taken for namings. Not thread-safe.
 */
public final class Census {
  /** The samples of a style that are tried against another's names. */
  private static final int EXAMPLES = 25;

  /** One genus under two names may be biology; a database renames several. */
  private static final int MIN_GENERA = 2;

  /** Some samples, and the reads under each of their names. */
  public static final class Group {
    private final List<Style> styles = new ArrayList<>();
    private final Map<String, Long> databases = new TreeMap<>();
    private final Map<String, double[]> readsAndShares = new HashMap<>();
    private final List<Map<String, Long>> examples = new ArrayList<>();
    private long samples;

    public long samples() {
      return samples;
    }

    public boolean has(Style style) {
      return styles.contains(style);
    }

    /**
     * The database that a third of its samples point to, and whether a third of its reads reach
     * species.
     */
    public String label() {
      String database =
          databases.entrySet().stream()
              .filter(
                  one ->
                      !one.getKey().equals(Database.UNRECOGNISED.label())
                          && 3 * one.getValue() >= samples)
              .max(Map.Entry.comparingByValue())
              .map(Map.Entry::getKey)
              .orElse(Database.UNRECOGNISED.label());
      double inSpecies =
          readsAndShares.entrySet().stream()
              .filter(name -> Style.of(name.getKey()).species())
              .mapToDouble(name -> name.getValue()[1])
              .sum();
      return database + (3 * inSpecies >= (double) samples ? ", with species" : "");
    }

    public Map<String, Long> reads() {
      Map<String, Long> reads = new HashMap<>();
      readsAndShares.forEach((name, sums) -> reads.put(name, (long) sums[0]));
      return reads;
    }

    private void join(Group other) {
      styles.addAll(other.styles);
      samples += other.samples;
      databases.merge(other.styles.get(0).database().label(), other.samples, Long::sum);
      other.readsAndShares.forEach((name, sums) -> add(name, sums[0], sums[1]));
      if (examples.isEmpty()) {
        examples.addAll(other.examples);
      }
    }

    private void add(String name, double reads, double share) {
      double[] sums = readsAndShares.computeIfAbsent(name, key -> new double[2]);
      sums[0] += reads;
      sums[1] += share;
    }

    private Vocabulary vocabulary() {
      List<String> names = readsAndShares.keySet().stream().sorted().toList();
      return new Vocabulary(
          new Panel(names, List.of()),
          names.stream()
              .mapToDouble(name -> requireNonNull(readsAndShares.get(name))[1] / (double) samples)
              .toArray(),
          OffTarget.NONE);
    }
  }

  private final Map<Style, Group> byStyle = new LinkedHashMap<>();

  /** Counts a sample in, and returns its style. */
  public Style add(Map<String, Long> counts) {
    Style style = Style.NONE;
    double total = 0;
    for (Map.Entry<String, Long> count : counts.entrySet()) {
      style = count.getValue() > 0 ? style.with(Style.of(count.getKey())) : style;
      total += (double) count.getValue();
    }
    Group group = byStyle.computeIfAbsent(style, key -> new Group());
    if (group.samples++ == 0) {
      group.styles.add(style);
    }
    if (group.examples.size() < EXAMPLES) {
      group.examples.add(counts);
    }
    for (Map.Entry<String, Long> count : counts.entrySet()) {
      if (count.getValue() > 0) {
        group.add(count.getKey(), (double) count.getValue(), (double) count.getValue() / total);
      }
    }
    return style;
  }

  /** The namings so far, the largest first. */
  public List<Group> namings() {
    List<Group> namings = new ArrayList<>();
    List<Supplier<Vocabulary>> vocabularies = new ArrayList<>();
    for (Group group : largestFirst(byStyle.values())) {
      Supplier<Vocabulary> own = new Lazy<>(group::vocabulary);
      int at = 0;
      while (at < namings.size()
          && areApart(group, own, namings.get(at), vocabularies.get(at).get())) {
        at++;
      }
      if (at == namings.size()) {
        namings.add(new Group());
        vocabularies.add(own);
      }
      namings.get(at).join(group);
    }
    return largestFirst(namings);
  }

  private static List<Group> largestFirst(Collection<Group> groups) {
    return groups.stream()
        .sorted(
            Comparator.<Group>comparingLong(group -> -group.samples)
                .thenComparing(group -> group.styles.get(0).toString()))
        .toList();
  }

  private static boolean areApart(
      Group one, Supplier<Vocabulary> own, Group other, Vocabulary theirs) {
    return isForeign(one, theirs)
        && isForeign(other, own.get())
        && Math.max(differingGenera(one, theirs), differingGenera(other, own.get())) >= MIN_GENERA;
  }

  private static boolean isForeign(Group group, Vocabulary vocabulary) {
    long foreign =
        group.examples.stream()
            .map(vocabulary::match)
            .filter(names -> names.isForeign() || names.isRolledUp())
            .count();
    return 2 * foreign > group.examples.size();
  }

  private static long differingGenera(Group group, Vocabulary vocabulary) {
    return group.examples.stream()
        .flatMap(counts -> counts.keySet().stream())
        .map(vocabulary::term)
        .filter(term -> term.rolledUp() || term.sign().compareTo(Term.Sign.AGREES) > 0)
        .map(term -> term.plain().genus())
        .distinct()
        .count();
  }
}
