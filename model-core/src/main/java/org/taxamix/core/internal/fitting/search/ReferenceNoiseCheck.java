package org.taxamix.core.internal.fitting.search;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.LogRatios;

/**
 * Finds solutions that lead only because the bound is loose. Where the reference has few reads, all
 * of a sample's log-ratios are uncertain together, which a diagonal q cannot express. The bound
 * then falls short by about ½ log(N / (w + c)), with w the reference's count and c the cluster's
 * precision along that direction. Cutting one cluster into thin slices raises c, and so the bound,
 * though the likelihood gains nothing.
 */
final class ReferenceNoiseCheck {
  private final List<Solution> rivals;
  private final ToDoubleFunction<Solution> score;
  private final double margin;
  private final Observations data;
  private final int subsample;
  private final double depth;
  private final IdentityHashMap<Solution, Double> windfalls = new IdentityHashMap<>();

  /**
   * Compares these solutions.
   *
   * @param subsample how many of the first samples their partitions cover
   * @param margin the least that counts as a material difference in the score
   */
  ReferenceNoiseCheck(
      List<Solution> solutions,
      Observations data,
      int subsample,
      ToDoubleFunction<Solution> score,
      double margin) {
    this.data = data;
    this.subsample = subsample;
    this.score = score;
    this.margin = margin;
    rivals = solutions.stream().filter(Solution::isSound).toList();
    double logDepth = 0;
    for (int i = 0; i < subsample; i++) {
      logDepth += Math.log(data.total(i)) / subsample;
    }
    depth = Math.exp(logDepth);
  }

  List<Solution> judge(List<Solution> solutions) {
    return solutions.stream().map(solution -> judge(solution, 0)).toList();
  }

  /**
   * Marks a solution that loses to a smaller one, by more than {@code grace}, once both are
   * corrected.
   */
  Solution judge(Solution solution, double grace) {
    boolean beaten =
        solution.isSound()
            && rivals.stream()
                .anyMatch(
                    rival ->
                        rival.clusters() < solution.clusters()
                            && score.applyAsDouble(solution) < score.applyAsDouble(rival)
                            && windfall(solution) > windfall(rival) + margin
                            && corrected(solution) > corrected(rival) + grace);
    return beaten ? solution.markSliced() : solution;
  }

  private double corrected(Solution solution) {
    return score.applyAsDouble(solution) + windfall(solution);
  }

  private double windfall(Solution solution) {
    return windfalls.computeIfAbsent(solution, this::measureWindfall);
  }

  /** Σ log(w + c) over all samples: what the score owes to looseness, up to a constant. */
  private double measureWindfall(Solution solution) {
    double[] precisions = solution.mixture().stream().mapToDouble(this::jointPrecision).toArray();
    int[] labels = solution.partition().labels();
    double sum = 0;
    for (int i = 0; i < subsample; i++) {
      sum += Math.log(data.counts(i)[data.dimension()] + 0.5 + precisions[labels[i]]);
    }
    return sum * data.size() / subsample;
  }

  /** c = 1ᵀ (Σ + diag 1/a)⁻¹ 1, where a are the expected counts of a typical member. */
  private double jointPrecision(Component cluster) {
    int size = cluster.mean().length;
    double[] shares = LogRatios.proportions(cluster.mean(), 0, size);
    double[] noise = new double[size];
    Arrays.setAll(noise, k -> 1 / Math.max(depth * shares[k], 1e-6));
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return cluster.covariance().plus(noise).invert().quadratic(ones);
  }
}
