package org.taxamix.app.service.kafka;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DeleteRecordsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.service.kafka.records.Frontier;
import org.taxamix.app.service.kafka.records.Topics;

/**
 * Watches the broker and the backlog, and deletes internal records once they have been processed.
 */
public final class BacklogMonitor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BacklogMonitor.class);
  private static final int TIMEOUT_MILLIS = 3000;
  private static final int ROUNDS_BETWEEN_TRIMS = 30;
  private static final int FIRST_TRIM = 5;
  private static final long LOOK_MILLIS = 250;
  private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(8);

  private final Admin admin;
  private final Topics topics;
  private final Set<TopicPartition> inputs = new HashSet<>();
  private final LongConsumer expired;
  private final RecentEnds sampleEnds;

  private final Offsets group;

  /** By partition of the samples topic: the offset up to which losses have been reported. */
  private final Map<TopicPartition, Long> reported = new HashMap<>();

  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(work -> new Thread(work, "taxamix-backlog"));
  private volatile long backlog;
  private volatile long lastAnswer = System.nanoTime();
  private long rounds;
  private volatile @Nullable String trimFailure;

  // Each round catches its own failures, so there is nothing to read from the future.
  @SuppressWarnings("FutureReturnValueIgnored")
  public BacklogMonitor(
      Offsets group, int partitions, LongConsumer expired, RecentEnds sampleEnds) {
    this.sampleEnds = sampleEnds;
    this.group = group;
    admin = group.admin();
    topics = group.topics();
    this.expired = expired;
    for (String topic : List.of(topics.samples(), topics.rerouted(), topics.cohortEvents())) {
      IntStream.range(0, partitions)
          .forEach(partition -> inputs.add(new TopicPartition(topic, partition)));
    }
    // Once before Streams starts, whose first commit would hide what expired meanwhile.
    expired.accept(0);
    round();
    timer.scheduleWithFixedDelay(this::round, 1, 1, TimeUnit.SECONDS);
    timer.scheduleWithFixedDelay(this::look, 0, LOOK_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Records that all instances together have yet to process, as of a second ago. */
  public long backlog() {
    return backlog;
  }

  public boolean isKafkaReachable() {
    return System.nanoTime() - lastAnswer < GRACE_NANOS;
  }

  /** Why processed records are piling up on the brokers, if they are. */
  public Optional<String> warning() {
    return Optional.ofNullable(trimFailure);
  }

  private void look() {
    try {
      Map<TopicPartition, Long> ends = offsets(OffsetSpec.latest());
      ends.keySet().removeIf(partition -> !partition.topic().equals(topics.samples()));
      sampleEnds.saw(Frontier.of(ends), System.currentTimeMillis());
    } catch (ExecutionException | KafkaException failure) {
      LOG.debug("Kafka did not answer", failure);
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
  }

  private void round() {
    try {
      // Before the commits, so that what is read and then removed meanwhile is no loss.
      Map<TopicPartition, Long> starts = offsets(OffsetSpec.earliest());
      Map<TopicPartition, OffsetAndMetadata> committed =
          admin
              .listConsumerGroupOffsets(
                  topics.application(),
                  new ListConsumerGroupOffsetsOptions().timeoutMs(TIMEOUT_MILLIS))
              .partitionsToOffsetAndMetadata()
              .get();
      long waiting = 0;
      for (Map.Entry<TopicPartition, Long> end : offsets(OffsetSpec.latest()).entrySet()) {
        long read =
            Optional.ofNullable(committed.get(end.getKey()))
                .map(OffsetAndMetadata::offset)
                .orElse(0L);
        long start = starts.getOrDefault(end.getKey(), 0L);
        reportLoss(end.getKey(), read, start);
        waiting += Math.max(0, end.getValue() - Math.max(read, start));
      }
      backlog = waiting;
      lastAnswer = System.nanoTime();
      if (++rounds % ROUNDS_BETWEEN_TRIMS == FIRST_TRIM) {
        trim(committed);
      }
    } catch (ExecutionException | KafkaException failure) {
      LOG.debug("Kafka did not answer", failure);
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
  }

  private Map<TopicPartition, Long> offsets(OffsetSpec which)
      throws InterruptedException, ExecutionException {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    admin
        .listOffsets(
            inputs.stream().collect(Collectors.toMap(input -> input, input -> which)),
            new ListOffsetsOptions().timeoutMs(TIMEOUT_MILLIS))
        .all()
        .get()
        .forEach((partition, found) -> offsets.put(partition, found.offset()));
    return offsets;
  }

  private void reportLoss(TopicPartition partition, long read, long start)
      throws InterruptedException, ExecutionException {
    long from = Math.max(read, reported.getOrDefault(partition, 0L));
    if (start <= from || !partition.topic().equals(topics.samples())) {
      return;
    }
    // A purge may cut aborted records that the group has not committed past, which is no loss.
    long lost = start - Math.max(from, group.purgedTo(partition));
    reported.put(partition, start);
    if (lost > 0) {
      expired.accept(lost);
      LOG.error(
          "Retention removed {} records of {} before they were read. Send those samples again.",
          lost,
          partition);
    }
  }

  private void trim(Map<TopicPartition, OffsetAndMetadata> committed) throws InterruptedException {
    Map<TopicPartition, RecordsToDelete> done = new HashMap<>();
    committed.forEach(
        (partition, offset) -> {
          if (offset != null
              && inputs.contains(partition)
              && !partition.topic().equals(topics.samples())) {
            done.put(partition, RecordsToDelete.beforeOffset(offset.offset()));
          }
        });
    try {
      admin.deleteRecords(done, new DeleteRecordsOptions().timeoutMs(TIMEOUT_MILLIS)).all().get();
      trimFailure = null;
    } catch (ExecutionException failure) {
      String warning =
          "Processed records of %s and %s could not be deleted, so those topics grow. The account needs Delete on them. The brokers said: %s"
              .formatted(
                  topics.rerouted(),
                  topics.cohortEvents(),
                  Objects.requireNonNullElse(failure.getCause(), failure).getMessage());
      if (trimFailure == null) {
        LOG.warn(warning);
      }
      trimFailure = warning;
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
