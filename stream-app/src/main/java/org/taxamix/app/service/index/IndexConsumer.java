package org.taxamix.app.service.index;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.utils.Bytes;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.service.kafka.Readers;
import org.taxamix.app.service.kafka.records.KeptKey;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.settings.Setting;

/** The thread that feeds the {@link Index} from the output topics, as a read-committed consumer. */
public final class IndexConsumer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(IndexConsumer.class);
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration READ_PATIENCE = Duration.ofSeconds(30);

  private final Index index;
  private final InstanceContext instance;
  private final IndexFeed feed;
  private final IndexExpiry expiry;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Thread thread = new Thread(this::run, "taxamix-index");

  private final Map<TopicPartition, Long> targets = new HashMap<>();
  private volatile boolean caughtUp;
  private volatile boolean stopping;

  public IndexConsumer(
      Index index,
      InstanceContext instance,
      Subscriptions subscriptions,
      Map<String, Object> consumerConfig) {
    this.index = index;
    this.instance = instance;
    feed = new IndexFeed(index, instance, subscriptions);
    expiry =
        new IndexExpiry(index, instance.encodings(), instance.settings().millis(Setting.RETENTION));
    consumer =
        new KafkaConsumer<>(
            consumerConfig, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    thread.start();
  }

  /** Whether it has read all that was committed when it started. */
  public boolean isCaughtUp() {
    return caughtUp;
  }

  public boolean isAlive() {
    return thread.isAlive();
  }

  private void run() {
    try (consumer) {
      while (!stopping) {
        try {
          readReplacedOnce();
          assign();
          while (!stopping && partitions().size() == consumer.assignment().size()) {
            step();
          }
        } catch (KafkaException failure) {
          if (!stopping) {
            LOG.warn("The index will try again: {}", failure.toString());
            LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
          }
        }
      }
    }
  }

  /** As the consumer last heard; an operator may add some. */
  private List<TopicPartition> partitions() {
    Topics topics = instance.topics();
    return Stream.of(
            topics.assignments(),
            topics.firstAssignments(),
            topics.current(),
            topics.kept(),
            topics.models(),
            topics.drift(),
            topics.runs(),
            topics.statuses(),
            topics.history(),
            topics.rejected())
        .flatMap(topic -> consumer.partitionsFor(topic).stream())
        .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
        .toList();
  }

  /**
   * Upgraded instances keep replaced counts while this one's index is still that of the release
   * before.
   */
  private void readReplacedOnce() {
    byte[] done = PackedBytes.key(IndexKeys.HAS_REPLACED);
    if (index.store.get(done).isPresent()) {
      return;
    }
    for (TopicPartition partition : partitions()) {
      long read =
          partition.topic().equals(instance.topics().kept())
              ? index.store.number(IndexUpdate.offsetKey(partition))
              : 0;
      if (read > 0
          && !Readers.read(
              consumer,
              partition,
              0,
              read,
              READ_PATIENCE,
              record -> {
                if (record.key() != null && KeptKey.parse(record.key()).isReplaced()) {
                  feed.take(new ConsumerRecords<>(Map.of(partition, List.of(record)), Map.of()));
                }
                return true;
              })) {
        throw new KafkaException(partition + " could not be read again");
      }
    }
    index.store.write(Map.of(Bytes.wrap(done), Optional.of(IndexBatch.NOTHING)));
  }

  private void assign() {
    Topics topics = instance.topics();
    List<TopicPartition> partitions = partitions();
    consumer.assign(partitions);
    targets.putAll(consumer.endOffsets(partitions));
    index.rejections().dropBefore(partition -> Long.MAX_VALUE);
    for (TopicPartition partition : partitions) {
      if (partition.topic().equals(topics.rejected())) {
        // Each may be followed by a transaction's marker. Kafka lifts an offset that is too low.
        consumer.seek(
            partition, Math.max(0, targets.getOrDefault(partition, 0L) - 2L * RejectionLog.KEPT));
        continue;
      }
      // These are held in memory, so they are read from the start.
      Optional<byte[]> stored =
          List.of(topics.statuses(), topics.history()).contains(partition.topic())
              ? Optional.empty()
              : index.store.get(IndexUpdate.offsetKey(partition));
      stored.ifPresentOrElse(
          offset -> consumer.seek(partition, PackedBytes.number(offset, 0)),
          () -> consumer.seekToBeginning(List.of(partition)));
    }
  }

  private void step() {
    feed.take(consumer.poll(POLL));
    consumer
        .assignment()
        .forEach(partition -> index.setPosition(partition, consumer.position(partition)));
    targets.entrySet().removeIf(target -> consumer.position(target.getKey()) >= target.getValue());
    if (!caughtUp && targets.isEmpty()) {
      expiry.complete(System.currentTimeMillis());
      caughtUp = true;
    }
    index.changed();
    expiry.advance(System.currentTimeMillis());
  }

  @Override
  public void close() throws InterruptedException {
    stopping = true;
    consumer.wakeup();
    thread.join(10_000);
  }
}
