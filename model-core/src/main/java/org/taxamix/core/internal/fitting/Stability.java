package org.taxamix.core.internal.fitting;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.taxamix.core.internal.fitting.composition.TypeSearch;
import org.taxamix.core.internal.fitting.search.Search;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.stats.Draws;
import org.taxamix.core.model.FitOptions;

/** Each cluster's mean Jaccard index with its closest match in fits to bootstrap resamples. */
final class Stability {
  private Stability() {}

  static double[] measure(
      Training training,
      Selection selection,
      FitOptions options,
      Workers workers,
      Consumer<String> progress) {
    int clusters = selection.chosen().clusters();
    Function<int[], Optional<int[]>> refit;
    if (selection.types().isEmpty()) {
      refit =
          resample -> refitMixture(training, selection.parts().get(0), resample, options, workers);
    } else {
      TypeSearch search = training.typeSearch(options, workers);
      refit = resample -> Optional.of(search.refit(resample, clusters));
    }
    int[] original = selection.labels();
    double[] stability = new double[clusters];
    for (int round = 0; round < options.stability(); round++) {
      progress.accept("Bootstrap " + (round + 1) + " of " + options.stability());
      int[] resample =
          new Draws(options.seed(), round)
              .source()
              .ints(original.length, 0, original.length)
              .toArray();
      refit
          .apply(resample)
          .map(labels -> bestJaccard(original, labels, clusters))
          .ifPresent(best -> Arrays.setAll(stability, g -> stability[g] + best[g]));
    }
    return Arrays.stream(stability).map(sum -> sum / options.stability()).toArray();
  }

  /** A fresh search: starting from the fitted model would flatter it. */
  private static Optional<int[]> refitMixture(
      Training training, FittedMixture part, int[] resample, FitOptions options, Workers workers) {
    int clusters = part.mixture().size();
    FitOptions fixed =
        options.toBuilder().clusters(clusters, clusters).family(part.shape().family()).build();
    return new Search(
            training.data().select(resample), training.prior(), fixed, Search.Aim.CLUSTERS, workers)
        .run()
        .best()
        .map(
            best ->
                FittedMixture.of(training, part.members(), part.shape(), best.mixture(), workers))
        .map(refitted -> refitted.partition().labels());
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
