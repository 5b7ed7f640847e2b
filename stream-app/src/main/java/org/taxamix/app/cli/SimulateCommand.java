package org.taxamix.app.cli;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.ModelSource;
import org.taxamix.app.settings.Values;
import org.taxamix.core.Simulator;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.TableWriter;
import org.taxamix.io.TsvWriter;
import org.taxamix.io.sample.Names;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Draws counts and labels. */
@Command(
    name = "simulate",
    sortOptions = false,
    description = "Draw a count table from one of the paper's studies or from a model.",
    footer = {"", "Example:", "  taxamix simulate --study 1 --labels labels.tsv > counts.tsv"})
final class SimulateCommand implements Callable<Integer> {
  private static final long MAX_CELLS = 200_000_000;

  /** The sizes of the paper's two studies. */
  private static final List<String> PAPERS_SAMPLES = List.of("1000", "900");

  @Spec CommandSpec spec;

  @Option(
      names = "--study",
      paramLabel = "1|2",
      description = "The paper's simulation study (default 1).")
  @Nullable String study;

  @Option(names = "--model", paramLabel = "FILE", description = "Draw from a model.json instead.")
  @Nullable Path modelFile;

  @Option(
      names = {"-n", "--samples"},
      paramLabel = "N",
      description = "How many samples (default: the study's, or 1000).")
  @Nullable String samples;

  @Option(
      names = "--reads",
      paramLabel = "MIN-MAX",
      description = "Reads in a sample: a range or one number (default 5000-10000).")
  String reads = "5000-10000";

  @Option(
      names = "--weights",
      split = ",",
      paramLabel = "W",
      description = "Other cluster proportions, such as 35,65.")
  double @Nullable [] weights;

  @Option(
      names = "--prefix",
      paramLabel = "TEXT",
      description = "What sample ids start with (default S).")
  String prefix = "S";

  @Option(names = "--seed", paramLabel = "N", description = "The random seed (default 1).")
  long seed = 1;

  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description = "Write each sample's true cluster here.")
  @Nullable Path labels;

  @Override
  public Integer call() {
    if (study != null && modelFile != null) {
      throw new InputException("Give --study or --model, not both.");
    }
    int number =
        Integer.parseInt(
            Flags.parse(
                "--study", () -> Values.oneOf(Objects.requireNonNullElse(study, "1"), "1", "2")));
    Simulator simulator =
        modelFile == null ? Simulator.ofStudy(number) : Simulator.of(ModelSource.read(modelFile));
    long count =
        Flags.parse(
            "--samples",
            () ->
                Values.whole(
                    Objects.requireNonNullElse(samples, PAPERS_SAMPLES.get(number - 1)),
                    1,
                    MAX_CELLS / (simulator.taxa().size() + 20)));
    String[] range = reads.split("-", 2);
    long least = Flags.parse("--reads", () -> Values.whole(range[0], 1, CountTable.MAX_READS));
    long most =
        Flags.parse(
            "--reads", () -> Values.whole(range[range.length - 1], least, CountTable.MAX_READS));
    Names.id("sample id", prefix + count);
    Simulator.Simulation drawn =
        (weights == null ? simulator : simulator.withWeights(weights))
            .withReads(least, most)
            .draw((int) count, prefix, seed);
    if (labels != null) {
      writeLabels(labels, drawn.table(), drawn.clusters()::get);
    }
    TableWriter.write(drawn.table(), spec.commandLine().getOut());
    return 0;
  }

  private static void writeLabels(Path file, CountTable table, IntFunction<String> label) {
    try (Writer out = Files.newBufferedWriter(file)) {
      TsvWriter rows = new TsvWriter(out).text("sample_id").text("label").endRow();
      IntStream.range(0, table.size())
          .forEach(i -> rows.text(table.sampleId(i)).text(label.apply(i)).endRow());
      rows.flush();
    } catch (IOException failure) {
      throw new InputException(
          "Cannot write the labels to " + file + ". Give a path in a folder that exists.", failure);
    }
  }
}
