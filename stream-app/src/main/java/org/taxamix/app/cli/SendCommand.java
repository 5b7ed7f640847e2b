package org.taxamix.app.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.taxamix.app.cli.client.Effects;
import org.taxamix.app.cli.client.Submission;
import org.taxamix.app.cli.client.UploadTerms;
import org.taxamix.app.report.AssignmentTable;
import org.taxamix.app.report.OutputFormat;
import org.taxamix.app.settings.Values;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.model.Diagnosis;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Status;
import org.taxamix.io.Reading;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Submits samples and prints their assignments. */
@Command(
    name = "send",
    sortOptions = false,
    description = "Submit samples to the service and print their assignments.",
    footer = {
      "",
      "Examples:",
      "  taxamix send run-12.tsv --cohort gut --run R12 --if-known keep-both",
      "  taxamix send --metadata corrected-sheet.tsv --cohort gut"
    })
final class SendCommand implements Callable<Integer> {
  private static final int LARGEST_SHEET = 64 << 20;

  @Spec CommandSpec spec;

  @Parameters(
      arity = "0..*",
      paramLabel = "FILE",
      description = "Count tables. Without any, --metadata updates known samples.")
  List<Path> files = List.of();

  @Mixin ClientOptions service;

  @Option(
      names = "--no-wait",
      description = "Return once the samples are stored, and print nothing.")
  boolean noWait;

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      description = "How long to wait, such as 30s (default 10m).")
  String timeout = "10m";

  @Mixin UploadOptions upload;
  @Mixin Confirmation confirmation;
  @Mixin FailOn failOn;
  @Mixin OutputOptions output;
  @Mixin ReadingOptions reading;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    Duration patience = Flags.parse("--timeout", () -> Values.duration(timeout));
    OutputFormat format = output.format();
    UploadTerms terms = upload.terms();
    boolean judged = failOn.bar().isPresent();
    if (judged && (noWait || files.isEmpty())) {
      throw new InputException(
          "--fail-on waits for the report on a table's runs. Give a table, and leave out --no-wait.");
    }
    if (files.isEmpty()) {
      sendSheet(new Submission(service.client(), terms, patience, err::println));
      return 0;
    }
    Reading read = reading.read(files, service.knownTaxa(), err);
    if (judged
        && terms.run() == null
        && read.facts().stream().anyMatch(facts -> facts.runId() == null)) {
      throw new InputException(
          "--fail-on judges runs, and some samples name none. Give --run. Nothing was stored.");
    }
    Map<Submission, List<Integer>> rows = new LinkedHashMap<>();
    boolean doubtful = false;
    for (Map.Entry<String, List<Integer>> cohort : service.rowsByCohort(read).entrySet()) {
      Submission submission =
          new Submission(service.client(cohort.getKey()), terms, patience, err::println);
      Effects foreseen = submission.preview(read, cohort.getValue());
      foreseen.warnings().forEach(err::println);
      doubtful |=
          foreseen.bringsBackDeleted() || (foreseen.replacesCounts() && terms.ifKnown() == null);
      rows.put(submission, cohort.getValue());
    }
    if (doubtful && Confirmation.isAtTerminal()) {
      confirmation.require("Go on?", err);
    }
    List<Submission> submissions = List.copyOf(rows.keySet());
    for (Map.Entry<Submission, List<Integer>> own : rows.entrySet()) {
      own.getKey().send(read, own.getValue());
    }
    if (!noWait) {
      try {
        for (Submission submission : submissions) {
          submission.await();
        }
      } finally {
        print(read, format, submissions);
      }
    }
    List<Map<?, ?>> reports = new ArrayList<>();
    for (Map.Entry<Submission, List<Integer>> own : rows.entrySet()) {
      reports.addAll(judged ? own.getKey().runReports(read, own.getValue()) : List.of());
    }
    return failOn.conclude(reports, err);
  }

  private void sendSheet(Submission submission) throws IOException {
    Path sheet = reading.metadata;
    if (sheet == null) {
      throw new InputException("Name a count table, or a sample sheet with --metadata.");
    }
    byte[] content;
    try (InputStream in = sheet.toString().equals("-") ? System.in : Files.newInputStream(sheet)) {
      content = in.readNBytes(LARGEST_SHEET + 1);
    } catch (IOException failure) {
      throw new InputException(
          sheet + " cannot be read (" + failure.getClass().getSimpleName() + "). Check the path.",
          failure);
    }
    if (content.length > LARGEST_SHEET) {
      throw new InputException(sheet + " is over 64 MiB, the limit for a sheet. Send it in parts.");
    }
    submission.sendSheet(String.valueOf(sheet.getFileName()), content, reading.columns);
  }

  /** The samples that have an assignment, under the ids that they were stored as. */
  private static Map<String, SampleFacts> asStored(Reading read, List<Submission> submissions) {
    Map<String, SampleFacts> stored = new HashMap<>();
    read.factsById()
        .forEach(
            (id, facts) ->
                submissions.forEach(
                    one ->
                        one.assignment(id)
                            .ifPresent(row -> stored.put(row.score().sampleId(), facts))));
    return stored;
  }

  private void print(Reading read, OutputFormat format, List<Submission> submissions) {
    CountTable sent = read.table();
    List<Submission.Assigned> rows =
        IntStream.range(0, sent.size())
            .mapToObj(sent::sampleId)
            .flatMap(
                id ->
                    submissions.stream().flatMap(submission -> submission.assignment(id).stream()))
            .toList();
    AssignmentTable table =
        new AssignmentTable(
            spec.commandLine().getOut(),
            format,
            rows.stream()
                .flatMap(row -> row.score().probabilities().keySet().stream())
                .collect(Collectors.toSet()),
            rows.stream().anyMatch(row -> row.score().centroid().isPresent()),
            output.explain ? List.of(AssignmentTable.CLUSTER_NAME) : List.of(),
            output.explain);
    Map<String, Diagnosis> diagnoses = new HashMap<>();
    if (output.explain) {
      submissions.forEach(one -> diagnoses.putAll(one.diagnoses(sent)));
    }
    for (Submission.Assigned row : rows) {
      table.add(
          row.score(),
          row.modelVersion(),
          output.explain ? List.of(row.clusterName()) : List.of(),
          diagnoses.get(row.score().sampleId()));
    }
    table.finish();
    List<Score> scores = rows.stream().map(Submission.Assigned::score).toList();
    submissions.forEach(one -> one.notes(sent).forEach(spec.commandLine().getErr()::println));
    ScoreCommand.warnOfControls(scores, asStored(read, submissions), spec.commandLine().getErr());
    ScoreCommand.warnOfUnmatched(
        scores.stream().filter(score -> score.status() == Status.UNMATCHED).count(),
        scores.size(),
        "They stay out of refits and drift tests. Check --cohort, --rank, --taxonomy and --aliases, and send them again.",
        spec.commandLine().getErr());
  }
}
