package org.taxamix.app.cli.demo;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.taxamix.app.service.http.Backend;
import org.taxamix.avro.Sample;
import org.taxamix.core.internal.mixture.Component;
import org.taxamix.core.internal.mixture.Covariance;
import org.taxamix.core.internal.simulate.TableSampler;
import org.taxamix.core.internal.stats.Draws;

/**
 * A simulated gut-like cohort: three community types at first, and later a fourth. The shares are
 * invented to look plausible and come from no study.
 */
public final class SimulatedGutCohort {
  public static final String COHORT = "simulated-gut";

  /** The samples sent at once, so that the first model finds all three types. */
  static final int OPENING = 300;

  /** The sample at which the fourth type appears. */
  static final int TURN = 700;

  private static final int END = 6000;
  private static final int BRISK_UNTIL = 1500;
  private static final int SUBJECTS = 150;
  private static final int RUN_SIZE = 50;
  private static final Instant FIRST_VISIT = Instant.parse("2025-01-06T00:00:00Z");

  private static final List<String> TAXA =
      List.of(
          "Bacteroides",
          "Prevotella",
          "Ruminococcus",
          "Faecalibacterium",
          "Alistipes",
          "Bifidobacterium",
          "Akkermansia",
          "Roseburia",
          "Parabacteroides",
          "Escherichia",
          "Enterococcus",
          "Klebsiella",
          "Streptococcus",
          "Blautia");

  private static final double[][] PERCENT = {
    {45, 0.5, 3, 12, 7, 3, 1.5, 5, 6, 0.4, 0.1, 0.1, 0.6, 7},
    {7, 44, 4, 13, 1.5, 2, 0.4, 7, 1.5, 0.5, 0.1, 0.1, 0.6, 6},
    {11, 1.5, 26, 12, 6, 8, 11, 5, 2, 0.3, 0.1, 0.1, 0.6, 10},
    {12, 0.4, 1, 1, 0.8, 2, 0.7, 0.5, 2, 34, 20, 9, 7, 4}
  };

  private final TableSampler simulator;
  private final Draws draws = new Draws(1, 0);
  private final int[] types = new int[SUBJECTS];
  private int sent;

  public SimulatedGutCohort() {
    simulator =
        new TableSampler(
            TAXA, Arrays.stream(PERCENT).map(SimulatedGutCohort::type).toList(), 8000, 30_000);
    Arrays.setAll(types, subject -> healthyType());
  }

  /** The settings that make the story quick. */
  public static Map<String, String> settings() {
    return Map.of(
        "cohort." + COHORT + ".refit.every-samples",
        "200",
        "cohort." + COHORT + ".drift.window",
        "50");
  }

  /** Each taxon varies on its own; the reference's variation is common to every ratio. */
  private static Component type(double[] percent) {
    int size = percent.length - 1;
    double[] mean = new double[size];
    double[] variances = new double[size];
    double[] common = new double[size];
    Arrays.setAll(mean, k -> Math.log(percent[k] / percent[size]));
    Arrays.setAll(variances, k -> percent[k] > 15 ? 0.2 : 0.55);
    Arrays.fill(common, 0.45);
    return new Component(1.0 / PERCENT.length, mean, new Covariance.Factor(common, 1, variances));
  }

  private int healthyType() {
    double draw = draws.uniform();
    return draw < 0.47 ? 0 : draw < 0.79 ? 1 : 2;
  }

  /** The next samples. Subjects return in turn and mostly keep their type. */
  List<Sample> next(int count) {
    List<Sample> samples = new ArrayList<>();
    for (int end = sent + count; sent < end; sent++) {
      int subject = sent % SUBJECTS;
      types[subject] = draws.uniform() < 0.15 ? healthyType() : types[subject];
      long[] counts =
          simulator.counts(sent >= TURN && draws.uniform() < 0.3 ? 3 : types[subject], draws);
      Map<String, Long> named = new LinkedHashMap<>();
      IntStream.range(0, counts.length).forEach(k -> named.put(TAXA.get(k), counts[k]));
      samples.add(
          new Sample(
              "sim-" + (sent + 1),
              COHORT,
              named,
              FIRST_VISIT.plus(Duration.ofDays(7L * (sent / SUBJECTS))),
              "subject-" + (subject + 1),
              "run-" + (sent / RUN_SIZE + 1),
              Map.of("source", "simulated")));
    }
    return samples;
  }

  /** Feeds the cohort and tells what happens. It slows down after the story, and ends by itself. */
  public void play(Backend backend, Consumer<String> narrator) throws InterruptedException {
    DemoLog log = new DemoLog(backend.index(), narrator);
    narrator.accept("Sending a simulated gut-like cohort, '" + COHORT + "'.");
    backend.producer().submit(next(OPENING));
    backend
        .index()
        .await(
            () ->
                backend
                    .index()
                    .status(COHORT)
                    .filter(status -> status.activeVersion() > 0)
                    .isPresent(),
            Duration.ofMinutes(1));
    while (sent < END) {
      log.catchUp();
      if (sent == TURN) {
        narrator.accept("From here on, 30% of the samples are of a new community type.");
      }
      backend.producer().submit(next(10));
      Thread.sleep(sent < BRISK_UNTIL ? 500 : 5000);
    }
    narrator.accept("The simulation is over. The service goes on until Ctrl-C.");
  }
}
