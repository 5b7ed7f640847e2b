package org.taxamix.app.service.maintenance;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Instruction;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.avro.Sample;
import org.taxamix.core.data.InputException;

/**
 * The upgrade from the first release, which kept no sample beyond the refit window. It replays the
 * samples topic, and each scoring task keeps those that its ledger knows.
 */
record Backfill(Coordinator coordinator, Map<String, Object> consumerConfig) {
  private static final Logger LOG = LoggerFactory.getLogger(Backfill.class);
  private static final int BATCH_BYTES = 4 << 20;
  private static final int BATCH_RECORDS = 4000;

  void run() throws InterruptedException, ExecutionException {
    Topics topics = coordinator.instance().topics();
    LOG.info(
        "Reading {} again, to keep the samples that an earlier release accepted", topics.samples());
    Map<TopicPartition, Long> ends = coordinator.ends(List.of(topics.samples()));
    try (KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(
            consumerConfig, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(ends.keySet());
      consumer.seekToBeginning(ends.keySet());
      List<ProducerRecord<byte[], byte[]>> batch = new ArrayList<>();
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        consumer
            .poll(Duration.ofMillis(200))
            .forEach(record -> replay(record).ifPresent(batch::add));
        if (batch.size() >= BATCH_RECORDS
            || batch.stream().mapToLong(record -> record.value().length).sum() >= BATCH_BYTES) {
          deliver(batch);
        }
      }
      deliver(batch);
    }
  }

  /** Waits for each batch, so that live samples do not queue behind the whole topic. */
  private void deliver(List<ProducerRecord<byte[], byte[]>> batch)
      throws InterruptedException, ExecutionException {
    coordinator.producer().send(batch);
    coordinator.awaitProcessed(coordinator.instance().topics().rerouted());
    batch.clear();
  }

  private Optional<ProducerRecord<byte[], byte[]>> replay(ConsumerRecord<byte[], byte[]> record) {
    Encodings encodings = coordinator.instance().encodings();
    Sample sample;
    try {
      sample = encodings.sample(record.value(), record.headers());
    } catch (InputException | SerializationException rejectedThen) {
      return Optional.empty();
    }
    Headers headers =
        Encodings.ordered(Instruction.KEEP.toHeaders(), Math.max(0, record.timestamp()) * 1000);
    record.headers().headers(Encodings.ORDER_HEADER).forEach(headers::add);
    return Optional.of(
        new ProducerRecord<>(
            encodings.topics().rerouted(),
            null,
            Topics.key(sample.getCohort(), sample.getSampleId()),
            encodings.samples().singleObject(sample),
            headers));
  }
}
