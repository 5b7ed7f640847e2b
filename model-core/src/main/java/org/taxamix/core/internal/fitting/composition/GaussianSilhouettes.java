package org.taxamix.core.internal.fitting.composition;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.stats.Draws;
import org.taxamix.core.internal.stats.KMeans;

/** The silhouettes that k-means gets on a cloud with the data's spread and no types at all. */
final class GaussianSilhouettes {
  private static final int MAX_SAMPLES = 600;
  private static final int RESTARTS = 3;

  /** Small clouds vary more, so more are averaged. */
  private static final int MAX_CLOUDS = 10;

  private GaussianSilhouettes() {}

  /**
   * One silhouette for each number of clusters.
   *
   * @param points centred and uncorrelated, as principal components are
   */
  static double[] means(Points points, List<Integer> counts, long seed, Workers workers) {
    int clouds = Math.min(MAX_CLOUDS, 2 * MAX_SAMPLES / Math.min(MAX_SAMPLES, points.size()));
    return Arrays.stream(of(points, counts, clouds, seed, workers))
        .mapToDouble(widths -> Arrays.stream(widths).average().orElseThrow())
        .toArray();
  }

  /** The same by number of clusters and then cloud. */
  static double[][] of(
      Points points, List<Integer> counts, int clouds, long seed, Workers workers) {
    int samples = Math.min(MAX_SAMPLES, points.size());
    double[][] means = new double[counts.size()][clouds];
    for (int round = 0; round < clouds; round++) {
      Points cloud = cloud(points, samples, new Draws(seed, round));
      List<int[]> partitions =
          workers.map(
              counts,
              count ->
                  KMeans.converged(cloud.features())
                      .cluster(count, RESTARTS, new SplittableRandom(seed)));
      double[][] widths = SilhouetteWidths.of(cloud, samples, partitions, workers);
      for (int p = 0; p < means.length; p++) {
        means[p][round] = Arrays.stream(widths[p]).sum() / samples;
      }
    }
    return means;
  }

  private static Points cloud(Points like, int samples, Draws draws) {
    float[][] cloud = new float[like.features().length][samples];
    for (int f = 0; f < cloud.length; f++) {
      double spread = like.spread(f);
      for (int i = 0; i < samples; i++) {
        cloud[f][i] = (float) (spread * draws.normal());
      }
    }
    return new Points(cloud);
  }
}
