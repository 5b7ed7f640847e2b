package org.taxamix.core.internal.fitting.composition;

import java.util.List;
import org.taxamix.core.internal.kernel.Workers;

/** Rousseeuw's silhouette of each sample, for several partitions in one pass over the pairs. */
final class SilhouetteWidths {
  private static final int BATCH = 128;

  private SilhouetteWidths() {}

  /** The widths of the first samples among themselves, by partition and then sample. */
  static double[][] of(Points points, int samples, List<int[]> partitions, Workers workers) {
    List<int[]> sizes = partitions.stream().map(labels -> Labels.sizes(labels, samples)).toList();
    double[][] widths = new double[partitions.size()][samples];
    workers.forEach(
        (samples + BATCH - 1) / BATCH,
        batch -> {
          float[] distances = new float[samples];
          for (int i = batch * BATCH; i < Math.min(samples, (batch + 1) * BATCH); i++) {
            points.squaredDistances(points.point(i), distances);
            takeRoots(distances);
            for (int p = 0; p < partitions.size(); p++) {
              widths[p][i] = width(distances, partitions.get(p), sizes.get(p), i);
            }
          }
        });
    return widths;
  }

  private static void takeRoots(float[] squares) {
    for (int i = 0; i < squares.length; i++) {
      squares[i] = (float) Math.sqrt(squares[i]);
    }
  }

  private static double width(float[] distances, int[] labels, int[] sizes, int sample) {
    double[] sums = new double[sizes.length];
    for (int i = 0; i < distances.length; i++) {
      sums[labels[i]] += distances[i];
    }
    int own = labels[sample];
    double nearest = Double.POSITIVE_INFINITY;
    for (int g = 0; g < sizes.length; g++) {
      if (g != own && sizes[g] > 0) {
        nearest = Math.min(nearest, sums[g] / sizes[g]);
      }
    }
    if (sizes[own] == 1 || nearest == 0 || Double.isInfinite(nearest)) {
      return 0;
    }
    double within = sums[own] / (sizes[own] - 1);
    return (nearest - within) / Math.max(nearest, within);
  }
}
