package org.taxamix.core.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.taxamix.core.Examples;
import org.taxamix.core.internal.fitting.em.Expectation;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.Covariance;

/** What every kernel must do. */
abstract class KernelTest {
  abstract Kernel kernel();

  private BoundTask solve(Observations data, Component component) {
    BoundTask task =
        new BoundTask(data, component, Posterior.fromCounts(data), new double[data.size()], 1e-4);
    assertThat(kernel().maximise(task, IntStream.range(0, data.size()).toArray(), data.size()))
        .as("Newton steps")
        .isBetween(1, 49);
    return task;
  }

  @Test
  void matchesAnIndependentSolver() throws IOException {
    int checked = 0;
    for (JsonNode set :
        new ObjectMapper().readTree(Examples.shared("vectors/scoring.json").toFile())) {
      List<JsonNode> samples = set.get("samples").valueStream().toList();
      int size = set.get("means").get(0).size();
      Observations data =
          new Observations(
              samples.stream()
                  .map(sample -> numbers(sample.get("counts")))
                  .toArray(double[][]::new),
              size);
      List<Component> mixture =
          IntStream.range(0, set.get("weights").size())
              .mapToObj(
                  g ->
                      new Component(
                          set.get("weights").get(g).asDouble(),
                          numbers(set.get("means").get(g)),
                          new Covariance.Dense(numbers(set.get("covariances").get(g)), size)))
              .toList();
      Expectation expectation =
          new Expectation(
              data, mixture.size(), Posterior.fromCounts(data), new Workers(1, kernel()));
      expectation.update(mixture, 1e-4);
      for (int g = 0; g < mixture.size(); g++) {
        double[] bounds = solve(data, mixture.get(g)).bounds();
        for (int i = 0; i < samples.size(); i++) {
          assertThat(bounds[i])
              .isCloseTo(samples.get(i).get("bounds").get(g).asDouble(), within(1e-3));
          assertThat(expectation.responsibilities()[g][i])
              .isCloseTo(samples.get(i).get("responsibilities").get(g).asDouble(), within(1e-3));
        }
      }
      checked += samples.size();
    }
    assertThat(checked).isEqualTo(34);
  }

  private static double[] numbers(JsonNode node) {
    return node.isArray()
        ? node.valueStream().flatMapToDouble(item -> Arrays.stream(numbers(item))).toArray()
        : new double[] {node.asDouble()};
  }

  @Test
  void findsTheMaximumOfTheFormulaForOneRatio() {
    double best = Double.NEGATIVE_INFINITY;
    for (double m = -2; m < 2; m += 0.002) {
      for (double v = 0.05; v < 1; v += 0.002) {
        best =
            Math.max(
                best,
                3 * m
                    - 10 * Math.log(1 + Math.exp(m + v / 2))
                    - ((m - 0.5) * (m - 0.5) + v) / 4
                    + (Math.log(v / 2) + 1) / 2
                    + Math.log(120));
      }
    }
    BoundTask task =
        solve(
            new Observations(new double[][] {{3, 7}}, 1),
            new Component(1, new double[] {0.5}, new Covariance.Dense(new double[] {2}, 1)));
    assertThat(task.bounds()[0]).isCloseTo(best, within(1e-5));
  }

  @Property(tries = 60, seed = "1")
  void solvesAFactorModelAsThePlainKernelSolvesItsDenseForm(
      @ForAll @IntRange(min = 2, max = 40) int size,
      @ForAll @IntRange(min = 0, max = 8) int digits,
      @ForAll long seed) {
    List<Component> mixture = Examples.randomMixture(2, size, 4, seed);
    Observations data =
        Examples.observations(
            Examples.draw(mixture, 11, (long) Math.pow(10, digits), seed).table());
    Component factor = mixture.get(0);
    Component dense =
        new Component(1, factor.mean(), new Covariance.Dense(factor.covariance().matrix(), size));
    BoundTask reference =
        new BoundTask(data, dense, Posterior.fromCounts(data), new double[11], 1e-9);
    new PlainKernel().maximise(reference, IntStream.range(0, 11).toArray(), 11);
    assertThat(solve(data, factor).bounds()).containsExactly(reference.bounds(), within(1e-3));
    assertThat(solve(data, dense).bounds()).containsExactly(reference.bounds(), within(1e-3));
  }

  @Test
  void givesASampleTheSameBitsAloneAndInABatch() {
    List<Component> mixture = Examples.randomMixture(2, 7, 2, 5);
    Observations data = Examples.observations(Examples.draw(mixture, 37, 300, 5).table());
    double[] together = solve(data, mixture.get(1)).bounds();
    for (int i = 0; i < data.size(); i++) {
      assertThat(solve(data.select(new int[] {i}), mixture.get(1)).bounds()[0])
          .isEqualTo(together[i]);
    }
  }

  @Test
  void returnsThePriorForASampleWithNoReads() {
    Component component =
        new Component(1, new double[] {1, -2}, Covariance.Factor.diagonal(new double[] {0.5, 3}));
    BoundTask task = solve(new Observations(new double[][] {{0, 0, 0}}, 2), component);
    assertThat(task.posterior().means()).containsExactly(component.mean(), within(1e-3));
    assertThat(task.bounds()[0]).isCloseTo(0, within(1e-5));
  }

  @Property(tries = 50, seed = "2")
  void exponentiatesAndMultipliesToFullPrecision(
      @ForAll @IntRange(min = 1, max = 70) int length, @ForAll long seed) {
    double[] values = new SplittableRandom(seed).doubles(length, -300, 5).toArray();
    double[] powers = values.clone();
    kernel().exp(powers);
    for (int i = 0; i < length; i++) {
      assertThat(powers[i] / Math.exp(values[i])).isCloseTo(1, within(1e-14));
    }
    assertThat(kernel().dot(values, values))
        .isCloseTo(Arrays.stream(values).map(value -> value * value).sum(), within(1e-7));
  }
}
