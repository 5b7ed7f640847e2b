package org.taxamix.bench.accuracy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.DirichletSampler;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Places;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.Covariance;
import org.taxamix.core.internal.model.simulate.Study;
import org.taxamix.core.internal.stats.Draws;

/** The data sets of the paper's simulations. */
final class Replicates {
  static final int COUNT = 100;

  private Replicates() {}

  static List<Labelled> of(Study study) {
    return IntStream.rangeClosed(1, COUNT)
        .mapToObj(seed -> Labelled.of(study.simulator().draw(study.samples(), "s", seed)))
        .toList();
  }

  static Path authorsFile(int size, int samples) {
    return Places.DATA.resolve("simulations/K" + size + "n" + samples + ".tsv");
  }

  /** The authors' own replicates where we have them, else draws from their parameters. */
  static List<Labelled> of(int size, int samples) throws IOException {
    if (Files.exists(authorsFile(size, samples))) {
      return read(authorsFile(size, samples));
    }
    JsonNode truth =
        new ObjectMapper()
            .readTree(Places.DATA.resolve("simulations/parameters.json").toFile())
            .get("K" + size);
    return of(
        new Study(
            IntStream.range(0, 2)
                .mapToObj(
                    g ->
                        new Component(
                            0.5,
                            numbers(truth.get("means").get(g)).toArray(),
                            new Covariance.Dense(
                                numbers(truth.get("covariances").get(g)).toArray(), size)))
                .toList(),
            samples));
  }

  private static DoubleStream numbers(JsonNode node) {
    return node.isArray()
        ? node.valueStream().flatMapToDouble(Replicates::numbers)
        : DoubleStream.of(node.asDouble());
  }

  private static List<Labelled> read(Path file) throws IOException {
    Map<String, List<String[]>> byReplicate =
        Files.readAllLines(file).stream()
            .skip(1)
            .map(line -> line.split("\t", -1))
            .collect(
                Collectors.groupingBy(cells -> cells[0], LinkedHashMap::new, Collectors.toList()));
    return byReplicate.values().stream()
        .map(
            rows ->
                table(
                    rows.stream().map(cells -> cells[1]).toList(),
                    rows.stream()
                        .map(
                            cells ->
                                Arrays.stream(cells).skip(2).mapToLong(Long::parseLong).toArray())
                        .toList()))
        .toList();
  }

  /** The paper does not give this setting's parameters, so these are ours. */
  static List<Labelled> dirichletMultinomial() {
    double[][] alphas = {{12, 6, 3, 5, 8, 6}, {4, 12, 9, 5, 3, 7}};
    return IntStream.rangeClosed(1, COUNT)
        .mapToObj(
            seed -> {
              Draws draws = new Draws(seed, 0);
              return table(
                  IntStream.range(0, 200).mapToObj(i -> Integer.toString(i % 2)).toList(),
                  IntStream.range(0, 200)
                      .mapToObj(
                          i ->
                              draws.multinomial(
                                  draws.source().nextLong(Study.MIN_READS, Study.MAX_READS + 1),
                                  DirichletSampler.of(draws.source(), alphas[i % 2]).sample()))
                      .toList());
            })
        .toList();
  }

  private static Labelled table(List<String> labels, List<long[]> rows) {
    CountTable.Builder table = CountTable.builder();
    int[] columns =
        IntStream.rangeClosed(1, rows.get(0).length).map(k -> table.taxon("t" + k)).toArray();
    Map<String, String> byId = new HashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      table.add("s" + i, columns, rows.get(i));
      byId.put("s" + i, labels.get(i));
    }
    return new Labelled(table.build(), byId);
  }
}
