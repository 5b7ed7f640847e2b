package org.taxamix.app.service.maintenance;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.errors.SerializationException;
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
record Backfill(Coordinator coordinator) {
  private static final Logger LOG = LoggerFactory.getLogger(Backfill.class);
  private static final int BATCH_BYTES = 4 << 20;
  private static final int BATCH_RECORDS = 4000;

  void run() throws InterruptedException, ExecutionException {
    Topics topics = coordinator.instance().topics();
    LOG.info(
        "Reading {} again, to keep the samples that an earlier release accepted", topics.samples());
    List<ProducerRecord<byte[], byte[]>> batch = new ArrayList<>();
    long[] bytes = {0};
    coordinator.read(
        IsolationLevel.READ_COMMITTED,
        coordinator.ends(List.of(topics.samples())),
        record -> {
          replay(record).ifPresent(batch::add);
          bytes[0] += record.serializedValueSize();
          if (batch.size() >= BATCH_RECORDS || bytes[0] >= BATCH_BYTES) {
            deliver(batch);
            bytes[0] = 0;
          }
        });
    deliver(batch);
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
    long order = Encodings.order(record.headers()).orElse(Math.max(0, record.timestamp()) * 1000);
    return Optional.of(
        coordinator
            .producer()
            .record(
                Topics.key(sample.getCohort(), sample.getSampleId()),
                new Instruction.Keep(encodings.samples().singleObject(sample), order)));
  }
}
