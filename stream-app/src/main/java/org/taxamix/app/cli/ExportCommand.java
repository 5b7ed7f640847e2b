package org.taxamix.app.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.taxamix.app.report.OutputFormat;
import org.taxamix.app.settings.Values;
import org.taxamix.core.data.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Prints all that a cohort keeps. */
@Command(
    name = "export",
    sortOptions = false,
    description = "Print a cohort's current assignments, counts or sample sheet.",
    footer = {"", "Example:", "  taxamix export assignments --cohort gut > assignments.tsv"})
final class ExportCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "assignments|counts|metadata",
      description = "What to print, for every kept sample.")
  String what;

  @Option(
      names = "--replaced",
      description = "Print the counts or the sheet of what later uploads replaced.")
  boolean replaced;

  @Mixin ClientOptions service;
  @Mixin OutputOptions output;

  @Override
  public Integer call() throws IOException {
    String table = Values.oneOf(what, "assignments", "counts", "metadata");
    if (!table.equals("assignments") && (output.format() != OutputFormat.TSV || output.explain)) {
      throw new InputException(
          "--output-format and --explain are for assignments. Leave them out.");
    }
    if (replaced && table.equals("assignments")) {
      throw new InputException("--replaced is for counts and metadata. Export one of those.");
    }
    long missing =
        service
            .client()
            .copy(
                "/export/"
                    + table
                    + "?format="
                    + output.format()
                    + (output.explain ? "&explain=true" : "")
                    + (replaced ? "&replaced=true" : ""),
                spec.commandLine().getOut())
            .firstValueAsLong("Taxamix-Missing-Samples")
            .orElse(0);
    if (missing > 0) {
      spec.commandLine()
          .getErr()
          .printf(
              "Warning: %d samples are left out. An earlier release took them, and their counts have expired. Send them again.%n",
              missing);
    }
    return 0;
  }
}
