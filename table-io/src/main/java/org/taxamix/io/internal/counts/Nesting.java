package org.taxamix.io.internal.counts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.ParsedTable;

/**
 * Notices rows that contain each other. A row whose lineage starts another's may be that row's
 * clade, or only the reads that were classified no further; the sums tell which.
 */
final class Nesting {
  private static final int NO_PARENT = -1;

  /** Printed percentages and estimated reads add up only this nearly. */
  private static final double SLACK = 0.01;

  private static final double NEARLY_ALL = 0.95;
  private static final double OFTEN_EQUAL = 0.3;

  /** With this many parents and comparisons, it is no chance that none is too small. */
  private static final int MANY_PARENTS = 3;

  private static final int MANY_COMPARISONS = 12;

  /** An id such as ASV12, a hash or a sequence. Plain numbers may be taxon ids. */
  private static final Pattern SEQUENCE_ID =
      Pattern.compile("(?i)(?!\\d+$|.*t(?:a?x)_?id).*\\d.*|[ACGTN]{20,}");

  private final List<@Nullable Lineage> lineages = new ArrayList<>();
  private final int[] parents;
  private final Set<Integer> comparedParents = new HashSet<>();
  private long comparisons;
  private long contained;
  private long equal;
  private double repeated;
  private final boolean certain;

  /**
   * Whether the rows are sequences, which have their own reads however far they were classified.
   */
  private final boolean sequences;

  /** MetaPhlAn's notation, in which tables are nearly always cumulative. */
  private final boolean barredAndPrefixed;

  Nesting(ParsedTable parsed) {
    List<Feature> features = parsed.features();
    boolean named =
        features.stream().anyMatch(feature -> isPath(feature.name()) && feature.lineage() == null);
    barredAndPrefixed =
        features.stream()
            .anyMatch(feature -> feature.name().contains("|") && feature.name().contains("__"));
    Map<List<String>, Integer> byPath = new HashMap<>();
    List<List<String>> paths = new ArrayList<>();
    for (Feature feature : features) {
      Lineage lineage =
          feature.leftOut() ? null : named ? Lineage.parse(feature.name()) : feature.lineage();
      lineages.add(lineage);
      paths.add(path(lineage));
      byPath.putIfAbsent(paths.get(paths.size() - 1), paths.size() - 1);
    }
    // mothur's Root has an empty path, and holds everything.
    boolean hasRoot =
        byPath.containsKey(List.of())
            && features.get(byPath.get(List.of())).name().equalsIgnoreCase("root");
    parents = paths.stream().mapToInt(path -> parent(path, byPath, hasRoot ? 0 : 1)).toArray();
    boolean any = Arrays.stream(parents).anyMatch(parent -> parent != NO_PARENT);
    certain = any && parsed.is(ParsedTable.Trait.CUMULATIVE);
    sequences = any && 2 * features.stream().filter(Nesting::isSequence).count() > features.size();
    if (any && !certain && !parsed.is(ParsedTable.Trait.OWN_READS)) {
      double[] own = new double[parents.length];
      double[] below = new double[parents.length];
      parsed.samples().forEach(sample -> compare(sample, own, below));
    }
  }

  /** Whether each clade's row includes its descendants' rows. */
  boolean isCumulative() {
    boolean oftenEqual =
        equal >= (sequences ? MANY_COMPARISONS : 2) && equal >= OFTEN_EQUAL * comparisons;
    return certain || (allowsNesting() && (barredAndPrefixed || oftenEqual || isLargeTree()));
  }

  /** Two ranks are not enough: the part of a genus that has no species is often the larger. */
  private boolean isLargeTree() {
    return !sequences
        && comparedParents.size() >= MANY_PARENTS
        && comparisons >= MANY_COMPARISONS
        && comparedParents.stream().anyMatch(parent -> parents[parent] != NO_PARENT);
  }

  private boolean allowsNesting() {
    return comparisons > 0 && contained >= NEARLY_ALL * comparisons;
  }

  /** Whether the sums allow it, if only by chance. */
  boolean isPossible() {
    return allowsNesting() && !sequences;
  }

  /** The reads of rows that have an ancestor. They count twice if the rows are nested. */
  double repeatedReads() {
    return repeated;
  }

  private static boolean isSequence(Feature feature) {
    Lineage lineage = feature.lineage();
    return lineage != null
        && !isPath(feature.name())
        && SEQUENCE_ID.matcher(feature.name()).matches()
        && lineage.levels().stream().noneMatch(level -> level.name().endsWith(feature.name()));
  }

  List<@Nullable Lineage> lineages() {
    return lineages;
  }

  /** The feature that is the nearest ancestor of this one, or a negative number. */
  int parent(int feature) {
    return parents[feature];
  }

  private static boolean isPath(String name) {
    return name.indexOf('|') > 0 || name.indexOf(';') > 0 || Lineage.isSintax(name);
  }

  private static List<String> path(@Nullable Lineage lineage) {
    List<String> names = new ArrayList<>();
    if (lineage != null) {
      lineage.levels().forEach(level -> names.add(level.name()));
    }
    while (!names.isEmpty() && names.get(names.size() - 1).isEmpty()) {
      names.remove(names.size() - 1);
    }
    return names;
  }

  private static int parent(List<String> path, Map<List<String>, Integer> byPath, int shortest) {
    for (int length = path.size() - 1; length >= shortest; length--) {
      Integer found = byPath.get(path.subList(0, length));
      if (found != null) {
        return found;
      }
    }
    return NO_PARENT;
  }

  /** Leaves both arrays all zero, as it found them. */
  private void compare(ParsedTable.Sample sample, double[] own, double[] below) {
    for (int cell = 0; cell < sample.size; cell++) {
      own[sample.features[cell]] += sample.values[cell];
      if (parents[sample.features[cell]] != NO_PARENT) {
        below[parents[sample.features[cell]]] += sample.values[cell];
      }
    }
    for (int cell = 0; cell < sample.size; cell++) {
      int parent = parents[sample.features[cell]];
      if (parent != NO_PARENT && below[parent] > 0) {
        comparisons++;
        repeated += below[parent];
        comparedParents.add(parent);
        contained += own[parent] >= (1 - SLACK) * below[parent] ? 1 : 0;
        equal += Math.abs(own[parent] - below[parent]) <= SLACK * below[parent] ? 1 : 0;
        below[parent] = 0;
      }
    }
    for (int cell = 0; cell < sample.size; cell++) {
      own[sample.features[cell]] = 0;
    }
  }
}
