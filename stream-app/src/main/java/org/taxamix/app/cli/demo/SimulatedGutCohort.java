package org.taxamix.app.cli.demo;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.taxamix.app.service.http.Backend;
import org.taxamix.avro.Sample;
import org.taxamix.core.Model;
import org.taxamix.core.Simulator;

/**
 * A simulated gut-like cohort: three community types at first, and later a fourth. The shares are
 * invented to look plausible and come from no study.
 */
public final class SimulatedGutCohort {
  public static final String COHORT = "simulated-gut";

  /** The samples sent at once, so that the first model finds all three types. */
  public static final int OPENING = 300;

  /** The sample at which the fourth type appears. */
  static final int TURN = 700;

  /** A quarter of this run's samples hold reagents' taxa. It comes before the turn. */
  private static final int CONTAMINATED_RUN = 10;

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

  private final Simulator simulator;
  private final Random random = new Random(1);
  private final int[] types = new int[SUBJECTS];
  private int sent;

  public SimulatedGutCohort() {
    List<Object> clusters =
        IntStream.range(0, PERCENT.length).<Object>mapToObj(SimulatedGutCohort::type).toList();
    Model model =
        Model.fromDocument(Map.of("formatVersion", 1, "taxa", TAXA, "clusters", clusters));
    simulator = Simulator.of(model).withReads(8000, 30_000);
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
  private static Map<String, Object> type(int number) {
    double[] percent = PERCENT[number];
    int size = percent.length - 1;
    return Map.of(
        "id", number + 1,
        "weight", 1.0 / PERCENT.length,
        "mean",
            Arrays.stream(percent, 0, size).mapToObj(own -> Math.log(own / percent[size])).toList(),
        "variances",
            Arrays.stream(percent, 0, size).mapToObj(own -> own > 15 ? 0.2 : 0.55).toList(),
        "loadings", Collections.nCopies(size, List.of(0.45)));
  }

  private Map<String, Long> counts(int type) {
    double[] only = new double[PERCENT.length];
    only[type] = 1;
    return simulator.withWeights(only).draw(1, "", random.nextLong()).table().counts(0);
  }

  private int healthyType() {
    double draw = random.nextDouble();
    return draw < 0.47 ? 0 : draw < 0.79 ? 1 : 2;
  }

  private static Map<String, Long> withReagents(Map<String, Long> counts) {
    long reads = counts.values().stream().mapToLong(count -> count).sum();
    Map<String, Long> contaminated = new HashMap<>(counts);
    contaminated.putAll(Map.of("Ralstonia", reads / 4, "Bradyrhizobium", reads / 8));
    return contaminated;
  }

  /** The next samples. Subjects return in turn and mostly keep their type. */
  public List<Sample> next(int count) {
    List<Sample> samples = new ArrayList<>();
    for (int end = sent + count; sent < end; sent++) {
      int subject = sent % SUBJECTS;
      types[subject] = random.nextDouble() < 0.15 ? healthyType() : types[subject];
      Map<String, Long> named =
          counts(sent >= TURN && random.nextDouble() < 0.3 ? 3 : types[subject]);
      if (sent / RUN_SIZE + 1 == CONTAMINATED_RUN && sent % 4 == 0) {
        named = withReagents(named);
      }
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
    backend.producer().submit(next(OPENING), COHORT);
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
      if (sent == (CONTAMINATED_RUN - 1) * RUN_SIZE) {
        narrator.accept(
            "The reagents of run-"
                + CONTAMINATED_RUN
                + " are contaminated. See its report under Runs.");
      }
      if (sent == TURN) {
        narrator.accept("From here on, 30% of the samples are of a new community type.");
      }
      backend.producer().submit(next(10), COHORT);
      Thread.sleep(sent < BRISK_UNTIL ? 500 : 5000);
    }
    narrator.accept("The simulation is over. The service goes on until Ctrl-C.");
  }
}
