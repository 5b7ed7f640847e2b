package org.taxamix.app.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.taxamix.app.cli.demo.SimulatedGutCohort;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The service with a simulated cohort. */
@Command(
    name = "demo",
    sortOptions = false,
    description = "Run the service on a simulated cohort that later drifts.",
    footer = {"", "Example:", "  taxamix demo --port 8080"})
final class DemoCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Mixin ServiceOptions options;

  @Override
  public Integer call() {
    Map<String, String> given = new HashMap<>(SimulatedGutCohort.settings());
    given.putAll(options.gather());
    Path scratch =
        Path.of(System.getProperty("java.io.tmpdir"), "taxamix-demo-" + UUID.randomUUID());
    given.putIfAbsent(Setting.DATA_DIR.key(), scratch.toString());
    try {
      return ServiceOptions.run(
          new Settings(given),
          spec.commandLine(),
          service ->
              new SimulatedGutCohort()
                  .play(service.backend(), spec.commandLine().getErr()::println));
    } finally {
      delete(scratch);
    }
  }

  private void delete(Path scratch) {
    try (Stream<Path> paths = Files.exists(scratch) ? Files.walk(scratch) : Stream.empty()) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(path);
      }
    } catch (IOException | UncheckedIOException failure) {
      spec.commandLine().getErr().println("Could not delete all of " + scratch + ".");
    }
  }
}
