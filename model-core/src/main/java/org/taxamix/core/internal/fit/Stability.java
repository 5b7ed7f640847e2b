package org.taxamix.core.internal.fit;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.search.Search;
import org.taxamix.core.internal.search.Solution;
import org.taxamix.core.internal.stats.Draws;
import org.taxamix.core.model.FitOptions;

/** Each cluster's mean Jaccard index with its closest match in fits to bootstrap resamples. */
final class Stability {
  private Stability() {}

  static double[] measure(
      Training training,
      Part part,
      FitOptions options,
      Workers workers,
      Consumer<String> progress) {
    int clusters = part.mixture().size();
    FitOptions fixed =
        options.toBuilder().clusters(clusters, clusters).family(part.shape().family()).build();
    int samples = training.data().size();
    double[] stability = new double[clusters];
    for (int resample = 0; resample < options.stability(); resample++) {
      progress.accept("Bootstrap " + (resample + 1) + " of " + options.stability());
      Observations data =
          training
              .data()
              .select(
                  new Draws(options.seed(), resample).source().ints(samples, 0, samples).toArray());
      // A fresh search: starting from the fitted model would flatter it.
      Optional<Solution> refitted =
          new Search(data, training.prior(), fixed, workers).run(null, message -> {}).best();
      if (refitted.isPresent()) {
        int[] labels =
            Part.of(training, part.members(), part.shape(), refitted.get().mixture(), workers)
                .partition()
                .labels();
        double[] best = bestJaccard(part.partition().labels(), labels, clusters);
        Arrays.setAll(stability, g -> stability[g] + best[g]);
      }
    }
    return Arrays.stream(stability).map(sum -> sum / options.stability()).toArray();
  }

  private static double[] bestJaccard(int[] original, int[] refitted, int clusters) {
    double[][] shared = new double[clusters][clusters];
    double[] originalSizes = new double[clusters];
    double[] refittedSizes = new double[clusters];
    for (int i = 0; i < original.length; i++) {
      shared[original[i]][refitted[i]]++;
      originalSizes[original[i]]++;
      refittedSizes[refitted[i]]++;
    }
    double[] best = new double[clusters];
    for (int g = 0; g < clusters; g++) {
      for (int h = 0; h < clusters; h++) {
        best[g] =
            Math.max(
                best[g],
                shared[g][h] / Math.max(1, originalSizes[g] + refittedSizes[h] - shared[g][h]));
      }
    }
    return best;
  }
}
