package org.taxamix.core.internal.fitting.em;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.taxamix.core.Examples;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.model.Family;

class VariationalEmTest {
  private static final int SAMPLES = 90;

  private static VariationalEm start(
      Family family, int size, long reads, double priorStrength, long seed) {
    Observations data =
        Examples.observations(
            Examples.draw(Examples.randomMixture(3, size, 1.5, seed), SAMPLES, reads, seed)
                .table());
    Posterior posterior = Posterior.fromCounts(data);
    Prior usual = Prior.from(posterior);
    Maximisation maximisation =
        new Maximisation(
            new Shape(family, family == Family.FACTOR ? 1 : 0),
            new Prior(usual.centre(), usual.scatter(), priorStrength),
            new Workers(1));
    int[] labels = IntStream.range(0, SAMPLES).map(i -> i % 2).toArray();
    return new VariationalEm(
        data, maximisation.from(new Partition(labels, 2, posterior)), posterior, maximisation);
  }

  @Property(tries = 60, seed = "3")
  void theBoundNeverFalls(
      @ForAll @IntRange(min = 1, max = 4) int family,
      @ForAll @IntRange(min = 2, max = 6) int size,
      @ForAll @IntRange(min = 1, max = 7) int digits,
      @ForAll long seed) {
    VariationalEm em = start(Family.values()[family], size, (long) Math.pow(10, digits), 0, seed);
    assertRises(em::iterate, em::bound);
  }

  @Property(tries = 60, seed = "4")
  void withThePriorAndJumpsTheObjectiveNeverFalls(
      @ForAll @IntRange(min = 1, max = 4) int family,
      @ForAll @IntRange(min = 2, max = 12) int size,
      @ForAll @IntRange(min = 1, max = 7) int digits,
      @ForAll long seed) {
    VariationalEm em = start(Family.values()[family], size, (long) Math.pow(10, digits), 1, seed);
    assertRises(em::accelerate, em::objective);
  }

  private static void assertRises(Runnable step, DoubleSupplier value) {
    double first = value.getAsDouble();
    for (int iteration = 0; iteration < 15; iteration++) {
      double before = value.getAsDouble();
      step.run();
      // A resting cluster takes its responsibility, under 1e-6 a sample, out of the sum.
      assertThat(value.getAsDouble()).isGreaterThanOrEqualTo(before - 1e-6 * SAMPLES);
    }
    assertThat(value.getAsDouble()).isGreaterThan(first);
  }

  @Test
  void aitkenFindsTheRestOfAGeometricSeries() {
    assertThat(Aitken.remaining(8, 4)).isEqualTo(8);
    assertThat(Aitken.remaining(1, 2)).isGreaterThan(10);
    assertThat(Aitken.remaining(1, 0)).isZero();
  }

  @Test
  void countsParametersAsThePaperDoes() {
    assertThat(Shape.of(Family.FULL).parameters(2, 3)).isEqualTo(19);
    assertThat(Shape.of(Family.SHARED).parameters(2, 3)).isEqualTo(13);
    assertThat(Shape.of(Family.DIAGONAL).parameters(2, 3)).isEqualTo(13);
    assertThat(new Shape(Family.FACTOR, 2).parameters(1, 10)).isEqualTo(10 + 10 + 19);
  }
}
