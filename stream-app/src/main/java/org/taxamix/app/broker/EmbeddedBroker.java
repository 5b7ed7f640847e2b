package org.taxamix.app.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/**
 * A durable single-node KRaft broker in this process, on loopback. {@code Formatter} and {@code
 * KafkaRaftServer} are internal to Kafka, so they are used here alone.
 */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  private final KafkaRaftServer server;
  private final int port;

  /**
   * Starts a broker, formatting the folder on first use.
   *
   * @param port zero for any free one
   * @param overrides broker settings that replace ours
   */
  public EmbeddedBroker(Path folder, int port, Map<String, String> overrides) {
    this.port = port == 0 ? Ports.free() : port;
    Map<String, String> config = config(folder, this.port);
    config.putAll(overrides);
    format(folder);
    server = new KafkaRaftServer(new KafkaConfig(config, false), Time.SYSTEM);
    server.startup();
  }

  /** Settings that sync every write: with one node, no replica covers a power cut. */
  public static Map<String, String> flushAlways() {
    return Map.of("log.flush.interval.messages", "1");
  }

  public String address() {
    return HOST + ":" + port;
  }

  private static Map<String, String> config(Path folder, int port) {
    int controllerPort = Ports.free();
    Map<String, String> config = new HashMap<>();
    config.put("process.roles", "broker,controller");
    config.put("node.id", "1");
    config.put("log.dirs", folder.toAbsolutePath().toString());
    config.put(
        "listeners",
        "CLIENT://" + HOST + ":" + port + ",CONTROLLER://" + HOST + ":" + controllerPort);
    config.put("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    config.put("inter.broker.listener.name", "CLIENT");
    config.put("controller.listener.names", "CONTROLLER");
    config.put("controller.quorum.voters", "1@" + HOST + ":" + controllerPort);
    for (String single :
        List.of(
            "offsets.topic.replication.factor",
            "offsets.topic.num.partitions",
            "transaction.state.log.replication.factor",
            "transaction.state.log.min.isr",
            "transaction.state.log.num.partitions",
            "share.coordinator.state.topic.replication.factor",
            "share.coordinator.state.topic.min.isr")) {
      config.put(single, "1");
    }
    config.put("auto.create.topics.enable", "false");
    config.put("group.initial.rebalance.delay.ms", "0");
    // A lab's machine may be off for months, and expired offsets would replay its samples.
    config.put("offsets.retention.minutes", Integer.toString(Integer.MAX_VALUE));
    // After a crash, the new process waits for its predecessor's session to end.
    config.put("broker.session.timeout.ms", "2000");
    config.put("broker.heartbeat.interval.ms", "200");
    config.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
    config.put("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20));
    config.put("log.index.size.max.bytes", Integer.toString(1 << 20));
    config.put("log.flush.interval.ms", "5000");
    config.put("log.flush.scheduler.interval.ms", "5000");
    config.put("log.retention.check.interval.ms", "30000");
    config.put("num.network.threads", "2");
    config.put("num.io.threads", "4");
    config.put("background.threads", "2");
    config.put("group.coordinator.threads", "1");
    config.put("controlled.shutdown.enable", "false");
    return config;
  }

  private static void format(Path folder) {
    if (Files.exists(folder.resolve("meta.properties"))) {
      return;
    }
    String directory = folder.toAbsolutePath().toString();
    try {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(1)
          .setClusterId(Uuid.randomUuid().toString())
          .addDirectory(directory)
          .setMetadataLogDirectory(directory)
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.latestProduction())
          .run();
    } catch (Exception failure) {
      throw new IllegalStateException(
          "Cannot prepare " + folder + " for Kafka: " + failure.getMessage(), failure);
    }
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
