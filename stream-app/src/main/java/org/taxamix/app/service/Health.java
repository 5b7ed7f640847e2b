package org.taxamix.app.service;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.apache.kafka.streams.KafkaStreams;
import org.taxamix.app.cluster.Housekeeping;
import org.taxamix.app.http.Backend;
import org.taxamix.app.index.Follower;
import org.taxamix.app.stream.task.Heartbeat;

/** Judges the instance by the progress of its parts. */
record Health(
    KafkaStreams streams, Follower follower, Housekeeping housekeeping, Heartbeat heartbeat)
    implements Backend.Vitals {
  private static final Duration STALLED = Duration.ofSeconds(30);
  private static final Duration STUCK = Duration.ofMinutes(5);

  /** Whether a part has ended for good. */
  boolean hasFailed() {
    return streams.state().hasStartedOrFinishedShuttingDown() || !follower.isAlive();
  }

  @Override
  public Optional<String> deadly() {
    if (hasFailed()) {
      return Optional.of("Stream processing or the index has stopped; the log has the cause.");
    }
    // A restart does not mend a broker, so waiting for one is not held against the process.
    boolean stuck =
        streams.state() == KafkaStreams.State.RUNNING
            && canStore()
            && heartbeat.longestSilence().compareTo(STUCK) > 0;
    return stuck
        ? Optional.of("A stream task has made no progress for five minutes.")
        : Optional.empty();
  }

  @Override
  public Optional<String> unready() {
    if (!canStore()) {
      return Optional.of("Kafka cannot be reached.");
    }
    if (streams.state() != KafkaStreams.State.RUNNING) {
      return Optional.of(
          "Stream processing is " + streams.state().name().toLowerCase(Locale.ROOT) + ".");
    }
    if (heartbeat.longestSilence().compareTo(STALLED) > 0) {
      return Optional.of("A stream task is making no progress.");
    }
    return canAnswer() ? deadly() : Optional.of("The index is catching up.");
  }

  @Override
  public boolean canAnswer() {
    return follower.isCaughtUp();
  }

  @Override
  public boolean canStore() {
    return housekeeping.isKafkaReachable();
  }

  @Override
  public long backlog() {
    return housekeeping.backlog();
  }
}
