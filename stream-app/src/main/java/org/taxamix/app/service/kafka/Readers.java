package org.taxamix.app.service.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads stretches of partitions, outside any consumer group. */
public record Readers(Map<String, Object> consumerConfig) {
  private static final Duration POLL = Duration.ofMillis(50);

  public KafkaConsumer<byte[], byte[]> open(IsolationLevel level) {
    Map<String, Object> config = new HashMap<>(consumerConfig);
    config.put("isolation.level", level.toString());
    // A fetch at a partition's end holds up the next one, and the close.
    config.put("fetch.max.wait.ms", 10);
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /**
   * Visits the records from one offset to before another, while the visitor returns true. Says
   * whether it came to the end.
   *
   * @param patience how long it may make no progress
   */
  public static boolean read(
      KafkaConsumer<byte[], byte[]> consumer,
      TopicPartition partition,
      long from,
      long end,
      Duration patience,
      Predicate<ConsumerRecord<byte[], byte[]>> visitor) {
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
    long movedAt = System.nanoTime();
    for (long position = from; position < end; ) {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
        if (record.offset() < end && !visitor.test(record)) {
          return false;
        }
      }
      if (consumer.position(partition) != position) {
        position = consumer.position(partition);
        movedAt = System.nanoTime();
      } else if (System.nanoTime() - movedAt > patience.toNanos()) {
        return false;
      }
    }
    return true;
  }
}
