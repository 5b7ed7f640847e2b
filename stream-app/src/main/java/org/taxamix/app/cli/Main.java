package org.taxamix.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.taxamix.core.data.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The command line. Exits with 0 on success, 2 for bad usage or input, 3 for a bad run, and 1
 * otherwise.
 */
@Command(
    name = "taxamix",
    description = "Sorts microbiome samples into community types.",
    synopsisSubcommandLabel = "COMMAND",
    versionProvider = Main.Version.class,
    footer = {"", "Examples:", "  taxamix demo", "  taxamix fit counts.tsv --out results"})
public final class Main {
  private static final List<String> COMMANDS =
      List.of(
          "demo",
          "serve",
          "check",
          "notify",
          "send",
          "watch",
          "models",
          "export",
          "delete",
          "purge",
          "history",
          "rejected",
          "fit",
          "score",
          "qc",
          "drift",
          "convert",
          "simulate");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the version.")
  boolean version;

  @Option(
      names = "--verbose",
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show stack traces and detailed logs.")
  boolean verbose;

  /** Public for the generator of shell completion. */
  public Main() {}

  public static void main(String[] args) {
    // Messages and numbers read the same everywhere.
    Locale.setDefault(Locale.ROOT);
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    // Java would drop the password of https_proxy. It reads this once, before its first request.
    System.getProperties().putIfAbsent("jdk.http.auth.tunneling.disabledSchemes", "");
    if (List.of(args).contains("--verbose")) {
      System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "info");
    }
    System.exit(
        run(
            new PrintWriter(new StandardOutput(), false, UTF_8),
            new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8),
            args));
  }

  /** Runs a command without exiting, and returns its status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    Main main = new Main();
    // Describing a command is slow, so only the one that is named is described.
    CommandLine line =
        commandLine(
            main, args.length > 0 && COMMANDS.contains(args[0]) ? List.of(args[0]) : COMMANDS);
    line.setOut(out).setErr(err).setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
    line.setParameterExceptionHandler(
        (failure, given) -> {
          err.println("taxamix: " + failure.getMessage());
          if (!CommandLine.UnmatchedArgumentException.printSuggestions(failure, err)
              && args.length == 0) {
            line.usage(err);
          }
          err.println(
              "See '" + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
          return 2;
        });
    line.setExecutionExceptionHandler((failure, command, parsed) -> main.report(failure, err));
    int status;
    try {
      status = line.execute(args);
    } catch (OutOfMemoryError full) {
      status =
          main.report(
              new IllegalStateException(
                  "Out of memory. Give Java more with JAVA_OPTS=-Xmx8g, or use fewer taxa.", full),
              err);
    }
    if (out.checkError() && status == 0) {
      status =
          main.report(
              new IOException("Could not write all of the output; the disk may be full."), err);
    }
    err.flush();
    return status;
  }

  /** Every command, for help and shell completion. */
  static CommandLine commandLine() {
    return commandLine(new Main(), COMMANDS);
  }

  private static CommandLine commandLine(Main main, List<String> names) {
    CommandLine line = new CommandLine(main);
    for (String name : names) {
      line.addSubcommand(
          switch (name) {
            case "demo" -> new DemoCommand();
            case "serve" -> new ServeCommand();
            case "check" -> new CheckCommand();
            case "notify" -> new NotifyCommand();
            case "send" -> new SendCommand();
            case "watch" -> new WatchCommand();
            case "models" -> new ModelsCommand();
            case "export" -> new ExportCommand();
            case "delete" -> new DeleteCommand();
            case "purge" -> new PurgeCommand();
            case "history" -> new LogCommands.HistoryCommand();
            case "rejected" -> new LogCommands.RejectedCommand();
            case "fit" -> new FitCommand();
            case "score" -> new ScoreCommand();
            case "qc" -> new QcCommand();
            case "drift" -> new DriftCommand();
            case "convert" -> new ConvertCommand();
            default -> new SimulateCommand();
          });
    }
    return line;
  }

  private int report(Exception failure, PrintWriter err) {
    err.println(
        "taxamix: "
            + Objects.requireNonNullElse(
                failure.getMessage(), failure + "; run again with --verbose for details."));
    if (verbose) {
      failure.printStackTrace(err);
    }
    return failure instanceof InputException ? 2 : 1;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "taxamix "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "unpackaged")
      };
    }
  }
}
