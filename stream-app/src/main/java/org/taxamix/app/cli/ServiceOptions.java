package org.taxamix.app.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.Service;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.SettingSources;
import org.taxamix.app.settings.Settings;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options of the commands that run the service, and the running of it. */
final class ServiceOptions {
  /** What a command does once the service is ready. */
  interface WhenReady {
    void run(Service service) throws InterruptedException;
  }

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The HTTP port (default 8080; 0 for any free one).")
  @Nullable String port;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Where the data is kept (default taxamix-data; for demo, a temporary folder).")
  @Nullable String dataDir;

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description = "The port of the built-in broker (default 9092; 0 for any free one).")
  @Nullable String kafkaPort;

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "Use these Kafka brokers, and start none.")
  @Nullable String bootstrapServers;

  @Option(names = "--config", paramLabel = "FILE", description = "A file of key=value settings.")
  @Nullable Path config;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "One setting; it wins over the file and TAXAMIX_* variables.")
  List<String> assignments = new ArrayList<>();

  Map<String, String> gather() {
    Map<String, String> given = SettingSources.gather(config, System.getenv(), assignments);
    BiConsumer<Setting, @Nullable String> flag =
        (setting, value) ->
            Optional.ofNullable(value).ifPresent(text -> given.put(setting.key(), text));
    flag.accept(Setting.HTTP_PORT, port);
    flag.accept(Setting.DATA_DIR, dataDir);
    flag.accept(Setting.BROKER_PORT, kafkaPort);
    flag.accept(Setting.BOOTSTRAP_SERVERS, bootstrapServers);
    return given;
  }

  /** Runs the service until a signal asks it to stop, or a part of it fails for good. */
  static int run(Settings settings, CommandLine line, WhenReady whenReady) {
    VectorModule.load();
    line.getErr().println("Starting taxamix...");
    try (StopSignal signal = new StopSignal()) {
      signal.setInterruptible(settings.optional(Setting.BOOTSTRAP_SERVERS).isPresent());
      try (Service service = new Service(settings)) {
        try {
          signal.setInterruptible(true);
          serve(service, line, whenReady, signal);
        } finally {
          signal.setInterruptible(false);
          line.getErr().println("Stopping...");
        }
      } catch (InterruptedException woken) {
        return 0;
      }
      if (!signal.isAsked()) {
        throw new IllegalStateException("The service has stopped; the log above has the cause.");
      }
      return 0;
    }
  }

  private static void serve(
      Service service, CommandLine line, WhenReady whenReady, StopSignal signal)
      throws InterruptedException {
    boolean announced = false;
    while (!signal.isAsked() && !service.hasFailed()) {
      if (!announced && service.isReady()) {
        announced = true;
        line.getOut()
            .println(
                "Ready. Dashboard: " + service.url() + "/  Kafka: " + service.bootstrapServers());
        line.getOut().flush();
        whenReady.run(service);
      }
      Thread.sleep(announced ? 500 : 20);
    }
  }
}
