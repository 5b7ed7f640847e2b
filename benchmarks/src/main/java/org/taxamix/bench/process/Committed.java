package org.taxamix.bench.process;

import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads whole topics as a read-committed consumer. */
public final class Committed {
  private Committed() {}

  /** A consumer at the start of every partition of a topic. */
  public static KafkaConsumer<byte[], byte[]> consumer(String servers, String topic) {
    KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                servers,
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "earliest",
                "max.poll.records",
                5000),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer());
    consumer.assign(
        consumer.partitionsFor(topic).stream()
            .map(facts -> new TopicPartition(topic, facts.partition()))
            .toList());
    return consumer;
  }

  /** Visits every record written so far, waiting for any open transaction among them to end. */
  public static void forEach(
      String servers, String topic, Consumer<ConsumerRecord<byte[], byte[]>> visitor)
      throws InterruptedException {
    try (KafkaConsumer<byte[], byte[]> consumer = consumer(servers, topic);
        KafkaConsumer<byte[], byte[]> uncommitted =
            new KafkaConsumer<>(
                Map.of("bootstrap.servers", servers),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer())) {
      Map<TopicPartition, Long> ends = uncommitted.endOffsets(consumer.assignment());
      Waiting.until(
          "the end of " + topic,
          Duration.ofMinutes(5),
          () -> {
            consumer.poll(Duration.ofMillis(100)).forEach(visitor);
            return ends.entrySet().stream()
                .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
          });
    }
  }
}
