package org.taxamix.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import org.taxamix.core.data.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command line. Exits with 0 on success, 2 for bad usage or input, and 1 otherwise. */
@Command(
    name = "taxamix",
    description = "Sorts microbiome samples into community types.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = ConvertCommand.class,
    footer = {"", "Example:", "  taxamix fit counts.tsv --out results"})
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = "--verbose",
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show stack traces and detailed logs.")
  boolean verbose;

  private Main() {}

  public static void main(String[] args) {
    System.exit(run(writer(FileDescriptor.out), writer(FileDescriptor.err), args));
  }

  private static PrintWriter writer(FileDescriptor descriptor) {
    return new PrintWriter(
        new FileOutputStream(descriptor), descriptor == FileDescriptor.err, UTF_8);
  }

  static int run(PrintWriter out, PrintWriter err, String... args) {
    Main main = new Main();
    CommandLine line = new CommandLine(main);
    line.setOut(out).setErr(err).setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
    line.setExecutionExceptionHandler(
        (failure, command, parsed) -> {
          err.println("taxamix: " + failure.getMessage());
          if (main.verbose) {
            failure.printStackTrace(err);
          }
          return failure instanceof InputException ? 2 : 1;
        });
    int status = line.execute(args);
    out.flush();
    err.flush();
    return status;
  }
}
