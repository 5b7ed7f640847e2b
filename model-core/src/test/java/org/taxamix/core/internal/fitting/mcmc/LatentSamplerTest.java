package org.taxamix.core.internal.fitting.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.core.internal.kernel.BoundTask;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.PlainKernel;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.Covariance;
import org.taxamix.core.internal.model.mixture.LogRatios;
import org.taxamix.core.internal.stats.Draws;

class LatentSamplerTest {
  @ParameterizedTest
  @ValueSource(strings = {"0 12", "3 7", "400 2", "0 5 9", "30 1 0", "0 0 200"})
  void agreesWithNumericalIntegration(String text) {
    double[] counts = Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
    int size = counts.length - 1;
    Component component =
        new Component(
            1,
            Arrays.copyOf(new double[] {0.5, -1}, size),
            new Covariance.Dense(
                size == 1 ? new double[] {4} : new double[] {4, 1.5, 1.5, 2}, size));
    Observations data = new Observations(new double[][] {counts}, size);
    BoundTask task =
        new BoundTask(data, component, Posterior.fromCounts(data), new double[1], 1e-6);
    new PlainKernel().maximise(task, new int[] {0}, 1);
    double[][][] chains =
        new LatentSampler(data, 0, component, task.posterior(), new Draws(1, 0)).sample(10_000);
    double[] sampled = moments(Arrays.stream(chains).flatMap(Arrays::stream).toList(), point -> 1);

    List<double[]> grid =
        IntStream.range(0, size == 1 ? 400 : 160_000)
            .mapToObj(
                cell ->
                    Arrays.copyOf(
                        new double[] {cell % 400 * 0.07 - 16, Math.floorDiv(cell, 400) * 0.07 - 16},
                        size))
            .toList();
    double[] exact =
        moments(
            grid,
            point -> {
              double[] shares = LogRatios.proportions(point, 0, size);
              return Math.exp(
                  IntStream.range(0, counts.length)
                          .mapToDouble(k -> counts[k] * Math.log(shares[k]))
                          .sum()
                      - component.distance(point, 0) / 2);
            });
    assertThat(sampled).containsExactly(exact, within(0.04));
    assertThat(Mixing.of(chains).isPoor()).isFalse();
  }

  /**
   * The means of the first and last coordinate, their standard deviations, and their correlation.
   */
  private static double[] moments(List<double[]> points, ToDoubleFunction<double[]> weight) {
    double[] sums = new double[6];
    for (double[] point : points) {
      double x = point[0];
      double y = point[point.length - 1];
      double[] terms = {1, x, y, x * x, y * y, x * y};
      double own = weight.applyAsDouble(point);
      Arrays.setAll(sums, i -> sums[i] + own * terms[i]);
    }
    double[] mean = Arrays.stream(sums).map(sum -> sum / sums[0]).toArray();
    double spreadX = Math.sqrt(mean[3] - mean[1] * mean[1]);
    double spreadY = Math.sqrt(mean[4] - mean[2] * mean[2]);
    return new double[] {
      mean[1], mean[2], spreadX, spreadY, (mean[5] - mean[1] * mean[2]) / spreadX / spreadY
    };
  }

  @Test
  void diagnosesChainsThatDisagreeOrCrawl() {
    assertThat(Mixing.of(chains(0, 0)).effectiveSize()).isBetween(3200.0, 4800.0);
    assertThat(Mixing.of(chains(0, 0)).rhat()).isCloseTo(1, within(0.01));
    assertThat(Mixing.of(chains(1, 0)).rhat()).isGreaterThan(1.2);
    // An autoregression with coefficient 0.8 is worth one draw in nine.
    assertThat(Mixing.of(chains(0, 0.8)).effectiveSize()).isBetween(300.0, 600.0);
  }

  private static double[][][] chains(double apart, double memory) {
    Draws draws = new Draws(2, 0);
    double[][][] chains = new double[4][1000][1];
    for (int c = 0; c < 4; c++) {
      for (int i = 0; i < 1000; i++) {
        chains[c][i][0] = c * apart + draws.normal() + (i == 0 ? 0 : memory * chains[c][i - 1][0]);
      }
    }
    return chains;
  }
}
