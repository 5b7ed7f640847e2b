package org.taxamix.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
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

  @Spec CommandSpec spec;
  @Mixin PurgeOptions options;
  @Mixin Confirmation confirmation;
  @Mixin ClientOptions service;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintWriter err = spec.commandLine().getErr();
    ServiceClient client = service.client();
    err.println(client.post("/purge?dryRun=true", new byte[0]).text("purgeCost"));
    confirmation.require("Go on?", err);
    PurgeOptions.awaitPurge(
        client,
        client.post("/purge?dryRun=false" + options.query(), new byte[0]).text("id"),
        spec.commandLine().getOut(),
        err);
    return 0;
  }
}
