package org.taxamix.app.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.taxamix.app.cli.client.Fields;
import org.taxamix.io.TsvWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Commands that print what happened to a cohort, the newest first. */
final class LogCommands {
  /** As many as the service gives. */
  private static final int MOST_ENTRIES = 5000;

  private LogCommands() {}

  @Command(
      name = "history",
      description =
          "Print what was pinned, imported, named, rebased, replaced or deleted, and when.",
      footer = {"", "Example:", "  taxamix history --cohort gut"})
  static final class HistoryCommand implements Callable<Integer> {
    @Spec CommandSpec spec;
    @Mixin ClientOptions service;

    @Override
    public Integer call() throws IOException {
      List<Fields> entries = service.client().get("/history?limit=" + MOST_ENTRIES).list("history");
      if (entries.size() == MOST_ENTRIES) {
        spec.commandLine()
            .getErr()
            .println(
                "These are the latest "
                    + MOST_ENTRIES
                    + " entries. Any earlier ones are on the history topic.");
      }
      entries.stream()
          .map(entry -> entry.text("purgeNote"))
          .filter(note -> !note.isEmpty())
          .distinct()
          .forEach(note -> spec.commandLine().getErr().println("A purge is pending. " + note));
      return print(spec, entries, "at", "action", "detail", "purge");
    }
  }

  @Command(
      name = "rejected",
      description = "Print the latest rejections, with their reasons.",
      footer = {"", "Example:", "  taxamix rejected --cohort gut"})
  static final class RejectedCommand implements Callable<Integer> {
    @Spec CommandSpec spec;
    @Mixin ClientOptions service;

    @Override
    public Integer call() throws IOException {
      return print(
          spec,
          service.client().get("/rejected?limit=1000").list("rejected"),
          "at",
          "cohort",
          "sampleId",
          "cause",
          "reason",
          "source");
    }
  }

  private static int print(CommandSpec spec, List<Fields> rows, String... fields) {
    TsvWriter table = new TsvWriter(spec.commandLine().getOut());
    Arrays.stream(fields).forEach(field -> table.text(field.replace("Id", "_id")));
    table.endRow();
    for (Fields row : rows) {
      Arrays.stream(fields).forEach(field -> table.text(row.text(field)));
      table.endRow();
    }
    table.flush();
    return 0;
  }
}
