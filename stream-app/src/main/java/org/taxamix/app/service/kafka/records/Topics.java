package org.taxamix.app.service.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;

/** The names of one deployment's topics, and the keys of their records. */
public record Topics(String prefix) {
  /** A sample on the wire may be this large. */
  public static final int MAX_SAMPLE_BYTES = 4 << 20;

  /** Any record may be this large; models are the ones that come near it. */
  public static final int MAX_RECORD_BYTES = 32 << 20;

  /** How long the changelogs keep the record of a deletion. */
  public static final Duration TOMBSTONE_LIFE = Duration.ofHours(1);

  public String samples() {
    return prefix + ".samples";
  }

  public String assignments() {
    return prefix + ".assignments";
  }

  public String models() {
    return prefix + ".models";
  }

  public String drift() {
    return prefix + ".drift";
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

  /** The Streams application id, and so the consumer group. */
  public String application() {
    return prefix + "-service";
  }

  /** {@code cohort/name}, with any slash in the cohort escaped so that keys cannot collide. */
  public static byte[] key(String cohort, String name) {
    return (cohort.replace("%", "%25").replace("/", "%2F") + "/" + name).getBytes(UTF_8);
  }
}
