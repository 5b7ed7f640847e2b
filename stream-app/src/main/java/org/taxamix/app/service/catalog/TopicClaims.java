package org.taxamix.app.service.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.InputProducer;
import org.taxamix.app.service.kafka.Readers;
import org.taxamix.app.service.kafka.records.Milestone;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.app.service.kafka.records.Topics;

/**
 * Claims on the history topic. They are written outside any transaction and read uncommitted, so a
 * stream thread can wait for one while its own transaction is open there.
 */
public final class TopicClaims implements CohortLimit.Claims, AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final InputProducer producer;
  private final Readers readers;
  private final TopicPartition partition;
  private @Nullable KafkaConsumer<byte[], byte[]> consumer;
  private long next = -1;

  public TopicClaims(InputProducer producer, Readers readers, Topics topics) {
    this.producer = producer;
    this.readers = readers;
    partition = new TopicPartition(topics.history(), 0);
  }

  @Override
  public synchronized List<Milestone> add(Milestone claim) {
    try {
      long offset = producer.submit(List.of(claim));
      if (consumer == null) {
        consumer = readers.open(IsolationLevel.READ_UNCOMMITTED);
        consumer.assign(List.of(partition));
      }
      if (next < 0) {
        OffsetAndTimestamp first =
            consumer
                .offsetsForTimes(
                    Map.of(partition, Math.max(0, claim.at() - CohortLimit.CLAIM_LIFE.toMillis())),
                    PATIENCE)
                .get(partition);
        next = first == null ? offset : Math.min(first.offset(), offset);
      }
      List<Milestone> claims = new ArrayList<>();
      boolean whole =
          Readers.read(
              consumer,
              partition,
              next,
              offset + 1,
              PATIENCE,
              record -> {
                if (record.key() != null
                    && record.value() != null
                    && new String(record.key(), UTF_8).startsWith(Milestone.CLAIM)) {
                  read(record.value()).ifPresent(claims::add);
                }
                return true;
              });
      if (!whole) {
        throw new TimeoutException("A claim was not read back in time");
      }
      next = offset + 1;
      return claims;
    } catch (InterruptedException stopping) {
      throw new InterruptException(stopping);
    }
  }

  private static Optional<Milestone> read(byte[] value) {
    try {
      return Optional.of(StoredJson.read(value, Milestone.class));
    } catch (SerializationException reportedByTheIndex) {
      return Optional.empty();
    }
  }

  @Override
  public synchronized void close() {
    if (consumer != null) {
      consumer.close();
    }
  }
}
