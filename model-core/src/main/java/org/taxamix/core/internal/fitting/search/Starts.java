package org.taxamix.core.internal.fitting.search;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taxamix.core.internal.fitting.em.Partition;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.LogRatios;
import org.taxamix.core.internal.stats.KMeans;

/**
 * Proposes partitions for EM to start from. No one geometry finds the clusters of every data set,
 * so k-means runs on additive log-ratios, centred log-ratios and Hellinger coordinates.
 */
final class Starts {
  private static final int RESTARTS = 3;
  private static final int SPLIT_CLUSTERS = 4;
  private static final int MERGED_PAIRS = 3;

  /** The coordinates that k-means sees. */
  enum Geometry {
    HELLINGER,
    CENTRED,
    ADDITIVE
  }

  private record Request(int clusters, Geometry geometry) {}

  private final Map<Geometry, float[][]> features = new EnumMap<>(Geometry.class);
  private final Map<Request, int[]> fresh = new ConcurrentHashMap<>();
  private final long seed;
  private final Workers workers;
  private final Partition whole;

  Starts(Observations data, long seed, Workers workers) {
    this.workers = workers;
    this.seed = seed;
    Posterior fromCounts = Posterior.fromCounts(data);
    whole = new Partition(new int[data.size()], 1, fromCounts);
    int size = data.dimension();
    float[][] additive = new float[size][data.size()];
    float[][] centred = new float[size + 1][data.size()];
    float[][] hellinger = new float[size + 1][data.size()];
    for (int i = 0; i < data.size(); i++) {
      double[] ratios = LogRatios.centred(fromCounts.means(), i * size, size);
      for (int k = 0; k <= size; k++) {
        centred[k][i] = (float) ratios[k];
        hellinger[k][i] = (float) Math.sqrt(data.counts(i)[k] / Math.max(1, data.total(i)));
      }
      for (int k = 0; k < size; k++) {
        additive[k][i] = (float) fromCounts.means()[i * size + k];
      }
    }
    features.putAll(
        Map.of(
            Geometry.ADDITIVE, additive, Geometry.CENTRED, centred, Geometry.HELLINGER, hellinger));
  }

  /** All samples in one cluster. */
  Partition whole() {
    return whole;
  }

  /** Labels from k-means. */
  int[] fresh(int clusters, Geometry geometry) {
    return clusters == 1
        ? whole.labels()
        : fresh.computeIfAbsent(
            new Request(clusters, geometry),
            request ->
                KMeans.rough(requireNonNull(features.get(geometry)))
                    .cluster(clusters, RESTARTS, new SplittableRandom(seed + clusters)));
  }

  /** The partition with its most scattered cluster cut in two; none if no cluster can be. */
  List<Partition> likeliestSplit(Solution parent) {
    return byScatter(parent)
        .limit(1)
        .map(members -> split(parent.partition(), members, Geometry.CENTRED))
        .toList();
  }

  /**
   * Partitions with one more cluster: each of the most scattered is cut in two, in two geometries.
   */
  List<Partition> splits(Solution parent) {
    return workers
        .map(
            byScatter(parent).limit(SPLIT_CLUSTERS).toList(),
            members ->
                List.of(
                    split(parent.partition(), members, Geometry.HELLINGER),
                    split(parent.partition(), members, Geometry.CENTRED)))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /** The members of each cluster, by size times total variance. */
  private static Stream<int[]> byScatter(Solution parent) {
    ToDoubleFunction<Integer> scatter =
        g -> {
          Component component = parent.mixture().get(g);
          return component.weight()
              * IntStream.range(0, component.mean().length)
                  .mapToDouble(k -> component.covariance().get(k, k))
                  .sum();
        };
    return IntStream.range(0, parent.clusters())
        .boxed()
        .sorted(Comparator.comparingDouble(scatter).reversed())
        .map(parent.partition()::members)
        .filter(members -> members.length >= 2);
  }

  private Partition split(Partition parent, int[] members, Geometry geometry) {
    float[][] all = requireNonNull(features.get(geometry));
    float[][] own = new float[all.length][members.length];
    for (int f = 0; f < all.length; f++) {
      for (int i = 0; i < members.length; i++) {
        own[f][i] = all[f][members[i]];
      }
    }
    int[] halves = KMeans.rough(own).cluster(2, 2, new SplittableRandom(seed + members.length));
    int[] labels = parent.labels().clone();
    for (int i = 0; i < members.length; i++) {
      if (halves[i] == 1) {
        labels[members[i]] = parent.clusters();
      }
    }
    return parent.relabel(labels, parent.clusters() + 1);
  }

  /** Partitions with one cluster fewer: each of the closest pairs is joined. */
  static List<Partition> merges(Solution parent) {
    List<Component> mixture = parent.mixture();
    List<int[]> pairs = new ArrayList<>();
    for (int g = 1; g < mixture.size(); g++) {
      for (int h = 0; h < g; h++) {
        pairs.add(new int[] {g, h});
      }
    }
    pairs.sort(
        Comparator.comparingDouble(pair -> mergeCost(mixture.get(pair[0]), mixture.get(pair[1]))));
    return pairs.stream()
        .limit(MERGED_PAIRS)
        .map(pair -> merge(parent.partition(), pair[0], pair[1]))
        .toList();
  }

  /** Roughly the likelihood lost when the samples of one must be explained by the other. */
  private static double mergeCost(Component a, Component b) {
    return Math.min(a.weight() * b.distance(a.mean(), 0), b.weight() * a.distance(b.mean(), 0));
  }

  private static Partition merge(Partition parent, int gone, int into) {
    int[] labels = parent.labels().clone();
    for (int i = 0; i < labels.length; i++) {
      labels[i] = labels[i] == gone ? into : labels[i] > gone ? labels[i] - 1 : labels[i];
    }
    return parent.relabel(labels, parent.clusters() - 1);
  }

  /** Drops each partition that all but repeats an earlier one. */
  static List<Partition> distinct(List<Partition> partitions) {
    List<Partition> kept = new ArrayList<>();
    for (Partition partition : partitions) {
      if (kept.stream().noneMatch(other -> alike(other, partition))) {
        kept.add(partition);
      }
    }
    return kept;
  }

  /** Whether nearly all of every cluster of each lies in one cluster of the other. */
  static boolean alike(Partition a, Partition b) {
    return nests(a, b) && nests(b, a);
  }

  private static boolean nests(Partition inner, Partition outer) {
    int[][] table = new int[inner.clusters()][outer.clusters()];
    for (int i = 0; i < inner.labels().length; i++) {
      table[inner.labels()[i]][outer.labels()[i]]++;
    }
    for (int[] row : table) {
      int size = 0;
      int most = 0;
      for (int shared : row) {
        size += shared;
        most = Math.max(most, shared);
      }
      if (most < 0.97 * size) {
        return false;
      }
    }
    return true;
  }
}
