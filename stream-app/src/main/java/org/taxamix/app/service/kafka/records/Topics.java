package org.taxamix.app.service.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;

/** The names of one deployment's topics, and the keys of their records. */
public record Topics(String prefix) {
  /** A sample on the wire may be this large. */
  private static final int MAX_SAMPLE_BYTES = 4 << 20;

  /**
   * Any record may be this large, unless the brokers refuse it; models are the ones that come near
   * it.
   */
  public static final int MAX_RECORD_BYTES = 32 << 20;

  /** How long the changelogs keep the record of a deletion. */
  public static final Duration TOMBSTONE_LIFE = Duration.ofHours(1);

  public static final String KEPT_STORE = "kept";

  /** The settings of every changelog. */
  public static final Map<String, String> CHANGELOG =
      Map.of(
          "cleanup.policy", "compact",
          "max.message.bytes", Integer.toString(MAX_RECORD_BYTES),
          "segment.bytes", Integer.toString(64 << 20),
          "delete.retention.ms", Long.toString(TOMBSTONE_LIFE.toMillis()));

  /** Leaves room in a record for what an assignment or an event adds to a sample. */
  public static int sampleBytes(int recordBytes) {
    return Math.min(MAX_SAMPLE_BYTES, recordBytes / 2);
  }

  public String samples() {
    return prefix + ".samples";
  }

  public String assignments() {
    return prefix + ".assignments";
  }

  public String current() {
    return prefix + ".current";
  }

  public String models() {
    return prefix + ".models";
  }

  public String drift() {
    return prefix + ".drift";
  }

  public String runs() {
    return prefix + ".runs";
  }

  public String commands() {
    return prefix + ".commands";
  }

  public String rejected() {
    return prefix + ".rejected";
  }

  /** Samples that came with another key, on their way to the partition of their own. */
  public String rerouted() {
    return prefix + ".internal.rerouted";
  }

  /** Everything bound for a cohort's one task. */
  public String cohortEvents() {
    return prefix + ".internal.cohort-events";
  }

  /** Each cohort's latest status, which names the active model. */
  public String statuses() {
    return prefix + ".internal.statuses";
  }

  /** Each {@link HistoryEntry} and {@link Milestone}. */
  public String history() {
    return prefix + ".internal.history";
  }

  /** The first assignments that a purge cut off their topic. */
  public String firstAssignments() {
    return prefix + ".internal.first-assignments";
  }

  /** The changelog of every {@link KeptSample}, which the index reads too. */
  public String kept() {
    return changelog(KEPT_STORE);
  }

  public String changelog(String store) {
    return application() + "-" + store + "-changelog";
  }

  /** The Streams application id, and so the consumer group. */
  public String application() {
    return prefix + "-service";
  }

  /** {@code cohort/name}, with any slash in the cohort escaped so that keys cannot collide. */
  public static byte[] key(String cohort, String name) {
    return (cohort.replace("%", "%25").replace("/", "%2F") + "/" + name).getBytes(UTF_8);
  }

  /** The cohort of a {@link #key}, or all of a key that is only a cohort. */
  public static String cohortIn(String key) {
    return key.split("/", 2)[0].replace("%2F", "/").replace("%25", "%");
  }

  /** The name of a {@link #key}. */
  public static String nameIn(String key) {
    return key.substring(key.indexOf('/') + 1);
  }

  /** Where Kafka's default partitioner puts a key. */
  public static int partitionOf(byte[] key, int partitions) {
    return Utils.toPositive(Utils.murmur2(key)) % partitions;
  }

  /** A key that lands on this partition. */
  public static byte[] keyOn(int partition, int partitions) {
    for (int tried = 0; ; tried++) {
      byte[] key = Integer.toString(tried).getBytes(UTF_8);
      if (partitionOf(key, partitions) == partition) {
        return key;
      }
    }
  }

  /** Names the task that reads a partition of the rerouted or the cohort events topic. */
  public static String taskName(String topic, int partition) {
    return topic + "/" + partition;
  }
}
