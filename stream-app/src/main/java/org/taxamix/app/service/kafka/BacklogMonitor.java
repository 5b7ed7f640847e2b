package org.taxamix.app.service.kafka;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.service.kafka.records.Topics;

/**
 * Watches the broker and the backlog, and deletes internal records once they have been processed.
 */
public final class BacklogMonitor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BacklogMonitor.class);
  private static final int TIMEOUT_MILLIS = 3000;
  private static final int ROUNDS_BETWEEN_TRIMS = 30;
  private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(8);

  private final Admin admin;
  private final Topics topics;
  private final Map<TopicPartition, OffsetSpec> inputs = new HashMap<>();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(work -> new Thread(work, "taxamix-housekeeping"));
  private volatile long backlog;
  private volatile long lastAnswer = System.nanoTime();
  private long rounds;

  // Each round catches its own failures, so there is nothing to read from the future.
  @SuppressWarnings("FutureReturnValueIgnored")
  public BacklogMonitor(Admin admin, Topics topics, int partitions) {
    this.admin = admin;
    this.topics = topics;
    for (String topic : List.of(topics.samples(), topics.rerouted(), topics.cohortEvents())) {
      IntStream.range(0, partitions)
          .forEach(
              partition -> inputs.put(new TopicPartition(topic, partition), OffsetSpec.latest()));
    }
    timer.scheduleWithFixedDelay(this::round, 0, 1, TimeUnit.SECONDS);
  }

  /** Records that all instances together have yet to process, as of a second ago. */
  public long backlog() {
    return backlog;
  }

  public boolean isKafkaReachable() {
    return System.nanoTime() - lastAnswer < GRACE_NANOS;
  }

  private void round() {
    try {
      Map<TopicPartition, OffsetAndMetadata> committed =
          admin
              .listConsumerGroupOffsets(
                  topics.application(),
                  new ListConsumerGroupOffsetsOptions().timeoutMs(TIMEOUT_MILLIS))
              .partitionsToOffsetAndMetadata()
              .get();
      backlog =
          admin
              .listOffsets(inputs, new ListOffsetsOptions().timeoutMs(TIMEOUT_MILLIS))
              .all()
              .get()
              .entrySet()
              .stream()
              .mapToLong(
                  end ->
                      Math.max(
                          0,
                          end.getValue().offset()
                              - Optional.ofNullable(committed.get(end.getKey()))
                                  .map(OffsetAndMetadata::offset)
                                  .orElse(0L)))
              .sum();
      lastAnswer = System.nanoTime();
      if (++rounds % ROUNDS_BETWEEN_TRIMS == 0) {
        trim(committed);
      }
    } catch (ExecutionException | KafkaException failure) {
      LOG.debug("Kafka did not answer", failure);
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
  }

  private void trim(Map<TopicPartition, OffsetAndMetadata> committed) {
    Map<TopicPartition, RecordsToDelete> done = new HashMap<>();
    committed.forEach(
        (partition, offset) -> {
          if (offset != null
              && inputs.containsKey(partition)
              && !partition.topic().equals(topics.samples())) {
            done.put(partition, RecordsToDelete.beforeOffset(offset.offset()));
          }
        });
    admin.deleteRecords(done);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
