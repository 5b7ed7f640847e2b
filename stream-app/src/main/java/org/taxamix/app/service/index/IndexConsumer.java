package org.taxamix.app.service.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.json.ModelJson;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.DriftEvidence;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.settings.Setting;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.ModelVersion;
import org.taxamix.core.data.InputException;
import org.taxamix.serde.RecordCodec;

/** The thread that feeds the {@link Index} from the output topics, as a read-committed consumer. */
public final class IndexConsumer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(IndexConsumer.class);
  private static final Duration POLL = Duration.ofMillis(200);

  /** A status waits this long for the model that it names, which comes on another topic. */
  private static final long MODEL_PATIENCE = 10_000;

  private record Held(CohortStatus status, long since) {}

  private final Index index;
  private final InstanceContext instance;
  private final Subscriptions subscriptions;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Thread thread = new Thread(this::run, "taxamix-index");
  private final Map<String, Held> held = new HashMap<>();

  /** The last status of each cohort that has ever been deleted. */
  private final Map<String, CohortStatus> erased = new HashMap<>();

  private final Map<TopicPartition, Long> targets = new HashMap<>();
  private volatile boolean caughtUp;
  private volatile boolean stopping;
  private long lastExpiry;

  public IndexConsumer(
      Index index,
      InstanceContext instance,
      Subscriptions subscriptions,
      Map<String, Object> consumerConfig) {
    this.index = index;
    this.instance = instance;
    this.subscriptions = subscriptions;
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
            topics.statuses(),
            topics.history(),
            topics.rejected())
        .flatMap(topic -> consumer.partitionsFor(topic).stream())
        .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
        .toList();
  }

  private void assign() {
    Topics topics = instance.topics();
    List<TopicPartition> partitions = partitions();
    consumer.assign(partitions);
    targets.putAll(consumer.endOffsets(partitions));
    index.rejections().dropUpTo(Long.MAX_VALUE);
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
    ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
    IndexUpdate update = new IndexUpdate(index.store, instance.encodings());
    List<Runnable> news = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      try {
        apply(record, update, news);
      } catch (SerializationException | InputException unreadable) {
        instance.metrics().skipped();
        LOG.warn(
            "Skipped offset {} of {}-{}: {}",
            record.offset(),
            record.topic(),
            record.partition(),
            unreadable.getMessage());
      }
    }
    if (!records.isEmpty()) {
      records.nextOffsets().forEach((partition, next) -> update.position(partition, next.offset()));
      update.commit();
    }
    news.forEach(Runnable::run);
    releaseStatuses();
    index.rejections().dropUpTo(index.history().lastPurge());
    consumer
        .assignment()
        .forEach(partition -> index.setPosition(partition, consumer.position(partition)));
    targets.entrySet().removeIf(target -> consumer.position(target.getKey()) >= target.getValue());
    caughtUp |= targets.isEmpty();
    index.changed();
    expire();
  }

  private void apply(
      ConsumerRecord<byte[], byte[]> record, IndexUpdate update, List<Runnable> news) {
    String topic = record.topic();
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    Encodings encodings = instance.encodings();
    Topics topics = instance.topics();
    byte[] key = Objects.requireNonNullElse(record.key(), new byte[0]);
    if (topic.equals(topics.kept())) {
      update.kept(key, record.value(), record.partition());
    } else if (topic.equals(topics.rejected())) {
      index.rejections().add(record);
    } else if (record.value() == null) {
      // Deletions are learnt from what outlasts a tombstone: kept samples and statuses.
      return;
    } else if (topic.equals(topics.assignments())) {
      Assignment assignment = encodings.assignments().decode(value, record.headers());
      if (update.assignment(assignment, value)) {
        news.add(
            () ->
                announce(
                    assignment.getCohort(),
                    "assignment",
                    () -> RecordCodec.toDocument(assignment)));
      }
    } else if (topic.equals(topics.current())) {
      update.current(encodings.assignments().decode(value, record.headers()), value);
    } else if (topic.equals(topics.firstAssignments())) {
      update.copied(encodings.assignments().decode(value, record.headers()), value);
    } else if (topic.equals(topics.history())) {
      index.history().add(new String(key, UTF_8), value);
    } else if (topic.equals(topics.models())) {
      ModelVersion model = encodings.models().decode(value, record.headers());
      ModelJson.parse(model.getDocument());
      CohortStatus gone = erased.get(model.getCohort());
      if (gone == null || model.getVersion() > gone.deletedVersions()) {
        update.model(model);
        news.add(() -> announce(model.getCohort(), "model", () -> Views.summary(model)));
      }
    } else if (topic.equals(topics.drift())) {
      DriftReport report = encodings.drift().decode(value, record.headers());
      CohortStatus gone = erased.get(report.getCohort());
      if (gone == null || report.getNumber() > gone.deletedReports()) {
        update.drift(report, DriftEvidence.in(record.headers()));
        news.add(() -> announce(report.getCohort(), "drift", () -> Views.report(index, report)));
      }
    } else {
      CohortStatus status = StoredJson.read(value, CohortStatus.class);
      held.merge(
          status.cohort(),
          new Held(status, System.currentTimeMillis()),
          (earlier, later) -> new Held(status, earlier.since()));
    }
  }

  private void releaseStatuses() {
    for (Held waiting : List.copyOf(held.values())) {
      CohortStatus status = waiting.status();
      if (status.latestVersion() == 0
          || index.hasModel(status.cohort(), status.latestVersion())
          || System.currentTimeMillis() - waiting.since() > MODEL_PATIENCE) {
        held.remove(status.cohort());
        dropDeleted(status);
        index.setStatus(status);
        instance.metrics().track(status);
        announce(status.cohort(), "status", () -> Views.status(index, status));
      }
    }
  }

  private void dropDeleted(CohortStatus status) {
    CohortStatus before = erased.get(status.cohort());
    if (status.deletedVersions() > (before == null ? 0 : before.deletedVersions())) {
      erased.put(status.cohort(), status);
      IndexUpdate update = new IndexUpdate(index.store, instance.encodings());
      update.dropDeleted(status);
      update.commit();
    }
  }

  private void announce(String cohort, String type, Supplier<Object> data) {
    subscriptions.publish(cohort, new Subscriptions.Event(type, data));
  }

  private void expire() {
    long age = instance.settings().millis(Setting.RETENTION);
    long now = System.currentTimeMillis();
    if (age != Long.MAX_VALUE && now - lastExpiry >= 2000) {
      lastExpiry = now;
      IndexUpdate update = new IndexUpdate(index.store, instance.encodings());
      index
          .statuses()
          .forEach(status -> update.expire(status.cohort(), Instant.ofEpochMilli(now - age)));
      update.commit();
    }
  }

  @Override
  public void close() throws InterruptedException {
    stopping = true;
    consumer.wakeup();
    thread.join(10_000);
  }
}
