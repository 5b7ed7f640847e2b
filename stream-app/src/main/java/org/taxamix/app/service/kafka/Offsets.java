package org.taxamix.app.service.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.taxamix.app.service.kafka.records.Milestone;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.app.service.kafka.records.Topics;

/** Where the service's topics end, and how far its group has come. Thread-safe. */
public record Offsets(Admin admin, Topics topics, Readers readers) {
  private static final long PAUSE_MILLIS = 25;

  /** When the group has stood still for this long, what it has left is looked at. */
  private static final Duration STANDSTILL = Duration.ofMillis(500);

  /** The offset after the last record of each partition; committed or not, as asked. */
  public Map<TopicPartition, Long> ends(IsolationLevel level, List<String> names)
      throws InterruptedException, ExecutionException {
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    for (TopicDescription topic : admin.describeTopics(names).allTopicNames().get().values()) {
      topic
          .partitions()
          .forEach(
              one ->
                  asked.put(
                      new TopicPartition(topic.name(), one.partition()), OffsetSpec.latest()));
    }
    Map<TopicPartition, Long> ends = new HashMap<>();
    admin
        .listOffsets(asked, new ListOffsetsOptions(level))
        .all()
        .get()
        .forEach((partition, end) -> ends.put(partition, end.offset()));
    return ends;
  }

  /**
   * Waits until the group has processed every record before these offsets, and says whether it did
   * before {@code goOn} turned false.
   */
  public boolean awaitProcessed(Map<TopicPartition, Long> ends, BooleanSupplier goOn)
      throws InterruptedException, ExecutionException {
    Map<TopicPartition, Long> left = new HashMap<>(ends);
    Map<TopicPartition, Long> last = Map.of();
    long movedAt = System.nanoTime();
    while (true) {
      Map<TopicPartition, Long> processed = processed();
      left.entrySet().removeIf(end -> processed.getOrDefault(end.getKey(), 0L) >= end.getValue());
      processed.keySet().retainAll(left.keySet());
      if (!processed.equals(last)) {
        last = processed;
        movedAt = System.nanoTime();
      } else if (!left.isEmpty() && System.nanoTime() - movedAt > STANDSTILL.toNanos()) {
        dropEmptyRests(left, processed);
        movedAt = System.nanoTime();
      }
      if (left.isEmpty() || !goOn.getAsBoolean()) {
        return left.isEmpty();
      }
      Thread.sleep(PAUSE_MILLIS);
    }
  }

  /** Streams does not always commit past aborted records and markers until another record comes. */
  private void dropEmptyRests(Map<TopicPartition, Long> left, Map<TopicPartition, Long> processed) {
    try (KafkaConsumer<byte[], byte[]> consumer = readers.open(IsolationLevel.READ_COMMITTED)) {
      left.entrySet()
          .removeIf(
              end ->
                  Readers.read(
                      consumer,
                      end.getKey(),
                      processed.getOrDefault(end.getKey(), 0L),
                      end.getValue(),
                      STANDSTILL,
                      record -> false));
    }
  }

  /**
   * Where a purge last cut a partition; zero if none did. It reads the history, which the index may
   * not have yet.
   */
  long purgedTo(TopicPartition partition) throws InterruptedException, ExecutionException {
    byte[] key = (Milestone.CUT + partition).getBytes(UTF_8);
    long[] cut = {0};
    try (KafkaConsumer<byte[], byte[]> consumer = readers.open(IsolationLevel.READ_UNCOMMITTED)) {
      ends(IsolationLevel.READ_UNCOMMITTED, List.of(topics.history()))
          .forEach(
              (history, end) ->
                  Readers.read(
                      consumer,
                      history,
                      0,
                      end,
                      STANDSTILL.multipliedBy(10),
                      record -> {
                        if (Arrays.equals(record.key(), key) && record.value() != null) {
                          cut[0] = StoredJson.read(record.value(), Milestone.class).at();
                        }
                        return true;
                      }));
    }
    return cut[0];
  }

  /** The group's committed offsets. */
  public Map<TopicPartition, Long> processed() throws InterruptedException, ExecutionException {
    Map<TopicPartition, Long> processed = new HashMap<>();
    admin
        .listConsumerGroupOffsets(topics.application())
        .partitionsToOffsetAndMetadata()
        .get()
        .forEach(
            (partition, offset) -> {
              if (offset != null) {
                processed.put(partition, offset.offset());
              }
            });
    return processed;
  }
}
