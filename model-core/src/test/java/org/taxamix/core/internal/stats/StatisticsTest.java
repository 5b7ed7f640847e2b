package org.taxamix.core.internal.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatisticsTest {
  @Test
  void theAdjustedRandIndexMatchesAWorkedExample() {
    assertThat(Agreement.adjustedRand(new int[] {0, 0, 0, 1, 1, 1}, new int[] {0, 0, 1, 1, 2, 2}))
        .isCloseTo(8.0 / 33, within(1e-12));
    assertThat(Agreement.adjustedRand(List.of("a", "a", "b"), List.of("y", "y", "x"))).isEqualTo(1);
  }

  @Test
  void adjustsPValuesAsRDoes() {
    double[] p = {0.04, 0.01, 0.03, 0.5};
    assertThat(MultipleTests.benjaminiHochberg(p))
        .containsExactly(new double[] {0.16 / 3, 0.04, 0.16 / 3, 0.5}, within(1e-12));
    assertThat(MultipleTests.holm(p))
        .containsExactly(new double[] {0.09, 0.04, 0.09, 0.5}, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"10,0.3", "200,0.9", "5000,0.02", "100000000,0.4"})
  void binomialDrawsHaveTheRightMeanAndVariance(long trials, double probability) {
    Draws draws = new Draws(1, trials);
    double spread = Math.sqrt(trials * probability * (1 - probability));
    double[] scores =
        DoubleStream.generate(
                () -> (draws.binomial(trials, probability) - trials * probability) / spread)
            .limit(20_000)
            .toArray();
    assertThat(Arrays.stream(scores).average().orElseThrow()).isCloseTo(0, within(0.03));
    assertThat(Arrays.stream(scores).map(score -> score * score).average().orElseThrow())
        .isCloseTo(1, within(0.04));
  }

  @Test
  void aMultinomialKeepsEveryReadAndSkipsEmptyCategories() {
    long[] counts = new Draws(1, 0).multinomial(1000, new double[] {2, 0, 1, 0});
    assertThat(counts[0] + counts[2]).isEqualTo(1000);
    assertThat(counts[0]).isBetween(620L, 715L);
  }
}
