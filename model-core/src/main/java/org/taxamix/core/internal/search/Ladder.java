package org.taxamix.core.internal.search;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.taxamix.core.internal.em.Partition;
import org.taxamix.core.internal.em.Shape;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.model.Family;

/**
 * Finds a good mixture for each family and number of clusters, on a subsample. It climbs from one
 * cluster, starting each rung from k-means and from splits of the rung below, then descends again
 * with merges, because the best G clusters are often not a refinement of the best G − 1.
 */
final class Ladder {
  private static final int[] FACTOR_COUNTS = {1, 2, 3, 4, 6, 8, 11, 15, 20};

  private final Workers workers;
  private final Race race;
  private final Starts starts;
  private final Partition whole;
  private final ToDoubleFunction<Solution> score;
  private final List<Family> families;
  private final Map<Family, Map<Integer, Solution>> rungs = new EnumMap<>(Family.class);

  Ladder(
      Starts starts,
      Race race,
      List<Family> families,
      ToDoubleFunction<Solution> score,
      Workers workers) {
    this.workers = workers;
    this.race = race;
    this.families = families;
    this.score = score;
    this.starts = starts;
    whole = starts.whole();
    families.forEach(family -> rungs.put(family, new TreeMap<>()));
  }

  /** The most factors that still have fewer parameters than a full covariance. */
  static int maxFactors(int dimension) {
    int factors = 0;
    while ((dimension - factors - 1) * (dimension - factors - 1) > dimension + factors + 1
        && factors < dimension) {
      factors++;
    }
    return factors;
  }

  Optional<Solution> get(Family family, int clusters) {
    return Optional.ofNullable(rung(family).get(clusters));
  }

  private Map<Integer, Solution> rung(Family family) {
    return requireNonNull(rungs.get(family));
  }

  /** Fills every rung up to {@code top}; those under {@code bottom} are only a means. */
  void search(int bottom, int top, Consumer<String> progress) {
    for (int clusters = 1; clusters <= top; clusters++) {
      progress.accept("Trying " + clusters + (clusters == 1 ? " cluster" : " clusters"));
      climb(clusters);
    }
    for (int clusters = top - 1; clusters >= Math.max(2, bottom); clusters--) {
      descend(clusters);
    }
  }

  /** Whether no rung from {@code bottom} up is better than this one. */
  boolean prefers(int clusters, int bottom) {
    return IntStream.range(bottom, clusters)
        .allMatch(fewer -> bestScore(clusters) < bestScore(fewer));
  }

  /** Climbs one rung past the top, and says whether that is better still. */
  boolean prefersOneMore(int top) {
    climb(top + 1);
    descend(top);
    return bestScore(top + 1) < bestScore(top);
  }

  private double bestScore(int clusters) {
    return families.stream()
        .flatMap(family -> get(family, clusters).stream())
        .filter(solution -> !solution.isDegenerate())
        .mapToDouble(score)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Replaces each rung by the optimum that EM reaches from the shared family's clusters. */
  void restartFromShared(Ladder anchor, int bottom, int top) {
    List<Solution> held =
        IntStream.rangeClosed(Math.max(2, bottom), top)
            .boxed()
            .flatMap(
                clusters ->
                    families.stream()
                        .filter(family -> family != Family.SHARED)
                        .flatMap(family -> get(family, clusters).stream()))
            .toList();
    List<Optional<Solution>> restarted =
        workers.map(
            held,
            solution ->
                anchor
                    .get(Family.SHARED, solution.clusters())
                    .flatMap(shared -> race.run(solution.shape(), List.of(shared.partition())))
                    .filter(found -> !found.isDegenerate()));
    restarted.forEach(
        found ->
            found.ifPresent(
                solution -> rung(solution.shape().family()).put(solution.clusters(), solution)));
  }

  private void climb(int clusters) {
    List<int[]> fresh = clusters == 1 ? List.of(whole.labels()) : starts.fresh(clusters);
    eachFamily(
        family -> {
          List<Partition> entrants = new ArrayList<>();
          get(family, clusters - 1)
              .ifPresent(below -> entrants.addAll(starts.splits(below.partition())));
          Partition base = get(family, 1).map(Solution::partition).orElse(whole);
          fresh.forEach(labels -> entrants.add(base.relabel(labels, clusters)));
          challenge(family, clusters, entrants);
        });
    if (!Boolean.getBoolean("x.noex")) exchange(clusters);
  }

  private void descend(int clusters) {
    if (Boolean.getBoolean("x.nodown")) return;
    eachFamily(
        family ->
            get(family, clusters + 1)
                .ifPresent(above -> challenge(family, clusters, Starts.merges(above))));
    if (!Boolean.getBoolean("x.noex")) exchange(clusters);
  }

  /** Lets each family start from what the others found. */
  private void exchange(int clusters) {
    List<Partition> found =
        families.stream()
            .flatMap(family -> get(family, clusters).stream())
            .map(Solution::partition)
            .toList();
    eachFamily(family -> challenge(family, clusters, found));
  }

  private void eachFamily(Consumer<Family> work) {
    workers.forEach(families.size(), i -> work.accept(families.get(i)));
  }

  /**
   * Races the starts that differ from the holder of a rung; the winner takes it if it is better.
   */
  private void challenge(Family family, int clusters, List<Partition> entrants) {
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
    race.run(shape, novel)
        .filter(winner -> holder.isEmpty() || beats(winner, holder.get()))
        .ifPresent(
            winner ->
                rung(family).put(clusters, family == Family.FACTOR ? tuneFactors(winner) : winner));
  }

  private boolean beats(Solution challenger, Solution holder) {
    return challenger.isDegenerate() == holder.isDegenerate()
        ? score.applyAsDouble(challenger) < score.applyAsDouble(holder)
        : holder.isDegenerate();
  }

  /** Walks q down, or else up, while the criterion improves. */
  private Solution tuneFactors(Solution start) {
    Solution fewer = walk(start, -1);
    return fewer.shape().equals(start.shape()) ? walk(start, 1) : fewer;
  }

  private Solution walk(Solution from, int direction) {
    int next = Arrays.binarySearch(FACTOR_COUNTS, from.shape().factors()) + direction;
    if (next < 0
        || next >= FACTOR_COUNTS.length
        || FACTOR_COUNTS[next] > maxFactors(whole.posterior().dimension())) {
      return from;
    }
    return race.run(new Shape(Family.FACTOR, FACTOR_COUNTS[next]), List.of(from.partition()))
        .filter(moved -> beats(moved, from))
        .map(moved -> walk(moved, direction))
        .orElse(from);
  }
}
