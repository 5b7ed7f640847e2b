package org.taxamix.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.fitting.Pipeline;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.Covariance;
import org.taxamix.core.internal.model.simulate.Study;
import org.taxamix.core.internal.model.simulate.TableSampler;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.scoring.Scoring;
import org.taxamix.core.internal.stats.Agreement;
import org.taxamix.core.internal.stats.Draws;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Score;

/** Small inputs that several tests share. */
public final class Examples {
  private Examples() {}

  public static TableSampler.Simulation studyOne(int samples, long seed) {
    return Study.one().simulator().draw(samples, "s" + seed + "-", seed);
  }

  public static FitOptions.Builder options() {
    return FitOptions.builder().clusters(1, 4).threads(1);
  }

  public static ModelContent fit(CountTable table, FitOptions.Builder options) {
    return Pipeline.fit(table, options.build(), null, message -> {}).model();
  }

  public static List<Score> score(ModelContent model, CountTable table) {
    return new Scoring(model).score(table, 1);
  }

  public static double ari(ModelContent model, TableSampler.Simulation data) {
    return Agreement.adjustedRand(
        Agreement.codes(score(model, data.table()).stream().map(Score::cluster).toList()),
        data.components());
  }

  /** The true component of each sample, as "type0", "type1" and so on. */
  public static Map<String, String> labels(TableSampler.Simulation data) {
    return IntStream.range(0, data.table().size())
        .boxed()
        .collect(Collectors.toMap(data.table()::sampleId, i -> "type" + data.components()[i]));
  }

  /** The table with each sample's counts changed. */
  public static CountTable edit(CountTable table, BiConsumer<Integer, Map<String, Long>> change) {
    CountTable.Builder edited = CountTable.builder();
    for (int i = 0; i < table.size(); i++) {
      Map<String, Long> counts = table.counts(i);
      change.accept(i, counts);
      edited.add(table.sampleId(i), counts);
    }
    return edited.build();
  }

  public static CountTable join(CountTable... tables) {
    CountTable.Builder joined = CountTable.builder();
    for (CountTable table : tables) {
      IntStream.range(0, table.size()).forEach(i -> joined.add(table.sampleId(i), table.counts(i)));
    }
    return joined.build();
  }

  /** Equal clusters with random means of this spread, and two random factors each. */
  public static List<Component> randomMixture(int clusters, int size, double spread, long seed) {
    Draws draws = new Draws(seed, 0);
    return IntStream.range(0, clusters)
        .mapToObj(
            g ->
                new Component(
                    1.0 / clusters,
                    DoubleStream.generate(() -> spread * draws.normal()).limit(size).toArray(),
                    new Covariance.Factor(
                        DoubleStream.generate(() -> 0.6 * draws.normal())
                            .limit(2L * size)
                            .toArray(),
                        2,
                        DoubleStream.generate(() -> 0.1 + 0.4 * draws.uniform())
                            .limit(size)
                            .toArray())))
        .toList();
  }

  public static TableSampler.Simulation draw(
      List<Component> mixture, int samples, long reads, long seed) {
    return new TableSampler(new Study(mixture, samples).taxa(), mixture, reads, reads)
        .draw(samples, "s" + seed + "-", seed);
  }

  public static Observations observations(CountTable table) {
    return new Panel(table.taxa(), List.of()).project(table);
  }

  /** A file of the shared data. Without it the test is skipped, except in CI. */
  public static Path shared(String relative) {
    Path file =
        Path.of(System.getProperty("taxamix.testdata", "../../shared/data")).resolve(relative);
    if ("true".equals(System.getenv("CI"))) {
      assertThat(file).exists();
    }
    Assumptions.assumeTrue(
        Files.exists(file), "Skipped: " + file + " is missing; set taxamix.testdata");
    return file;
  }
}
