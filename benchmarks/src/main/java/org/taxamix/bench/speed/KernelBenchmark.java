package org.taxamix.bench.speed;

import java.util.List;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.taxamix.bench.Labelled;
import org.taxamix.core.internal.fitting.em.Expectation;
import org.taxamix.core.internal.fitting.em.Maximisation;
import org.taxamix.core.internal.fitting.em.Partition;
import org.taxamix.core.internal.fitting.em.Prior;
import org.taxamix.core.internal.fitting.em.Shape;
import org.taxamix.core.internal.fitting.em.VariationalEm;
import org.taxamix.core.internal.kernel.BoundTask;
import org.taxamix.core.internal.kernel.Kernel;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.PlainKernel;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.kernel.VectorKernel;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.stats.Agreement;
import org.taxamix.core.model.Family;

/** Scores the HMP samples from a cold start under four full-covariance clusters, on one core. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 4, time = 1)
public class KernelBenchmark {
  static final int PEAK_ROUNDS = 100_000;
  static final int PEAK_CHAINS = 8;
  static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

  final Observations data;
  private final List<Component> mixture;
  private final double[] lanes = new double[SPECIES.length() * PEAK_CHAINS];

  public KernelBenchmark() {
    Labelled hmp = SpeedPage.hmp();
    data = new Panel(hmp.table().taxa(), List.of()).project(hmp.table());
    // One cluster for each body area, so that the fit's own kernel calls do not shape the JIT's
    // view.
    int[] areas = Agreement.codes(IntStream.range(0, data.size()).mapToObj(hmp::label).toList());
    Posterior start = Posterior.fromCounts(data);
    Maximisation maximisation =
        new Maximisation(
            Shape.of(Family.FULL), Prior.from(start), new Workers(1, new PlainKernel()));
    VariationalEm em =
        new VariationalEm(
            data, maximisation.from(new Partition(areas, 4, start)), start, maximisation);
    em.accelerate();
    mixture = em.mixture();
  }

  private double score(Kernel kernel) {
    return new Expectation(data, mixture.size(), Posterior.fromCounts(data), new Workers(1, kernel))
        .update(mixture, 1e-4);
  }

  @Benchmark
  public double plain() {
    return score(new PlainKernel());
  }

  @Benchmark
  public double vector() {
    return score(new VectorKernel());
  }

  /** Independent multiply-adds in registers: as fast as this core's arithmetic goes. */
  @Benchmark
  public double[] peak() {
    DoubleVector x = DoubleVector.broadcast(SPECIES, 0.5);
    DoubleVector a = DoubleVector.fromArray(SPECIES, lanes, 0);
    DoubleVector b = DoubleVector.fromArray(SPECIES, lanes, 1);
    DoubleVector c = DoubleVector.fromArray(SPECIES, lanes, 2);
    DoubleVector d = DoubleVector.fromArray(SPECIES, lanes, 3);
    DoubleVector e = DoubleVector.fromArray(SPECIES, lanes, 4);
    DoubleVector f = DoubleVector.fromArray(SPECIES, lanes, 5);
    DoubleVector g = DoubleVector.fromArray(SPECIES, lanes, 6);
    DoubleVector h = DoubleVector.fromArray(SPECIES, lanes, 7);
    for (int round = 0; round < PEAK_ROUNDS; round++) {
      a = a.fma(x, x);
      b = b.fma(x, x);
      c = c.fma(x, x);
      d = d.fma(x, x);
      e = e.fma(x, x);
      f = f.fma(x, x);
      g = g.fma(x, x);
      h = h.fma(x, x);
    }
    a.add(b).add(c).add(d).add(e).add(f).add(g).add(h).intoArray(lanes, 0);
    return lanes;
  }

  /**
   * The operations that one pass needs: for each Newton step a Cholesky, five K² passes, and the
   * rest.
   */
  double usefulFlops() {
    double size = data.dimension();
    long steps = 0;
    for (Component component : mixture) {
      BoundTask task =
          new BoundTask(data, component, Posterior.fromCounts(data), new double[data.size()], 1e-4);
      steps +=
          IntStream.range(0, data.size())
              .map(i -> new PlainKernel().maximise(task, new int[] {i}, 1))
              .sum();
    }
    return (double) steps * (size * size * size / 3 + 5 * size * size + 80 * size);
  }
}
