package org.taxamix.core.internal.fitting.search;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.taxamix.core.internal.fitting.em.Partition;
import org.taxamix.core.internal.fitting.em.Shape;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.model.Family;

/**
 * Good mixtures for each family and number of clusters, on a subsample. A quick climb from one
 * cluster sketches every cell; the full set of starts is spent only on the cells that could win.
 */
final class CandidateGrid {
  private static final int[] FACTOR_COUNTS = {1, 2, 3, 4, 6, 8, 11, 15, 20};
  private static final int FEW_SAMPLES = 600;

  private final Workers workers;
  private final MultiStart multiStart;
  private final Starts starts;
  private final ToDoubleFunction<Solution> score;
  private final double reach;
  private final List<Family> families;
  private final Map<Family, Map<Integer, Solution>> cells = new EnumMap<>(Family.class);
  private final Set<Integer> deepened = new HashSet<>();

  /**
   * Makes an empty grid.
   *
   * @param reach how far behind in the criterion a family can be and still be worth better starts
   */
  CandidateGrid(
      Starts starts,
      MultiStart multiStart,
      List<Family> families,
      ToDoubleFunction<Solution> score,
      double reach,
      Workers workers) {
    this.workers = workers;
    this.multiStart = multiStart;
    this.families = families;
    this.score = score;
    this.reach = reach;
    this.starts = starts;
    families.forEach(family -> cells.put(family, new TreeMap<>()));
  }

  /** The most factors that still have fewer parameters than a full covariance. */
  static int maxFactors(int dimension) {
    int factors = 0;
    while (factors < dimension
        && (dimension - factors - 1) * (dimension - factors - 1) > dimension + factors + 1) {
      factors++;
    }
    return factors;
  }

  Optional<Solution> get(Family family, int clusters) {
    return Optional.ofNullable(row(family).get(clusters));
  }

  private Map<Integer, Solution> row(Family family) {
    return requireNonNull(cells.get(family));
  }

  /** Fills the cells in turn, each from one k-means start and one split of the cell below. */
  void sketch(int top, Consumer<String> progress) {
    each(
        families,
        family -> {
          for (int clusters = 1; clusters <= top; clusters++) {
            progress.accept(
                "Trying "
                    + clusters
                    + (clusters == 1 ? " cluster" : " clusters")
                    + " with "
                    + family
                    + " covariance");
            List<Partition> entrants = new ArrayList<>();
            get(family, clusters - 1)
                .ifPresent(below -> entrants.addAll(starts.likeliestSplit(below)));
            entrants.add(
                base(family).relabel(starts.fresh(clusters, Starts.Geometry.HELLINGER), clusters));
            challenge(family, clusters, entrants, clusters == 1);
          }
        });
  }

  /**
   * Deepens the best cell and its neighbours, and follows the best if it moves. With few samples
   * the sketch can mislead and starts are cheap, so every lower cell is deepened too.
   */
  void deepenAroundBest(int bottom, int top, Consumer<String> progress) {
    boolean small = starts.whole().labels().length <= FEW_SAMPLES;
    for (int before = -1; before < deepened.size(); ) {
      before = deepened.size();
      int best = best(bottom, top);
      for (int clusters = Math.min(top, best + 1);
          clusters >= Math.max(Math.max(2, bottom), small ? 0 : best - 1);
          clusters--) {
        if (!deepened.contains(clusters)) {
          progress.accept("Trying more starts for " + clusters + " clusters");
          deepen(clusters);
        }
      }
    }
  }

