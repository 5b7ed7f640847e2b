package org.taxamix.app.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.cli.client.Fields;
import org.taxamix.app.settings.Values;
import org.taxamix.core.model.Verdict;
import org.taxamix.io.sample.Names;
import picocli.CommandLine.Option;

/** The option by which a pipeline stops on a bad run. */
final class FailOn {
  private static final int BAD_RUN = 3;

  @Option(
      names = "--fail-on",
      paramLabel = "warn|fail",
      description = "Exit with 3 if a run's verdict is that or worse.")
  @Nullable String verdict;

  /** Checks the value, so call it before any work. */
  Optional<Verdict> bar() {
    return Optional.ofNullable(verdict)
        .map(
            text ->
                Flags.parse(
                    "--fail-on",
                    () -> Values.oneOf(Values.oneOf(text, "warn", "fail"), Verdict.class)));
  }

  /** Tells each run's verdict with its reasons, and returns the exit status. */
  int conclude(List<? extends Map<?, ?>> runs, PrintWriter err) {
    Verdict worst = Verdict.PASS;
    for (Map<?, ?> document : runs) {
      Fields run = new Fields(document);
      err.printf(
          "%s: %s%n",
          run.text("runId").isEmpty() ? "Verdict" : "Run " + Names.quote(run.text("runId")),
          run.text("verdict"));
      run.texts("reasons").forEach(reason -> err.println("  " + reason));
      run.texts("notes").forEach(note -> err.println("  Note: " + note));
      worst = worst.or(Values.oneOf(run.text("verdict"), Verdict.class));
    }
    return bar().isPresent() && worst.compareTo(bar().get()) >= 0 ? BAD_RUN : 0;
  }
}
