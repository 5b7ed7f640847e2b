package org.taxamix.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.app.cli.client.Submission;
import org.taxamix.app.cli.client.UploadTerms;
import org.taxamix.app.cli.watch.FolderWatcher;
import org.taxamix.app.settings.Values;
import org.taxamix.core.data.CountTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Submits the files that appear in a folder. */
@Command(
    name = "watch",
    sortOptions = false,
    description = "Submit each finished file that appears in a folder, until stopped.",
    footer = {"", "Example:", "  taxamix watch pipeline/results --cohort gut"})
final class WatchCommand implements Callable<Integer> {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @Spec CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The folder.")
  Path folder;

  @Mixin ClientOptions service;

  @Option(
      names = "--settle",
      paramLabel = "DURATION",
      description = "How long a file must stay unchanged to count as finished (default 5s).")
  String settle = "5s";

  @Option(
      names = "--state",
      paramLabel = "FILE",
      description = "Where to remember what was sent (default: a hidden file in DIR).")
  @Nullable Path state;

  @Mixin UploadOptions upload;
  @Mixin ReadingOptions reading;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    UploadTerms terms = upload.terms();
    // One state for each cohort, so that a folder can feed several.
    String cohort =
        UUID.nameUUIDFromBytes(service.client().cohort().getBytes(UTF_8))
            .toString()
            .substring(0, 8);
    new FolderWatcher(
            folder,
            reading.toOptions().toBuilder().knownTaxon(service.knownTaxa()).build(),
            state != null ? state : folder.resolve(".taxamix-watch-" + cohort + ".json"),
            Flags.parse("--settle", () -> Values.duration(settle)),
            (file, read) -> {
              for (Map.Entry<String, List<Integer>> rows : service.rowsByCohort(read).entrySet()) {
                ServiceClient client = service.client(rows.getKey());
                Submission submission = new Submission(client, terms, PATIENCE, err::println);
                submission.preview(read, rows.getValue()).warnings().forEach(err::println);
                submission.send(read, rows.getValue());
                CountTable sent =
                    read.table().select(rows.getValue().stream().mapToInt(row -> row).toArray());
                client
                    .model("active")
                    .ifPresent(model -> model.notesOn(sent).forEach(err::println));
              }
            },
            err::println)
        .run();
    return 0;
  }
}
