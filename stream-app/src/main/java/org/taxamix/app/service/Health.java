package org.taxamix.app.service;

import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.streams.KafkaStreams;
import org.taxamix.app.service.http.Backend;
import org.taxamix.app.service.index.IndexConsumer;
import org.taxamix.app.service.kafka.BacklogMonitor;
import org.taxamix.app.service.task.Heartbeat;

/** Judges the instance by the progress of its parts. */
final class Health implements Backend.Vitals {
  private static final Duration STALLED = Duration.ofSeconds(30);
  private static final Duration STUCK = Duration.ofMinutes(5);

  private final KafkaStreams streams;
  private final IndexConsumer indexConsumer;
  private final BacklogMonitor backlog;
  private final Heartbeat heartbeat;
  private final Disk disk;
  private final Supplier<Stream<String>> otherWarnings;
  private final StandbyCatchUp standbys;
  private volatile boolean hasRun;

  Health(
      KafkaStreams streams,
      IndexConsumer indexConsumer,
      BacklogMonitor backlog,
      Heartbeat heartbeat,
      Disk disk,
      Supplier<Stream<String>> otherWarnings,
      long acceptableLag) {
    standbys =
        new StandbyCatchUp(
            () -> StandbyCatchUp.lagOf(streams), acceptableLag, InstantSource.system());
    this.disk = disk;
    this.otherWarnings = otherWarnings;
    this.streams = streams;
    this.indexConsumer = indexConsumer;
    this.backlog = backlog;
    this.heartbeat = heartbeat;
  }

  /** Whether a part has ended for good. */
  boolean hasFailed() {
    return streams.state().hasStartedOrFinishedShuttingDown() || !indexConsumer.isAlive();
  }

  /**
   * A restart does not mend a broker or hurry a rebalance, so neither is held against the process.
   */
  private boolean isSilentFor(Duration time) {
    return streams.state() == KafkaStreams.State.RUNNING
        && canStore()
        && heartbeat.longestSilence().compareTo(time) > 0;
  }

  @Override
  public Optional<String> deadly() {
    if (hasFailed()) {
      return Optional.of("Stream processing or the index has stopped; the log has the cause.");
    }
    return isSilentFor(STUCK)
        ? Optional.of("A stream task has made no progress for five minutes.")
        : Optional.empty();
  }

  /**
   * A later rebalance does not count: it touches every instance at once, and HTTP works through it.
   */
  @Override
  public Optional<String> unready() {
    if (streams.state() == KafkaStreams.State.RUNNING) {
      hasRun = true;
    }
    if (!canStore()) {
      return Optional.of("Kafka cannot be reached.");
    }
    if (!hasRun) {
      return Optional.of("Stream processing is starting.");
    }
    if (isSilentFor(STALLED)) {
      return Optional.of("A stream task is making no progress.");
    }
    return canAnswer() ? deadly() : Optional.of("The index is catching up.");
  }

  @Override
  public Optional<String> standbysBehind() {
    return standbys.pending();
  }

  @Override
  public boolean canAnswer() {
    return indexConsumer.isCaughtUp();
  }

  @Override
  public boolean canStore() {
    return backlog.isKafkaReachable();
  }

  @Override
  public long backlog() {
    return backlog.backlog();
  }

  @Override
  public Optional<String> diskShortage() {
    return disk.shortage();
  }

  @Override
  public List<String> warnings() {
    return Stream.of(disk.shortage().stream(), backlog.warning().stream(), otherWarnings.get())
        .flatMap(own -> own)
        .toList();
  }
}
