package org.taxamix.app.service.kafka;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.StreamsConfig;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Settings;
import org.taxamix.core.data.InputException;

/** The configuration of each Kafka client: ours first, then the user's {@code kafka.*} settings. */
public record ClientConfigs(Settings settings, String bootstrapServers, String instanceId) {
  /** Exactly-once rests on these, so they cannot be overridden. */
  private static final Pattern RESERVED =
      Pattern.compile(
          "(.*\\.)?(processing\\.guarantee|isolation\\.level|enable\\.idempotence|acks|application\\.id|group\\.id|partitioner\\.class|partitioner\\.ignore\\.keys)");

  private static final Pattern MISSING_CLASS =
      Pattern.compile("No LoginModule found for \\S+|Class \\S+ could not be found");

  /** The tasks ask for commits sooner, as far as the brokers' speed allows. */
  public static final int LONGEST_COMMIT_INTERVAL_MILLIS = 2000;

  private static final String MEMBER_ID = "main.consumer.group.instance.id";

  /**
   * In each member's id, where it tells the others what the instance can read. The first release
   * has none.
   */
  static final String SECOND_FORMAT = ".format2";

  /** It starts with the mark before it, for which that release looks. */
  static final String FORMAT_MARK = SECOND_FORMAT + ".3";

  public ClientConfigs {
    checkOverrides(settings);
  }

  public static void checkOverrides(Settings settings) {
    for (String key : settings.kafka().keySet()) {
      if (RESERVED.matcher(key).matches()) {
        throw new InputException(
            "Setting kafka."
                + key
                + " cannot be changed: exactly-once processing depends on it. Remove it.");
      }
    }
  }

  public Map<String, Object> admin() {
    return finish("admin", new HashMap<>(Map.of("default.api.timeout.ms", 30_000)));
  }

  /** Opens a process's first client, which is where a missing plug-in shows. */
  public static Admin connect(Map<String, Object> config) {
    try {
      return Admin.create(config);
    } catch (KafkaException failure) {
      // Other causes are not told, since those about a JAAS line can quote its password.
      for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
        Matcher missing = MISSING_CLASS.matcher(String.valueOf(cause.getMessage()));
        if (missing.find()) {
          throw new IllegalStateException(
              "The kafka.* settings name a class that is not there (%s). Put its jar in a folder, and name that in TAXAMIX_PLUGINS."
                  .formatted(missing.group()),
              failure);
        }
      }
      throw failure;
    }
  }

  public Map<String, Object> producer() {
    Map<String, Object> config = new HashMap<>(batching(""));
    config.put("linger.ms", 2);
    config.put("max.block.ms", 5000);
    config.put("request.timeout.ms", 10_000);
    config.put("delivery.timeout.ms", 15_000);
    return finish("producer", config);
  }

  public Map<String, Object> consumer() {
    return finish(
        "consumer",
        new HashMap<>(
            Map.of(
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "earliest",
                "allow.auto.create.topics",
                false,
                "metadata.max.age.ms",
                5000,
                "max.poll.records",
                2000)));
  }

  public Properties streams(Path stateFolder) {
    Map<String, Object> config = new HashMap<>(batching("producer."));
    config.put(
        StreamsConfig.APPLICATION_ID_CONFIG,
        new Topics(settings.text(Setting.TOPICS_PREFIX)).application());
    config.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    config.put(StreamsConfig.STATE_DIR_CONFIG, stateFolder.toAbsolutePath().toString());
    config.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, settings.number(Setting.STREAM_THREADS));
    config.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, LONGEST_COMMIT_INTERVAL_MILLIS);
    config.put(StreamsConfig.POLL_MS_CONFIG, 10);
    // Streams bounds its input by records alone, and a thousand large samples would fill the heap.
    config.put(StreamsConfig.BUFFERED_RECORDS_PER_PARTITION_CONFIG, 8);
    // The two sample topics are not joined, so neither should wait for the other.
    config.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, -1);
    config.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, RocksMemory.class);
    config.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000);
    config.put(
        StreamsConfig.REPLICATION_FACTOR_CONFIG,
        settings.optional(Setting.TOPICS_REPLICAS).map(Integer::parseInt).orElse(-1));
    // A transaction's first batch is often told to retry, and any sent behind it would then fail
    // too.
    config.put("producer.max.in.flight.requests.per.connection", 1);
    config.put("producer.retry.backoff.ms", 10);
    // Brokers take 9 s to miss one of their own, and a transaction that times out wipes the stores.
    // It has no prefix, so that a user's setting wins with or without one.
    config.put("transaction.timeout.ms", 15_000);
    // A crash wipes the stores, and reading them back takes longer the more is kept.
    config.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, 1);
    // A store's restoration waits behind the previous one's last fetch, which finds nothing.
    config.put("restore.consumer.fetch.max.wait.ms", 50);
    // A static member can be replaced after a crash, without waiting for its session to end.
    config.put(MEMBER_ID, instanceId);
    config.put("main.consumer.session.timeout.ms", 10_000);
    config.put("main.consumer.heartbeat.interval.ms", 1000);
    config.put("global.consumer.isolation.level", "read_committed");
    Properties properties = new Properties();
    properties.putAll(finish("", config));
    properties.put(MEMBER_ID, properties.get(MEMBER_ID) + FORMAT_MARK);
    return properties;
  }

  /** What the ids of this instance's group members start with; each ends in its thread's number. */
  public String memberPrefix() {
    return settings.kafka().getOrDefault(MEMBER_ID, instanceId) + FORMAT_MARK + "-";
  }

  /** How many records a standby may be behind, and still take a task over. */
  public long acceptableLag() {
    String key = StreamsConfig.ACCEPTABLE_RECOVERY_LAG_CONFIG;
    Object usual = StreamsConfig.configDef().defaultValues().get(key);
    return Long.parseLong(settings.kafka().getOrDefault(key, String.valueOf(usual)).strip());
  }

  private static Map<String, Object> batching(String prefix) {
    return Map.of(
        prefix + "max.request.size",
        Topics.MAX_RECORD_BYTES,
        prefix + "buffer.memory",
        48L << 20,
        prefix + "compression.type",
        "lz4",
        prefix + "batch.size",
        128 << 10);
  }

  /**
   * Outside Streams, a key such as {@code producer.linger.ms} applies to its client without the
   * prefix.
   */
  private Map<String, Object> finish(String client, Map<String, Object> config) {
    config.putAll(settings.kafka());
    settings
        .kafka()
        .forEach(
            (key, value) -> {
              if (!client.isEmpty() && key.startsWith(client + ".")) {
                config.put(key.substring(client.length() + 1), value);
              }
            });
    config.put("bootstrap.servers", bootstrapServers);
    config.putIfAbsent("enable.metrics.push", false);
    return config;
  }
}
