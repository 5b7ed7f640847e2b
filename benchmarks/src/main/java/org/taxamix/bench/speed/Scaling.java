package org.taxamix.bench.speed;

import java.io.IOException;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.bench.Timed;
import org.taxamix.core.internal.fitting.em.Maximisation;
import org.taxamix.core.internal.fitting.em.Partition;
import org.taxamix.core.internal.fitting.em.Prior;
import org.taxamix.core.internal.fitting.em.Shape;
import org.taxamix.core.internal.fitting.em.VariationalEm;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.Covariance;
import org.taxamix.core.internal.model.simulate.Study;
import org.taxamix.core.internal.model.simulate.TableSampler;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.stats.Draws;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;

/**
 * How the time grows with samples, taxa and the hybrid step. It runs in a JVM of its own, with a 1
 * GB heap.
 */
public final class Scaling {
  private static final int ITERATIONS = 10;

  private Scaling() {}

  static void measure(Page page) throws IOException, InterruptedException {
    double[] seconds =
        Timed.run(Places.java("1g", Scaling.class)).lines().stream()
            .mapToDouble(Double::parseDouble)
            .toArray();
    page.paragraph("## Scaling");
    page.paragraph("Simulated data in a warm JVM with a 1 GB heap, on all cores.");
    page.table("Work", "From, s", "To, s", "Ratio", "Target");
    row(page, "Default fit, K = 20: 10,000 to 100,000 samples", seconds[0], seconds[1], 11);
    row(
        page,
        "One factor iteration, n = 2,000, G = 4, q = 4: K = 50 to 500",
        seconds[2],
        seconds[3],
        15);
    row(page, "Study 1, G from 1 to 5: plain to `--refine`", seconds[4], seconds[5], 10);
  }

  private static void row(Page page, String work, double from, double to, int target) {
    page.row(
        work,
        Page.fixed(from, 4),
        Page.fixed(to, 4),
        Page.fixed(to / from, 1),
        "≤ " + target + ": " + Page.verdict(to / from <= target));
  }

  public static void main(String[] args) {
    for (int samples : List.of(10_000, 100_000)) {
      Labelled data = Labelled.of(draw(20, samples));
      System.out.println(
          Stopwatch.median(samples == 10_000 ? 1 : 0, 1, () -> data.fit(FitOptions.builder())));
    }
    for (int size : List.of(50, 500)) {
      System.out.println(factorIteration(size));
    }
    Labelled study = Labelled.of(Study.one().simulator().draw(1000, "s", 1));
    for (boolean refine : List.of(false, true)) {
      System.out.println(
          Stopwatch.median(
              8, 5, () -> study.fit(FitOptions.builder().clusters(1, 5).refine(refine))));
    }
  }

  private static double factorIteration(int size) {
    TableSampler.Simulation drawn = draw(size, 2000);
    Observations data = new Panel(drawn.table().taxa(), List.of()).project(drawn.table());
    Posterior start = Posterior.fromCounts(data);
    try (Workers workers = new Workers(Runtime.getRuntime().availableProcessors())) {
      Maximisation maximisation =
          new Maximisation(new Shape(Family.FACTOR, 4), Prior.from(start), workers);
      VariationalEm em =
          new VariationalEm(
              data,
              maximisation.from(new Partition(drawn.components(), 4, start)),
              start,
              maximisation);
      return Stopwatch.median(
              6, 6, () -> IntStream.range(0, ITERATIONS).forEach(iteration -> em.iterate()))
          / ITERATIONS;
    }
  }

  /** Four clusters with four factors each. */
  private static TableSampler.Simulation draw(int size, int samples) {
    Draws draws = new Draws(1, size);
    IntFunction<double[]> normals =
        count -> DoubleStream.generate(() -> 0.7 * draws.normal()).limit(count).toArray();
    List<Component> mixture =
        IntStream.range(0, 4)
            .mapToObj(
                g ->
                    new Component(
                        0.25,
                        normals.apply(size),
                        new Covariance.Factor(
                            normals.apply(4 * size),
                            4,
                            DoubleStream.generate(() -> 0.3).limit(size).toArray())))
            .toList();
    return new Study(mixture, samples).simulator().draw(samples, "s", 1);
  }
}
