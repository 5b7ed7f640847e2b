package org.taxamix.app.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.cli.client.Fields;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.app.json.Json;
import org.taxamix.app.json.ModelSource;
import org.taxamix.app.report.OutputFormat;
import org.taxamix.app.report.QcFiles;
import org.taxamix.app.report.RunDocument;
import org.taxamix.core.Model;
import org.taxamix.core.QualityControl;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.model.Diagnosis;
import org.taxamix.io.MockComposition;
import org.taxamix.io.Reading;
import org.taxamix.io.sample.Names;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Signs off sequencing runs. */
@Command(
    name = "qc",
    sortOptions = false,
    description =
        "Say whether sequencing runs can be released, and what is wrong with each sample.",
    footer = {
      "",
      "Examples:",
      "  taxamix qc --model results/model.json run.tsv --metadata sheet.tsv --out checks",
      "  taxamix qc --cohort gut --run R12 --fail-on fail"
    })
final class QcCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(arity = "0..*", paramLabel = "FILE", description = "Count tables, to check offline.")
  List<Path> files = List.of();

  @Option(names = "--model", paramLabel = "FILE", description = Flags.MODEL)
  @Nullable Path modelFile;

  @Option(
      names = "--run",
      paramLabel = "ID",
      description =
          "The run of the service to print. Offline, the run of samples whose sheet names none.")
  @Nullable String run;

  @Option(
      names = "--mock",
      paramLabel = "FILE",
      description = "The mock's expected composition: taxon and share.")
  @Nullable Path mock;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A folder for report.html, runs.json and contaminants.tsv.")
  @Nullable Path out;

  @Option(names = "--output-format", paramLabel = "FORMAT", description = OutputOptions.FORMATS)
  String format = OutputFormat.TSV.toString();

  @Mixin FailOn failOn;
  @Mixin ClientOptions service;
  @Mixin ReadingOptions reading;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    OutputFormat layout = OutputOptions.parse(format);
    failOn.bar();
    if (out != null) {
      OutputOptions.prepareFolder(out);
    }
    QcFiles results;
    if (modelFile != null && !files.isEmpty() && service.cohort == null) {
      results = offline(ModelSource.read(modelFile), err);
    } else if (modelFile == null && files.isEmpty() && run != null) {
      results = fromService(run);
    } else {
      throw new InputException("Give --model and a table, or else --cohort and --run.");
    }
    results.print(spec.commandLine().getOut(), layout);
    if (out != null) {
      results.write(out);
    }
    return failOn.conclude(results.runs(), err);
  }

  private QcFiles offline(Model model, PrintWriter err) {
    QualityControl control =
        new QualityControl(model, mock == null ? null : MockComposition.read(mock));
    Reading read = reading.read(files, model::knows, err);
    CountTable table = read.table();
    List<SampleFacts> facts =
        read.facts().stream()
            .map(
                own ->
                    own.runId() != null || run == null
                        ? own
                        : new SampleFacts(
                            own.cohort(),
                            own.collectedAt(),
                            own.subjectId(),
                            Names.id("run id", run),
                            own.metadata()))
            .toList();
    ScoreCommand.loadKernelFor(model, table.size());
    model.notesOn(table).forEach(err::println);
    QualityControl.Result result =
        control.check(table, facts, table.size(), new Scorer(model).score(table));
    Map<String, Diagnosis> byId = new HashMap<>();
    result
        .runs()
        .forEach(one -> one.samples().forEach(sample -> byId.put(sample.sampleId(), sample)));
    return new QcFiles(
        result.runs().stream()
            .map(one -> RunDocument.of(one, result.contaminants(), model.version()))
            .toList(),
        IntStream.range(0, table.size())
            .mapToObj(i -> RunDocument.row(requireNonNull(byId.get(table.sampleId(i)))))
            .toList(),
        result.contaminants().stream().map(RunDocument::row).toList(),
        model.clusters().stream()
            .map(type -> Json.object("id", type.id(), "name", type.name()))
            .toList());
  }

  private QcFiles fromService(String runId) throws IOException {
    if (mock != null || reading.metadata != null) {
      throw new InputException(
          "The service has the run's facts, and takes the mock from its setting run.mock. Leave out --mock and --metadata.");
    }
    Fields report =
        service
            .client()
            .get("/runs/" + ServiceClient.segment(Names.id("run id", runId)) + "?wait=10s");
    if (!report.flag("current")) {
      throw new IOException(
          "The run is still changing, so its report is out of date. Ask again when it has arrived.");
    }
    return new QcFiles(
        List.of(report.values()),
        Stream.of("flagged", "unflagged")
            .flatMap(rows -> report.list(rows).stream())
            .map(Fields::values)
            .toList(),
        report.list("contaminants").stream().map(Fields::values).toList(),
        clusters(report.whole("modelVersion")));
  }

  /** None if the version has been removed. */
  private List<? extends Map<?, ?>> clusters(long version) throws IOException {
    return service.client().get("/models?limit=1&before=" + (version + 1)).list("models").stream()
        .filter(model -> model.whole("version") == version)
        .flatMap(model -> model.list("clusters").stream())
        .map(Fields::values)
        .toList();
  }
}
