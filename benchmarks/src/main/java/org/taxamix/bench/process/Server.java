package org.taxamix.bench.process;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.app.service.kafka.Ports;
import org.taxamix.bench.Places;
import org.taxamix.bench.Timed;

/**
 * A broker or taxamix process on loopback, which can be started again on the same port and folder.
 */
public final class Server implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  /** An instance without its state indexes every sample first, on cores that are busy already. */
  private static final Duration START = Duration.ofMinutes(5);

  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(2))
          .build();

  private final Path folder;
  private final int port;
  private final List<String> command;
  private volatile @Nullable Process process;
  private int starts;

  Server(Path folder, int port, List<String> command) {
    this.folder = folder;
    this.port = port;
    this.command = new ArrayList<>(command);
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  public static Server broker(Path folder) {
    int port = Ports.free();
    return new Server(folder, port, Places.java("512m", BrokerMain.class, folder, port));
  }

  /** An instance through the launcher, with these KEY=VALUE settings. */
  public static Server instance(Path folder, List<String> settings) {
    int port = Ports.free();
    List<String> command =
        new ArrayList<>(
            List.of(
                Places.launcher(),
                "serve",
                "--port",
                Integer.toString(port),
                "--data-dir",
                folder.toString()));
    settings.forEach(setting -> command.addAll(List.of("--set", setting)));
    return new Server(folder, port, command);
  }

  /** The next start uses another build's launcher. */
  public Server launchedBy(String launcher) {
    command.set(0, launcher);
    return this;
  }

  public Server withHeap(int megabytes) {
    command.addAll(0, List.of("env", "JAVA_OPTS=-Xmx" + megabytes + "m"));
    return this;
  }

  /** Stops the process in its tracks for a while, as a long pause would. */
  public void freeze(Duration time) throws IOException, InterruptedException {
    Timed.run(List.of("bash", "-c", "kill -STOP " + pid()));
    try {
      Thread.sleep(time.toMillis());
    } finally {
      Timed.run(List.of("bash", "-c", "kill -CONT " + pid()));
    }
  }

  public String address() {
    return "127.0.0.1:" + port;
  }

  public Path folder() {
    return folder;
  }

  public long pid() {
    return requireNonNull(process).pid();
  }

  public boolean isAlive() {
    Process running = process;
    return running != null && running.isAlive();
  }

  private Path log() {
    return folder.resolveSibling(folder.getFileName() + "-" + starts + ".log");
  }

  public Server start() throws IOException {
    starts++;
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(log().toFile())
            .start();
    return this;
  }

  public Server awaitReady() throws InterruptedException {
    Waiting.until(
        "a start; see " + log(),
        START,
        () -> {
          if (!isAlive()) {
            throw new IllegalStateException("A process ended; see " + log());
          }
          return Files.readString(log()).contains("Ready.");
        });
    return this;
  }

  /** Sends SIGTERM, and requires a clean exit. */
  public void stop() throws InterruptedException {
    Process running = requireNonNull(process);
    running.destroy();
    if (!running.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS) || running.exitValue() != 0) {
      throw new IllegalStateException("No clean exit after SIGTERM; see " + log());
    }
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    Process running = process;
    if (running != null) {
      running.destroyForcibly().onExit().join();
    }
  }

  public ServiceClient client(String cohort) {
    return new ServiceClient("http://" + address(), cohort, null);
  }

  /** The sum of the series that start with this text. */
  public double metric(String start) throws IOException, InterruptedException {
    return HTTP.send(
            HttpRequest.newBuilder(URI.create("http://" + address() + "/metrics"))
                .timeout(Duration.ofSeconds(20))
                .build(),
            HttpResponse.BodyHandlers.ofString())
        .body()
        .lines()
        .filter(line -> line.startsWith(start))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  /** Resident memory, on Linux. */
  public double residentMegabytes() {
    return Timed.megabytes(pid(), "VmRSS");
  }
}
