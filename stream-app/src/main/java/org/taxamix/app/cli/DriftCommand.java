package org.taxamix.app.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.taxamix.app.json.Json;
import org.taxamix.app.json.ModelSource;
import org.taxamix.app.service.kafka.records.DriftEvidence;
import org.taxamix.app.service.kafka.records.DriftReports;
import org.taxamix.app.settings.CohortSettings;
import org.taxamix.app.settings.Values;
import org.taxamix.core.DriftBaseline;
import org.taxamix.core.DriftDetector;
import org.taxamix.core.Model;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.Role;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.io.Reading;
import org.taxamix.io.sample.Names;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Offline drift. */
@Command(
    name = "drift",
    sortOptions = false,
    description =
        "Compare windows of samples, in row order, with a model's baseline. Prints one JSON report a line.",
    footer = {
      "",
      "Example:",
      "  taxamix drift --model results/model.json --window 50 later-runs.tsv"
    })
final class DriftCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(names = "--model", required = true, paramLabel = "FILE", description = Flags.MODEL)
  Path modelFile;

  @Option(
      names = "--window",
      paramLabel = "N",
      description = "Samples in each report (default 100).")
  String window = Integer.toString(CohortSettings.USUAL_DRIFT_WINDOW);

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Count tables.")
  List<Path> files;

  @Mixin ReadingOptions reading;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    int size = Flags.parse("--window", () -> Values.count(window, DriftDetector.MIN_SAMPLES));
    Model model = ModelSource.read(modelFile);
    Reading read = reading.read(files, model::knows, err);
    CountTable table = read.table();
    ScoreCommand.reportEmpty(table, err);
    model.notesOn(table).forEach(err::println);
    ScoreCommand.loadKernelFor(model, table.size());
    long setAside = read.facts().stream().filter(facts -> facts.role() != Role.SAMPLE).count();
    if (setAside > 0) {
      err.println(setAside + " samples are controls or excluded, and are not tested.");
    }
    int[] rows =
        IntStream.range(0, table.size())
            .filter(i -> table.reads(i) > 0 && read.facts().get(i).role() == Role.SAMPLE)
            .toArray();
    int first = model.isPublished() ? Math.min(2 * size, rows.length / 2) : 0;
    DriftReports reports =
        new DriftReports(
            Names.DEFAULT_COHORT,
            model,
            new DriftDetector(baseline(model, read.select(Arrays.copyOf(rows, first)), err)),
            Map.of());
    for (int from = first; from < rows.length; from += size) {
      int[] own = Arrays.copyOfRange(rows, from, Math.min(rows.length, from + size));
      Reading samples = read.select(own);
      if (own.length < DriftDetector.MIN_SAMPLES) {
        err.println("The last " + own.length + " samples are too few to test and have no report.");
      } else {
        DriftReports.Report report = reports.report((from - first) / size + 1, samples, 0);
        Map<String, SampleFacts> facts = samples.factsById();
        spec.commandLine()
            .getOut()
            .println(
                Json.text(
                    DriftEvidence.document(
                        report.record(),
                        report.evidence(),
                        id -> Optional.ofNullable(facts.get(id)).map(SampleFacts::subjectId))));
      }
    }
    return 0;
  }

  private static DriftBaseline baseline(Model model, Reading first, PrintWriter err) {
    if (!model.isPublished()) {
      return DriftBaseline.of(model);
    }
    DriftBaseline baseline = DriftBaseline.measure(model, first.table(), first.facts());
    if (!baseline.isMeasured()) {
      throw new InputException(
          "The model is of other people's samples, so your first ones are the baseline. Give at least %d with enough reads, and as many after them."
              .formatted(DriftDetector.MIN_SAMPLES));
    }
    err.printf(
        "The model is of other people's samples, so your first %d are the baseline.%n",
        first.table().size());
    return baseline;
  }
}
