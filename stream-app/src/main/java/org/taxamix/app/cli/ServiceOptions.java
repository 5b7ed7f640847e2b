package org.taxamix.app.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.taxamix.app.config.Setting;
import org.taxamix.app.config.SettingSources;
import org.taxamix.app.config.Settings;
import org.taxamix.app.service.Service;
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
      description = "Use this Kafka cluster, and start no broker.")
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

  /** Runs the service until a signal ends the process, or a part of it fails for good. */
  static int run(Settings settings, CommandLine line, WhenReady whenReady, Runnable afterwards)
      throws InterruptedException {
    VectorModule.load();
    line.getErr().println("Starting taxamix...");
    CountDownLatch stopped = new CountDownLatch(1);
    AtomicBoolean asked = new AtomicBoolean();
    Thread runner = Thread.currentThread();
    AtomicBoolean interruptible = new AtomicBoolean();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(() -> stop(asked, interruptible, runner, stopped), "taxamix-shutdown"));
    try (Service service = new Service(settings)) {
      try {
        interruptible.set(true);
        serve(service, line, whenReady, asked);
      } catch (InterruptedException signalled) {
        LoggerFactory.getLogger(ServiceOptions.class).debug("Woken to stop", signalled);
      } finally {
        synchronized (interruptible) {
          interruptible.set(false);
          // An interrupt left over would cut the broker's own shutdown short.
          Thread.interrupted();
        }
      }
      if (!asked.get()) {
        throw new IllegalStateException("The service has stopped; the log above has the cause.");
      }
      line.getErr().println("Stopping...");
      return 0;
    } finally {
      afterwards.run();
      stopped.countDown();
    }
  }

  private static void serve(
      Service service, CommandLine line, WhenReady whenReady, AtomicBoolean asked)
      throws InterruptedException {
    boolean announced = false;
    while (!asked.get() && !service.hasFailed()) {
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

  /** A signal is the normal way to stop, so a clean stop exits with zero. */
  private static void stop(
      AtomicBoolean asked, AtomicBoolean interruptible, Thread runner, CountDownLatch stopped) {
    if (stopped.getCount() == 0) {
      return;
    }
    asked.set(true);
    synchronized (interruptible) {
      if (interruptible.get()) {
        runner.interrupt();
      }
    }
    try {
      Runtime.getRuntime().halt(stopped.await(45, TimeUnit.SECONDS) ? 0 : 1);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
