package org.taxamix.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Callable;
import org.taxamix.app.cli.client.ServiceClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Purges what was deleted without it. */
@Command(
    name = "purge",
    sortOptions = false,
    description = "Remove every sample that was deleted earlier from Kafka's topics.",
    footer = {"", "Example:", "  taxamix purge --cohort gut"})
final class PurgeCommand implements Callable<Integer> {
  private static final Duration PATIENCE = Duration.ofMinutes(30);

  @Spec CommandSpec spec;
  @Mixin Confirmation confirmation;
  @Mixin ClientOptions service;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintWriter err = spec.commandLine().getErr();
    ServiceClient client = service.client();
    err.println(client.post("/purge?dryRun=true", new byte[0]).text("purgeCost"));
    confirmation.require("Go on?", err);
    await(client, client.post("/purge", new byte[0]).text("id"), spec.commandLine().getOut(), err);
    return 0;
  }

  static void await(ServiceClient client, String id, PrintWriter out, PrintWriter err)
      throws IOException, InterruptedException {
    err.println(
        "Waiting for the purge. It goes on if you stop this, and 'taxamix history' shows its end.");
    for (Instant deadline = Instant.now().plus(PATIENCE);
        Instant.now().isBefore(deadline);
        Thread.sleep(500)) {
      if (client.get("/history").list("history").stream()
          .anyMatch(
              entry -> entry.text("id").equals(id) && entry.text("purge").equals("complete"))) {
        out.println("The purge is complete.");
        return;
      }
    }
    throw new IOException(
        "The purge is not complete yet, and goes on. The service's log says what holds it up.");
  }
}
