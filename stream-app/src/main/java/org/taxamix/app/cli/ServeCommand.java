package org.taxamix.app.cli;

import java.util.concurrent.Callable;
import org.taxamix.app.settings.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The service. */
@Command(
    name = "serve",
    sortOptions = false,
    description = "Run the service, with its own durable Kafka broker unless given one.",
    footer = {"", "Example:", "  taxamix serve --data-dir taxamix-data --set drift.window=50"})
final class ServeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Mixin ServiceOptions options;

  @Override
  public Integer call() {
    return ServiceOptions.run(new Settings(options.gather()), spec.commandLine(), service -> {});
  }
}