  /**
   * Races every kind of start, merges too: the best G clusters often do not refine the best G − 1.
   */
  private void deepen(int clusters) {
    deepened.add(clusters);
    List<int[]> fresh =
        workers.map(
            List.of(Starts.Geometry.values()), geometry -> starts.fresh(clusters, geometry));
    List<Family> contenders =
        families.stream().filter(family -> contends(family, clusters)).toList();
    List<Partition> found =
        families.stream()
            .flatMap(family -> get(family, clusters).stream())
            .map(Solution::partition)
            .toList();
    each(
        contenders,
        family -> {
          List<Partition> entrants = new ArrayList<>(found);
          get(family, clusters + 1).ifPresent(above -> entrants.addAll(Starts.merges(above)));
          get(family, clusters - 1).ifPresent(below -> entrants.addAll(starts.splits(below)));
          fresh.forEach(labels -> entrants.add(base(family).relabel(labels, clusters)));
          challenge(family, clusters, entrants, true);
        });
    // What one family has just found may suit another.
    List<Partition> improved =
        contenders.stream()
            .flatMap(family -> get(family, clusters).stream())
            .map(Solution::partition)
            .filter(
                partition -> found.stream().noneMatch(earlier -> Starts.alike(earlier, partition)))
            .toList();
    each(contenders, family -> challenge(family, clusters, improved, true));
  }

  /** A bad start can put a family far behind on one cell, so the cell above speaks for it too. */
  private boolean contends(Family family, int clusters) {
    double own = Math.min(score(family, clusters), score(family, clusters + 1));
    return own <= bestScore(clusters) + reach || Double.isInfinite(score(family, clusters));
  }

  /** The cell with the best criterion; on a tie, the lowest. */
  private int best(int bottom, int top) {
    return IntStream.rangeClosed(bottom, top)
        .reduce((a, b) -> bestScore(b) < bestScore(a) ? b : a)
        .orElse(top);
  }

  private double bestScore(int clusters) {
    return families.stream().mapToDouble(family -> score(family, clusters)).min().orElseThrow();
  }

  private double score(Family family, int clusters) {
    return get(family, clusters)
        .filter(solution -> !solution.isDegenerate())
        .map(score::applyAsDouble)
        .orElse(Double.POSITIVE_INFINITY);
  }

  private Partition base(Family family) {
    return get(family, 1).map(Solution::partition).orElse(starts.whole());
  }

  private void each(List<Family> chosen, Consumer<Family> work) {
    workers.forEach(chosen.size(), i -> work.accept(chosen.get(i)));
  }

  /**
   * Races the starts that differ from the holder of a cell; the winner takes it if it is better.
   */
  private void challenge(
      Family family, int clusters, List<Partition> entrants, boolean tryMoreFactors) {
    Optional<Solution> holder = get(family, clusters);
    List<Partition> novel =
        Starts.distinct(entrants).stream()
            .filter(start -> holder.isEmpty() || !Starts.alike(start, holder.get().partition()))
            .toList();
    Shape shape =
        holder
            .or(() -> get(family, clusters - 1))
            .map(Solution::shape)
            .orElse(new Shape(family, family == Family.FACTOR ? 1 : 0));
    multiStart
        .run(shape, novel)
        .filter(winner -> holder.isEmpty() || beats(winner, holder.get()))
        .ifPresent(
            winner ->
                row(family)
                    .put(
                        clusters,
                        family == Family.FACTOR ? tuneFactors(winner, tryMoreFactors) : winner));
  }

  private boolean beats(Solution challenger, Solution holder) {
    return challenger.isDegenerate() == holder.isDegenerate()
        ? score.applyAsDouble(challenger) < score.applyAsDouble(holder)
        : holder.isDegenerate();
  }

  /**
   * Walks q down, or else up, while the criterion improves. More clusters seldom need more factors.
   */
  private Solution tuneFactors(Solution start, boolean tryMore) {
    Solution fewer = walk(start, -1);
    return tryMore && fewer.shape().equals(start.shape()) ? walk(start, 1) : fewer;
  }

  private Solution walk(Solution from, int direction) {
    int next = Arrays.binarySearch(FACTOR_COUNTS, from.shape().factors()) + direction;
    if (next < 0
        || next >= FACTOR_COUNTS.length
        || FACTOR_COUNTS[next] > maxFactors(starts.whole().posterior().dimension())) {
      return from;
    }
    return multiStart
        .run(new Shape(Family.FACTOR, FACTOR_COUNTS[next]), List.of(from.partition()))
        .filter(moved -> beats(moved, from))
        .map(moved -> walk(moved, direction))
        .orElse(from);
  }
}
