package org.taxamix.app.service.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.RecordHeader;
import org.taxamix.app.service.kafka.records.Rejections;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.avro.Sample;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.Role;
import org.taxamix.io.sample.Names;
import org.taxamix.io.sample.SampleJson;
import org.taxamix.serde.RecordCodec;

/** The latest records of the rejected topic, without their values. Thread-safe. */
public final class RejectionLog {
  static final int KEPT = 1000;

  /**
   * One rejection.
   *
   * @param at in milliseconds since 1970
   * @param cohort the one that its value or key names, which need not exist
   * @param withoutReads its id, run and role, if it is a sample of a run that has no reads
   */
  public record Rejection(
      long at,
      @Nullable String cohort,
      @Nullable String sampleId,
      String cause,
      String reason,
      String source,
      @Nullable Sample withoutReads,
      TopicPartition partition,
      long offset) {}

  private final Encodings encodings;
  private final Deque<Rejection> latest = new ArrayDeque<>();

  RejectionLog(Encodings encodings) {
    this.encodings = encodings;
  }

  synchronized void add(ConsumerRecord<byte[], byte[]> record) {
    Map<String, ?> named = named(record);
    latest.addFirst(
        new Rejection(
            record.timestamp(),
            shortText(named.get("cohort")),
            shortText(named.get("sampleId")),
            header(record, Rejections.CAUSE),
            header(record, Rejections.REASON),
            header(record, Rejections.SOURCE),
            withoutReads(record),
            new TopicPartition(record.topic(), record.partition()),
            record.offset()));
    if (latest.size() > KEPT) {
      latest.removeLast();
    }
  }

  /** The newest first. */
  public synchronized List<Rejection> latest() {
    return List.copyOf(latest);
  }

  synchronized void dropBefore(ToLongFunction<TopicPartition> offset) {
    Map<TopicPartition, Long> cuts = new HashMap<>();
    latest.removeIf(
        rejection ->
            rejection.offset() < cuts.computeIfAbsent(rejection.partition(), offset::applyAsLong));
  }

  private @Nullable Sample withoutReads(ConsumerRecord<byte[], byte[]> record) {
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    try {
      Sample sample =
          RecordCodec.isBinary(value)
              ? encodings.samples().decode(value)
              : Samples.of(SampleJson.parse(value), Names.DEFAULT_COHORT);
      return sample.getRunId() == null
              || sample.getCounts().values().stream().anyMatch(count -> count != 0)
          ? null
          : new Sample(
              Names.id("sample id", sample.getSampleId()),
              Names.cohort(sample.getCohort()),
              Map.of(),
              null,
              null,
              Names.id("run id", sample.getRunId()),
              Map.of(
                  "role",
                  Role.isMock(sample.getMetadata())
                      ? "mock"
                      : Role.in(sample.getMetadata()).toString()));
    } catch (InputException | SerializationException unreadable) {
      return null;
    }
  }

  /** The cohort and sample that a record names, as far as it can be read. */
  private Map<String, ?> named(ConsumerRecord<byte[], byte[]> record) {
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    try {
      if (!RecordCodec.isBinary(value)) {
        return Json.parseObject(value, "The record");
      }
      Sample sample = encodings.samples().decode(value);
      return Map.of("cohort", sample.getCohort(), "sampleId", sample.getSampleId());
    } catch (InputException | SerializationException unreadable) {
      return record.key() == null
          ? Map.of()
          : Map.of("cohort", Topics.cohortIn(new String(record.key(), UTF_8)));
    }
  }

  private static @Nullable String shortText(@Nullable Object value) {
    return value instanceof String text && text.length() <= Names.MAX_ID_LENGTH ? text : null;
  }

  private static String header(ConsumerRecord<byte[], byte[]> record, String name) {
    return Objects.requireNonNullElse(RecordHeader.text(record.headers(), name), "");
  }
}
