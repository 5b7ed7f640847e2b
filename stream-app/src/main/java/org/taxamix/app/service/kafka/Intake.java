package org.taxamix.app.service.kafka;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.records.Frontier;

/**
 * How far what has been produced has come, at one moment.
 *
 * @param produced where the samples topic ended, open transactions included
 * @param processed how far every record has been through its scoring task, rerouted ones too;
 *     absent if that took too long
 * @param unread roughly how many records lie between the two
 */
public record Intake(Frontier produced, @Nullable Frontier processed, long unread) {
  /** A transaction's markers follow its commit by a moment. */
  private static final int MARKER_TRIES = 5;

  private static final long MARKER_MILLIS = 40;

  /**
   * Waits, while {@code goOn} holds, for all that can be read now. It does not wait for a
   * transaction to end.
   */
  public static Intake await(Offsets offsets, BooleanSupplier goOn)
      throws InterruptedException, ExecutionException {
    List<String> samples = List.of(offsets.topics().samples());
    Map<TopicPartition, Long> produced = offsets.ends(IsolationLevel.READ_UNCOMMITTED, samples);
    Map<TopicPartition, Long> readable = new HashMap<>();
    for (int tries = 0; tries < MARKER_TRIES && !readable.equals(produced); tries++) {
      Thread.sleep(tries == 0 ? 0 : MARKER_MILLIS);
      readable.putAll(produced);
      offsets
          .ends(IsolationLevel.READ_COMMITTED, samples)
          .forEach((partition, end) -> readable.merge(partition, end, Math::min));
    }
    if (offsets.awaitProcessed(readable, goOn)
        && offsets.awaitProcessed(
            offsets.ends(IsolationLevel.READ_UNCOMMITTED, List.of(offsets.topics().rerouted())),
            goOn)) {
      return new Intake(Frontier.of(produced), Frontier.of(readable), between(readable, produced));
    }
    return new Intake(
        Frontier.of(produced), null, Math.max(1, between(offsets.processed(), produced)));
  }

  /** The same, for an index that does not show it all yet. */
  public Intake unconfirmed() {
    return new Intake(produced, processed, Math.max(1, unread));
  }

  private static long between(Map<TopicPartition, Long> from, Map<TopicPartition, Long> to) {
    return to.entrySet().stream()
        .mapToLong(end -> Math.max(0, end.getValue() - from.getOrDefault(end.getKey(), 0L)))
        .sum();
  }
}
