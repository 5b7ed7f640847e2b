package org.taxamix.app.service.maintenance;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.taxamix.app.service.cohort.CohortProcessor;
import org.taxamix.app.service.index.RunIndex;
import org.taxamix.app.service.kafka.InputProducer;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Rewrite;
import org.taxamix.app.service.kafka.records.Topics;

/** Writes again what is still wanted of the records that a purge is about to cut off. */
final class Survivors {
  private static final int BATCH_KEYS = 128;
  private static final int BATCH_BYTES = 2 << 20;

  /** Live samples queue behind no more than this many batches. */
  private static final int BATCHES_AHEAD = 16;

  private final Coordinator coordinator;
  private final RunReporter reporter;
  private final Topics topics;
  private final int partitions;
  private final Set<Bytes> keys = new LinkedHashSet<>();
  private long bytes;
  private int batches;

  /** {@code partitions} is the number of scoring tasks. */
  Survivors(Coordinator coordinator, RunReporter reporter, int partitions) {
    this.reporter = reporter;
    this.coordinator = coordinator;
    this.partitions = partitions;
    topics = coordinator.instance().topics();
  }

  static List<String> cohortChangelogs(Topics topics) {
    return List.of(
        topics.changelog(CohortProcessor.WINDOW), topics.changelog(CohortProcessor.SUBJECTS));
  }

  /** Returns once it is all committed. */
  void save(Map<TopicPartition, Long> cuts) throws InterruptedException, ExecutionException {
    for (Map.Entry<TopicPartition, Long> cut : cuts.entrySet()) {
      TopicPartition partition = cut.getKey();
      if (List.of(topics.samples(), topics.rejected()).contains(partition.topic())) {
        continue;
      }
      coordinator.read(
          IsolationLevel.READ_UNCOMMITTED,
          Map.of(partition, cut.getValue()),
          record -> {
            // A consumer of the current topic that starts later may still need a tombstone.
            if (record.key() != null
                && (record.value() != null
                    || List.of(topics.current(), topics.runs()).contains(partition.topic()))
                && keys.add(Bytes.wrap(record.key()))) {
              bytes += record.serializedValueSize();
            }
            if (keys.size() >= BATCH_KEYS || bytes >= BATCH_BYTES) {
              send(partition);
            }
          });
      send(partition);
    }
    awaitTasks();
  }

  private void send(TopicPartition partition) throws InterruptedException, ExecutionException {
    List<byte[]> batch = keys.stream().map(Bytes::get).toList();
    keys.clear();
    bytes = 0;
    InputProducer producer = coordinator.producer();
    String topic = partition.topic();
    if (List.of(topics.assignments(), topics.firstAssignments()).contains(topic)) {
      producer.send(batch.stream().flatMap(key -> firstAssignment(key).stream()).toList());
      return;
    }
    if (topic.equals(topics.runs())) {
      for (byte[] key : batch) {
        coordinator.await(() -> reporter.rewrite(RunIndex.Run.of(key)));
      }
      return;
    }
    if (topic.equals(topics.current())) {
      // An operator may have given that topic more partitions than there are tasks.
      producer.send(
          batch.stream()
              .collect(Collectors.groupingBy(key -> Topics.partitionOf(key, partitions)))
              .values()
              .stream()
              .map(own -> producer.record(own.get(0), new Rewrite(topic, own)))
              .toList());
    } else {
      byte[] key = Topics.keyOn(partition.partition(), partitions);
      Rewrite request = new Rewrite(topic, batch);
      producer.send(
          List.of(
              cohortChangelogs(topics).contains(topic)
                  ? producer.record(partition.partition(), key, request)
                  : producer.record(key, request)));
    }
    if (++batches % BATCHES_AHEAD == 0) {
      awaitTasks();
    }
  }

  /** To a topic of their own, since a consumer of assignments must see each only once. */
  private Optional<ProducerRecord<byte[], byte[]>> firstAssignment(byte[] key) {
    Encodings encodings = coordinator.instance().encodings();
    String text = new String(key, UTF_8);
    return coordinator
        .index()
        .assignment(Topics.cohortIn(text), Topics.nameIn(text))
        .map(
            first ->
                new ProducerRecord<>(
                    topics.firstAssignments(),
                    null,
                    key,
                    encodings.assignments().singleObject(first),
                    encodings.assignmentHeaders()));
  }

  private void awaitTasks() throws InterruptedException, ExecutionException {
    coordinator.awaitProcessed(topics.rerouted());
    coordinator.awaitProcessed(topics.cohortEvents());
  }
}
