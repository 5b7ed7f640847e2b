package org.taxamix.bench.process;

import java.time.Duration;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;

/** One of several brokers, each also a controller. Its argument is a file of its settings. */
public final class ReplicaMain {
  /** In case whoever started it cannot stop it. */
  private static final Duration LIFETIME = Duration.ofHours(2);

  private ReplicaMain() {}

  public static void main(String[] args) throws Exception {
    Properties settings = Utils.loadProps(args[0]);
    KafkaConfig config = new KafkaConfig(settings, false);
    String folder = settings.getProperty("log.dirs");
    new Formatter()
        .setNodeId(config.nodeId())
        .setClusterId(new Uuid(1, 1).toString())
        .addDirectory(folder)
        .setMetadataLogDirectory(folder)
        .setControllerListenerName("CONTROLLER")
        .setIgnoreFormatted(true)
        .run();
    new KafkaRaftServer(config, Time.SYSTEM).startup();
    System.out.println("Ready.");
    Thread.sleep(LIFETIME.toMillis());
    Runtime.getRuntime().halt(0);
  }
}
