package org.taxamix.app.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.ModelSource;
import org.taxamix.app.report.AssignmentTable;
import org.taxamix.app.report.OutputFormat;
import org.taxamix.app.report.ScoreTable;
import org.taxamix.app.settings.Values;
import org.taxamix.core.Model;
import org.taxamix.core.QualityControl;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.Role;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Status;
import org.taxamix.io.Reading;
import org.taxamix.io.sample.Names;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Offline scoring. */
@Command(
    name = "score",
    sortOptions = false,
    description = "Assign samples to the clusters of a model, offline.",
    footer = {"", "Example:", "  taxamix score --model results/model.json new-run.tsv"})
final class ScoreCommand implements Callable<Integer> {
  private static final int STEPS_A_SOLVE = 5;

  @Spec CommandSpec spec;

  @Option(names = "--model", required = true, paramLabel = "FILE", description = Flags.MODEL)
  Path modelFile;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Count tables.")
  List<Path> files;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: all cores).")
  String threads = Integer.toString(Runtime.getRuntime().availableProcessors());

  @Mixin OutputOptions output;
  @Mixin ReadingOptions reading;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    int threadCount = (int) (long) Flags.parse("--threads", () -> Values.whole(threads, 1, 1024));
    OutputFormat format = output.format();
    Model model = ModelSource.read(modelFile);
    // The first lookup reads all of the model's names, which another core can do meanwhile.
    new Thread(() -> model.knows("Bacteria")).start();
    Blocks blocks = new Blocks(model, format, threadCount);
    Reading last = reading.read(files, model::knows, err, block -> blocks.add(block, false));
    blocks.add(last, true);
    blocks.summarise(err);
    return 0;
  }

  /** Scores and prints the samples as they are read, and keeps only counts of them. */
  private final class Blocks {
    private final Model model;
    private final OutputFormat format;
    private final int threadCount;
    private final Map<String, Long> okByCluster = new TreeMap<>();
    private final Set<String> noted = new HashSet<>();
    private @Nullable ScoreTable out;
    private long read;
    private long scored;
    private long unmatched;

    Blocks(Model model, OutputFormat format, int threadCount) {
      this.model = model;
      this.format = format;
      this.threadCount = threadCount;
    }

    void add(Reading block, boolean last) {
      PrintWriter err = spec.commandLine().getErr();
      CountTable table = block.table();
      if (out == null) {
        // At least as many again are to come.
        loadKernelFor(model, last ? table.size() : 2 * table.size());
        out = new ScoreTable(spec.commandLine().getOut(), format, model, output.explain);
      }
      List<Score> scores = score(model, table, threadCount, err);
      CompletableFuture<List<String>> notes =
          CompletableFuture.supplyAsync(() -> model.notesOn(table));
      out.add(scores, output.explain ? new QualityControl(model).explain(table, scores) : null);
      if (last) {
        out.finish();
      }
      String range =
          last && read == 0 ? "" : "Samples %d to %d: ".formatted(read + 1, read + table.size());
      notes.join().stream()
          .filter(note -> range.isEmpty() || noted.add(note.replaceAll("[\\d.,]", "")))
          .forEach(note -> err.println(range + note));
      warnOfControls(scores, block.factsById(), err);
      read += table.size();
      scored += scores.size();
      for (Score score : scores) {
        unmatched += score.status() == Status.UNMATCHED ? 1 : 0;
        if (score.status() == Status.OK) {
          okByCluster.merge(score.cluster(), 1L, Long::sum);
        }
      }
    }

    void summarise(PrintWriter err) {
      if (model.isPublished()) {
        describePublished(err);
      }
      warnOfUnmatched(
          unmatched,
          scored,
          "The model's names look like "
              + Names.quote(model.taxa().get(0))
              + "; check --rank, --taxonomy and --aliases.",
          err);
    }

    /**
     * No fit has told the user of such a model, and its answer is often the first that they see.
     */
    private void describePublished(PrintWriter err) {
      model.credit().ifPresent(err::println);
      if (model.hasCentroids()) {
        model.warnings().forEach(err::println);
      }
      long sure = okByCluster.values().stream().mapToLong(count -> count).sum();
      err.printf(
          "%d of %d samples are ok%s.%n",
          sure,
          scored,
          okByCluster.entrySet().stream()
              .map(type -> type.getValue() + " " + Names.quote(type.getKey()))
              .collect(Collectors.joining(", ", sure == 0 ? "" : ": ", "")));
    }
  }

  static void warnOfUnmatched(long unmatched, long scored, String remedy, PrintWriter err) {
    if (unmatched > 0) {
      err.printf(
          "Warning: %d of %d samples hold mostly taxa that the model never saw. %s%n",
          unmatched, scored, remedy);
    }
  }

  static void warnOfControls(List<Score> scores, Map<String, SampleFacts> facts, PrintWriter err) {
    for (Score score : scores) {
      SampleFacts own = facts.getOrDefault(score.sampleId(), SampleFacts.NONE);
      if (own.role() == Role.CONTROL && AssignmentTable.looksReal(score.status().toString())) {
        err.printf(
            "Warning: the control %s looks like a real sample of cluster %s. Check %s for contamination or swapped labels.%n",
            Names.quote(score.sampleId()),
            Names.quote(score.cluster()),
            own.runId() == null ? "its run" : "run " + Names.quote(own.runId()));
      }
    }
  }

  static void loadKernelFor(Model model, int samples) {
    if (VectorModule.repays(
        (double) samples * model.components() * STEPS_A_SOLVE, model.taxa().size() - 1)) {
      VectorModule.load();
    }
  }

  /** Scores a table, and names each sample that has no reads. */
  static List<Score> score(Model model, CountTable table, int threads, PrintWriter err) {
    reportEmpty(table, err);
    return new Scorer(model).score(table, threads);
  }

  static void reportEmpty(CountTable table, PrintWriter err) {
    IntStream.range(0, table.size())
        .filter(i -> table.reads(i) == 0)
        .forEach(
            i ->
                err.println(
                    "Sample "
                        + Names.quote(table.sampleId(i))
                        + " has no reads, so it cannot be scored."));
  }
}
