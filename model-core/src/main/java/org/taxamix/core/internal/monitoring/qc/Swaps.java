package org.taxamix.core.internal.monitoring.qc;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.stats.Quantiles;
import org.taxamix.core.internal.stats.SparseVector;
import org.taxamix.core.internal.stats.Vectors;
import org.taxamix.core.model.Flag;
import org.taxamix.core.model.Verdict;

/**
 * Finds samples that are unlike their subject's other visits and like another subject's. The
 * distance to a subject is the mean of those to its two nearest visits, on the fourth roots.
 */
final class Swaps {
  /** The log of the ratio of those distances from which a sample is flagged alone. */
  private static final double ALONE = Math.log(2);

  /** The same for two samples that are each like the other's subject. */
  private static final double MUTUAL = Math.log(1.4);

  /** Where subjects differ little, the bar is this many quartile ranges over the upper quartile. */
  private static final double FENCE = 1.5;

  /** Each sample is compared with at most this many, its neighbours in the table. */
  private static final int MOST_COMPARED = 3000;

  /** So many visits of other runs show whether subjects can be told apart at all. */
  private static final int ABOUT_ELSEWHERE = 100;

  /** A sample, and the nearest visit of the nearest other subject. */
  private record Likeness(int row, double ratio, int like) {}

  private final CountTable table;
  private final List<SampleFacts> facts;
  private final int[] visits;
  private final SparseVector[] roots;
  private final int[] subjects;
  private final int subjectCount;

  /** {@code visits} are the rows that have a subject and enough reads. */
  Swaps(CountTable table, List<SampleFacts> facts, int[] visits) {
    this.table = table;
    this.facts = facts;
    this.visits = visits;
    roots = new SparseVector[table.size()];
    subjects = new int[table.size()];
    Map<String, Integer> numbers = new HashMap<>();
    SparseVector.Sum sum = new SparseVector.Sum(table.taxa().size());
    for (int row : visits) {
      subjects[row] = numbers.computeIfAbsent(facts.get(row).subjectId(), id -> numbers.size());
      table.forEachCount(row, (taxon, count) -> sum.add(taxon, (double) count));
      SparseVector counts = sum.take();
      roots[row] = counts.withValues(Vectors.unitRoots(counts.values()));
    }
    subjectCount = numbers.size();
  }

  /** Flags those of the rows that have findings. */
  void flag(Map<Integer, Findings> findings) {
    Map<Integer, List<Integer>> bySubject =
        Arrays.stream(visits).boxed().collect(Collectors.groupingBy(row -> subjects[row]));
    List<Likeness> all = new ArrayList<>();
    List<Likeness> elsewhere = new ArrayList<>();
    int step = Math.max(1, visits.length / ABOUT_ELSEWHERE);
    for (int at = 0; at < visits.length && subjectCount > 1; at++) {
      List<Integer> own = requireNonNull(bySubject.get(subjects[visits[at]]));
      boolean checked = findings.containsKey(visits[at]);
      if (own.size() > 1 && (checked || at % step == 0)) {
        likeness(at, own).ifPresent(checked ? all::add : elsewhere::add);
      }
    }
    Map<Optional<String>, Boolean> differ = new HashMap<>();
    for (Likeness one : all) {
      Findings own = requireNonNull(findings.get(one.row()));
      own.compared = true;
      own.nearerAnother = one.ratio() > MUTUAL;
      own.subjectsDiffer =
          differ.computeIfAbsent(
              Optional.ofNullable(facts.get(one.row()).runId()),
              run ->
                  areMostlyOwn(
                      Stream.concat(
                              elsewhere.stream(),
                              all.stream().filter(other -> !isInOneRun(one, other)))
                          .toList()));
    }
    if (all.isEmpty()) {
      return;
    }
    double[] ratios = all.stream().mapToDouble(Likeness::ratio).sorted().toArray();
    double upper = Quantiles.ofSorted(ratios, 0.75);
    // Among a handful, one swap would itself be the upper quartile.
    double fence =
        ratios.length < 12 ? 0 : upper + FENCE * (upper - Quantiles.ofSorted(ratios, 0.25));
    List<Likeness> odd = all.stream().filter(one -> one.ratio() > Math.max(MUTUAL, fence)).toList();
    for (Likeness one : odd) {
      Optional<Likeness> partner =
          odd.stream()
              .filter(
                  other ->
                      subjects[other.row()] == subjects[one.like()]
                          && subjects[other.like()] == subjects[one.row()])
              .max(
                  Comparator.comparing((Likeness other) -> isInOneRun(one, other))
                      .thenComparingDouble(Likeness::ratio));
      if (partner.isPresent() || one.ratio() > ALONE) {
        Findings own = requireNonNull(findings.get(one.row()));
        own.flag(Flag.UNLIKE_SUBJECT, Verdict.WARN, reason(one, partner));
        own.swapped = partner.isPresent();
      }
    }
  }

  private static boolean areMostlyOwn(List<Likeness> visits) {
    return 4 * visits.stream().filter(one -> one.ratio() > MUTUAL).count() < visits.size();
  }

  private boolean isInOneRun(Likeness one, Likeness other) {
    return Objects.equals(facts.get(one.row()).runId(), facts.get(other.row()).runId());
  }

  /** It names samples and no subject, so that a report can outlast a withdrawal. */
  private String reason(Likeness one, Optional<Likeness> partner) {
    return partner
        .map(
            other ->
                "It was probably swapped with %s: each is unlike its own subject and like the other's."
                    .formatted(table.sampleId(other.row())))
        .orElse(
            "It is unlike its subject's other visits, and like %s of another subject, so check its label."
                .formatted(table.sampleId(one.like())));
  }

  private Optional<Likeness> likeness(int at, List<Integer> ownVisits) {
    int row = visits[at];
    double[] dense = new double[table.taxa().size()];
    for (int cell = 0; cell < roots[row].size(); cell++) {
      dense[roots[row].indexes()[cell]] = roots[row].values()[cell];
    }
    Nearest own = new Nearest();
    ownVisits.stream()
        .filter(other -> other != row)
        .limit(MOST_COMPARED)
        .forEach(other -> own.add(other, distance(dense, other)));
    Map<Integer, Nearest> others = new HashMap<>();
    int from = Math.max(0, Math.min(at - MOST_COMPARED / 2, visits.length - MOST_COMPARED));
    for (int place = from; place < Math.min(visits.length, from + MOST_COMPARED); place++) {
      int other = visits[place];
      if (subjects[other] != subjects[row]) {
        others
            .computeIfAbsent(subjects[other], subject -> new Nearest())
            .add(other, distance(dense, other));
      }
    }
    return others.values().stream()
        .min(Comparator.comparingDouble(Nearest::distance))
        .map(
            nearest ->
                new Likeness(row, Math.log(own.distance() / nearest.distance()), nearest.row));
  }

  private double distance(double[] dense, int other) {
    double cosine = 0;
    for (int cell = 0; cell < roots[other].size(); cell++) {
      cosine += dense[roots[other].indexes()[cell]] * roots[other].values()[cell];
    }
    return Math.sqrt(Math.max(1e-6, 2 - 2 * cosine));
  }

  /** One subject's two nearest visits. */
  private static final class Nearest {
    private int row;
    private double first = Double.POSITIVE_INFINITY;
    private double second = Double.POSITIVE_INFINITY;

    void add(int visit, double distance) {
      second = Math.min(second, Math.max(first, distance));
      row = distance < first ? visit : row;
      first = Math.min(first, distance);
    }

    double distance() {
      return Double.isInfinite(second) ? first : (first + second) / 2;
    }
  }
}
