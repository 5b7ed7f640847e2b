package org.taxamix.app.service;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.LagInfo;
import org.apache.kafka.streams.errors.StreamsException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells a rollout when a new instance could take over from the next one to stop. Once it has said
 * so it goes on saying so, since a later lag is no reason to take an instance out of service.
 */
final class StandbyCatchUp {
  private static final Logger LOG = LoggerFactory.getLogger(StandbyCatchUp.class);

  /** An empty changelog that was cut far from its start looks like a lag that never falls. */
  private static final Duration WITHOUT_PROGRESS = Duration.ofMinutes(5);

  private final Supplier<OptionalLong> lag;
  private final long acceptable;
  private final InstantSource clock;
  private long lastLag = Long.MAX_VALUE;
  private Instant lastProgress;
  private boolean done;

  /** {@code lag} gives the records that the stores are behind, when that is known. */
  StandbyCatchUp(Supplier<OptionalLong> lag, long acceptable, InstantSource clock) {
    this.lag = lag;
    this.acceptable = acceptable;
    this.clock = clock;
    lastProgress = clock.instant();
  }

  /** Asks the brokers, since the gauge knows nothing of a store before its first batch. */
  static OptionalLong lagOf(KafkaStreams streams) {
    try {
      return streams.state() != KafkaStreams.State.RUNNING
          ? OptionalLong.empty()
          : OptionalLong.of(
              streams.allLocalStorePartitionLags().values().stream()
                  .flatMap(partitions -> partitions.values().stream())
                  .mapToLong(LagInfo::offsetLag)
                  .sum());
    } catch (StreamsException unanswered) {
      LOG.debug("The lag of the stores is not known", unanswered);
      return OptionalLong.empty();
    }
  }

  /** Why the next instance should not be stopped yet, if it should not. */
  synchronized Optional<String> pending() {
    if (done) {
      return Optional.empty();
    }
    OptionalLong known = lag.get();
    if (known.isEmpty()) {
      return Optional.of("The standbys are not yet assigned, or a task is being restored.");
    }
    long behind = known.getAsLong();
    if (behind < lastLag) {
      lastProgress = clock.instant();
    }
    lastLag = behind;
    boolean stalled = clock.instant().isAfter(lastProgress.plus(WITHOUT_PROGRESS));
    if (stalled) {
      LOG.warn("The standbys stay {} records behind. Readiness no longer waits for them.", behind);
    }
    done = behind <= acceptable || stalled;
    return done ? Optional.empty() : Optional.of("The standbys are catching up.");
  }
}
