package org.taxamix.app.service.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.message.RequestHeaderData;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.controller.ControllerRequestContext;
import org.apache.kafka.metadata.KRaftMetadataCache;
import org.apache.kafka.metadata.bootstrap.BootstrapMetadata;
import org.apache.kafka.metadata.properties.MetaPropertiesEnsemble;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.apache.kafka.server.common.MetadataVersion;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/**
 * A durable single-node KRaft broker in this process, on loopback. It is built from classes that
 * are internal to Kafka, so they are used here alone.
 */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final int NODE = 1;
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final Metrics metrics = new Metrics();
  private final ControllerServer controller;
  private final BrokerServer broker;
  private final int port;

  /**
   * Starts a broker, formatting the folder on first use.
   *
   * @param port zero for any free one
   * @param overrides broker settings that replace ours
   */
  public EmbeddedBroker(Path folder, int port, Map<String, String> overrides) {
    this.port = port == 0 ? Ports.free() : port;
    Map<String, String> settings = config(folder, this.port);
    settings.putAll(overrides);
    KafkaConfig config = new KafkaConfig(settings, false);
    format(folder);
    Tuple2<MetaPropertiesEnsemble, BootstrapMetadata> stored =
        KafkaRaftServer.initializeLogDirs(
            config, LoggerFactory.getLogger(KafkaRaftServer.class), "");
    SharedServer shared =
        new SharedServer(
            config,
            stored._1(),
            Time.SYSTEM,
            metrics,
            CompletableFuture.completedFuture(
                QuorumConfig.parseVoterConnections(config.quorumConfig().voters())),
            List.of(),
            new StandardFaultHandlerFactory(),
            ServerSocketFactory.INSTANCE);
    broker = new BrokerServer(shared);
    controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
    try {
      controller.startup();
      dismissPredecessor();
      broker.startup();
    } catch (RuntimeException failure) {
      close();
      throw failure;
    }
  }

  /**
   * Left alone, a restarted broker resumes its predecessor's transactions and is then fenced in its
   * place. Kafka 4.4 takes the partitions that lose their leader for deleted ones, and drops their
   * commit markers, which leaves half of a transaction committed.
   */
  private void dismissPredecessor() {
    KRaftMetadataCache known = controller.metadataCache();
    await(() -> controller.controller().isActive() && !known.currentImage().isEmpty());
    if (known.currentImage().cluster().brokers().containsKey(NODE)) {
      ControllerRequestContext request =
          new ControllerRequestContext(
              new RequestHeaderData(), KafkaPrincipal.ANONYMOUS, OptionalLong.empty());
      controller.controller().unregisterBroker(request, NODE).join();
      await(() -> !known.currentImage().cluster().brokers().containsKey(NODE));
    }
  }

  private static void await(BooleanSupplier done) {
    long start = System.nanoTime();
    while (!done.getAsBoolean()) {
      if (System.nanoTime() - start > PATIENCE.toNanos()) {
        throw new IllegalStateException(
            "The built-in broker did not start within a minute. Run with --verbose for its log.");
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
    }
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
    config.put("node.id", Integer.toString(NODE));
    config.put("log.dirs", folder.toAbsolutePath().toString());
    config.put(
        "listeners",
        "CLIENT://" + HOST + ":" + port + ",CONTROLLER://" + HOST + ":" + controllerPort);
    config.put("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    config.put("inter.broker.listener.name", "CLIENT");
    config.put("controller.listener.names", "CONTROLLER");
    config.put("controller.quorum.voters", NODE + "@" + HOST + ":" + controllerPort);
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
    // Being fenced after a long pause would drop commit markers too, and no other node could step
    // in.
    config.put("broker.session.timeout.ms", Integer.toString(Integer.MAX_VALUE));
    config.put("broker.heartbeat.interval.ms", "200");
    config.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
    config.put("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20));
    config.put("log.index.size.max.bytes", Integer.toString(1 << 20));
    config.put("log.flush.interval.ms", "5000");
    config.put("log.flush.scheduler.interval.ms", "5000");
    config.put("log.retention.check.interval.ms", "30000");
    // An idle broker then writes nothing, and so outlasts a disk that something else has filled.
    config.put("metadata.max.idle.interval.ms", "0");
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
          .setNodeId(NODE)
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
    broker.shutdown();
    controller.shutdown();
    metrics.close();
  }
}
