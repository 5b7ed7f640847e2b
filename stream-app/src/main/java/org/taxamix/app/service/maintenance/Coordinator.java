package org.taxamix.app.service.maintenance;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.kafka.InputProducer;
import org.taxamix.app.service.kafka.Offsets;
import org.taxamix.app.service.kafka.records.Milestone;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.task.InstanceContext;

/** What an upgrade and a purge work with. Both run on the instance that has one certain task. */
public record Coordinator(
    InstanceContext instance, Index index, Offsets offsets, InputProducer producer) {
  private static final long PAUSE_MILLIS = 100;

  /** A question for Kafka. */
  interface Condition {
    boolean holds() throws InterruptedException, ExecutionException;
  }

  boolean isHere() {
    return instance.heartbeat().runs(Topics.taskName(instance.topics().cohortEvents(), 0));
  }

  /**
   * Waits for a condition.
   *
   * @throws CancellationException if the task moves. Whoever has it then starts again
   */
  void await(Condition condition) throws InterruptedException, ExecutionException {
    while (!condition.holds()) {
      if (!isHere()) {
        throw new CancellationException();
      }
      Thread.sleep(PAUSE_MILLIS);
    }
  }

  Map<TopicPartition, Long> ends(List<String> topics)
      throws InterruptedException, ExecutionException {
    return offsets.ends(IsolationLevel.READ_UNCOMMITTED, topics);
  }

  /** Waits until all that is on a topic now has been processed. */
  void awaitProcessed(String topic) throws InterruptedException, ExecutionException {
    if (!offsets.awaitProcessed(ends(List.of(topic)), this::isHere)) {
      throw new CancellationException();
    }
  }

  /** Gets each record that is read. */
  interface Visitor {
    void visit(ConsumerRecord<byte[], byte[]> record)
        throws InterruptedException, ExecutionException;
  }

  /** Visits each partition's records before its offset. */
  void read(IsolationLevel level, Map<TopicPartition, Long> ends, Visitor visitor)
      throws InterruptedException, ExecutionException {
    try (KafkaConsumer<byte[], byte[]> consumer = offsets.readers().open(level)) {
      for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
        consumer.assign(List.of(end.getKey()));
        consumer.seekToBeginning(List.of(end.getKey()));
        while (consumer.position(end.getKey()) < end.getValue()) {
          if (!isHere()) {
            throw new CancellationException();
          }
          for (ConsumerRecord<byte[], byte[]> record :
              consumer.poll(Duration.ofMillis(PAUSE_MILLIS))) {
            if (record.offset() < end.getValue()) {
              visitor.visit(record);
            }
          }
        }
      }
    }
  }

  /** Waits until the index has all that is on these topics now. */
  void awaitIndexed(List<String> topics) throws InterruptedException, ExecutionException {
    Map<TopicPartition, Long> ends = ends(topics);
    await(() -> index.hasRead(ends));
  }

  /**
   * Publishes milestones, and waits until the index has them, so that the work is not done twice.
   */
  void reach(List<Milestone> milestones) throws InterruptedException, ExecutionException {
    producer.submit(milestones);
    await(
        () ->
            milestones.stream()
                .allMatch(one -> index.history().reached(one.key()).equals(Optional.of(one))));
  }
}
