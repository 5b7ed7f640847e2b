package org.taxamix.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.taxamix.app.cli.Main;
import org.taxamix.app.service.kafka.Ports;

/** {@code serve} in a process of its own on loopback, so that it can be killed. */
public final class ServiceProcess implements AutoCloseable {
  private final Path data;
  private final int heapMegabytes;
  private final List<String> settings;
  private final int port = Ports.free();
  private final int kafkaPort = Ports.free();
  private Process process;

  public ServiceProcess(Path data, String... settings) throws IOException {
    this(data, 700, settings);
  }

  public ServiceProcess(Path data, int heapMegabytes, String... settings) throws IOException {
    this.heapMegabytes = heapMegabytes;
    this.data = data;
    this.settings = List.of(settings);
    start();
  }

  public void start() throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heapMegabytes + "m",
                // The launcher's collector for a heap of a given size.
                "-XX:+UseSerialGC",
                "-XX:MaxNewSize=64m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "serve",
                "--data-dir=" + data,
                "--port=" + port,
                "--kafka-port=" + kafkaPort));
    settings.forEach(setting -> command.addAll(List.of("--set", setting)));
    Path log = data.resolveSibling("serve.log");
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    await()
        .atMost(RunningService.PATIENCE)
        .untilAsserted(() -> assertThat(Files.readString(log)).contains("Ready."));
  }

  public String url() {
    return "http://localhost:" + port;
  }

  public String bootstrapServers() {
    return "127.0.0.1:" + kafkaPort;
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
