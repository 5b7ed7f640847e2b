package org.taxamix.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.fitting.Pipeline;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.simulate.TableSampler;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.model.taxa.PanelChoice;
import org.taxamix.core.internal.scoring.Scoring;
import org.taxamix.core.internal.stats.Agreement;
import org.taxamix.core.internal.stats.Draws;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Score;
import org.taxamix.io.Labels;
import org.taxamix.io.ReadOptions;
import org.taxamix.io.TableWriter;
import org.taxamix.io.Tables;

/** A count table with known labels, which may not cover every sample. */
public record Labelled(CountTable table, Map<String, String> labels) {
  public static Labelled cohort(String name) {
    return in(Places.DATA.resolve("cohorts").resolve(name));
  }

  /** A table whose taxa are spelt as its source has them, labelled by body site. */
  public static Labelled otherLab(String name) {
    return in(Places.DATA.resolve("other_labs").resolve(name));
  }

  /** The cohorts that clustering and classification are judged on. */
  public static List<String> benchmarkNames() throws IOException {
    return Files.readAllLines(Places.DATA.resolve("cohorts/BENCHMARK.tsv")).stream()
        .map(line -> line.split("\t", -1)[0])
        .filter(name -> !name.equals("cohort") && !name.equals("mean"))
        .sorted()
        .toList();
  }

  private static Labelled in(Path folder) {
    return new Labelled(
        Tables.read(List.of(folder.resolve("counts.tsv")), ReadOptions.DEFAULTS).table(),
        Labels.read(folder.resolve("labels.tsv")));
  }

  /** The samples that clustering is judged on: those listed, or else all of 500 reads or more. */
  public static Labelled benchmark(String name) throws IOException {
    Labelled all = cohort(name);
    Path listed = Places.DATA.resolve("cohorts").resolve(name).resolve("benchmark_ids.txt");
    if (!Files.exists(listed)) {
      return all.deeperThan(500);
    }
    Set<String> ids = Set.copyOf(Files.readAllLines(listed));
    return all.filter(i -> ids.contains(all.table.sampleId(i)));
  }

  /** Labels count the components from 1. */
  public static Labelled of(TableSampler.Simulation drawn) {
    return new Labelled(
        drawn.table(),
        IntStream.range(0, drawn.table().size())
            .boxed()
            .collect(
                Collectors.toMap(
                    drawn.table()::sampleId, i -> Integer.toString(drawn.components()[i] + 1))));
  }

  public String label(int sample) {
    return labels.getOrDefault(table.sampleId(sample), "");
  }

  /** How many different labels the samples have. */
  public int labelCount() {
    return (int)
        IntStream.range(0, table.size())
            .mapToObj(this::label)
            .filter(label -> !label.isEmpty())
            .distinct()
            .count();
  }

  public Labelled filter(IntPredicate keep) {
    return new Labelled(table.filter(keep), labels);
  }

  public Labelled deeperThan(long reads) {
    return filter(i -> table.reads(i) >= reads);
  }

  /** Each sample as one draw of this many reads. */
  public Labelled thinned(long reads, long seed) {
    Draws draws = new Draws(seed, 0);
    return withCounts(
        counts -> draws.multinomial(reads, Arrays.stream(counts).asDoubleStream().toArray()));
  }

  /** Each count this many times over. */
  public Labelled multiplied(long times) {
    return withCounts(counts -> Arrays.stream(counts).map(count -> count * times).toArray());
  }

  private Labelled withCounts(UnaryOperator<long[]> change) {
    CountTable.Builder changed = CountTable.builder();
    for (int i = 0; i < table.size(); i++) {
      Map<String, Long> counts = table.counts(i);
      changed.add(
          table.sampleId(i),
          counts.keySet().stream().mapToInt(changed::taxon).toArray(),
          change.apply(counts.values().stream().mapToLong(count -> count).toArray()));
    }
    return new Labelled(changed.build(), labels);
  }

  public Labelled shuffled(long seed) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, table.size()).boxed().toList());
    Collections.shuffle(order, new Random(seed));
    return new Labelled(table.select(order.stream().mapToInt(i -> i).toArray()), labels);
  }

  /** The commonest taxa and Other as a table of its own, the reference last. */
  public Labelled onPanel(int taxa) {
    FitOptions options = FitOptions.builder().taxa(taxa).build();
    Panel panel = new PanelChoice(table, options, warning -> {}).choose(null);
    Observations data = panel.project(table);
    CountTable.Builder projected = CountTable.builder();
    int[] columns = panel.taxa().stream().mapToInt(projected::taxon).toArray();
    IntStream.range(0, table.size())
        .forEach(
            i ->
                projected.add(
                    table.sampleId(i),
                    columns,
                    Arrays.stream(data.counts(i)).mapToLong(count -> (long) count).toArray()));
    return new Labelled(projected.build(), labels);
  }

  public ModelContent fit(FitOptions.Builder options) {
    return Pipeline.fit(table, options.build(), null, stage -> {}).model();
  }

  public List<Score> score(ModelContent model) {
    return new Scoring(model).score(table, 1);
  }

  public double ari(ModelContent model) {
    return ari(clusters(model));
  }

  public List<String> clusters(ModelContent model) {
    return score(model).stream().map(Score::cluster).toList();
  }

  /** Against one cluster for each sample, over the samples that have a label. */
  public double ari(List<String> clusters) {
    List<Integer> known =
        IntStream.range(0, table.size()).filter(i -> !label(i).isEmpty()).boxed().toList();
    return Agreement.adjustedRand(
        known.stream().map(this::label).toList(), known.stream().map(clusters::get).toList());
  }

  public Path write(Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      TableWriter.write(table, out);
    }
    return file;
  }
}
