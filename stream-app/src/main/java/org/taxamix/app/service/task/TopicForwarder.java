package org.taxamix.app.service.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.CohortEventCodec;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.HistoryEntry;
import org.taxamix.app.service.kafka.records.Instruction;
import org.taxamix.app.service.kafka.records.InstructionCodec;
import org.taxamix.app.service.kafka.records.Rejections;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.avro.Assignment;

/**
 * One processor's way to its topics. Records carry the present time, whatever their input's was.
 */
public final class TopicForwarder {
  private static final int LONGEST_KEY = 10_000;

  private final ProcessorContext<byte[], Object> context;
  private final String processor;
  private final InstanceContext instance;
  private final Map<String, String> sinks = new HashMap<>();

  public TopicForwarder(
      ProcessorContext<byte[], Object> context, String processor, InstanceContext instance) {
    this.context = context;
    this.processor = processor;
    this.instance = instance;
  }

  public static String sinkName(String processor, String topic) {
    return processor + "-to-" + topic;
  }

  public void send(String topic, byte[] key, byte[] value) {
    send(topic, key, value, new RecordHeaders());
  }

  public void send(String topic, byte @Nullable [] key, byte @Nullable [] value, Headers headers) {
    context.forward(
        new Record<>(key, value, context.currentSystemTimeMs(), headers),
        sinks.computeIfAbsent(topic, name -> sinkName(processor, name)));
  }

  public void send(Assignment assignment) {
    send(
        instance.topics().assignments(),
        Topics.key(assignment.getCohort(), assignment.getSampleId()),
        instance.encodings().output(assignment),
        instance.encodings().assignmentHeaders());
  }

  /** Sends a first assignment that is also the current one. */
  public void sendFirstAndCurrent(Assignment assignment) {
    Encodings encodings = instance.encodings();
    byte[] key = Topics.key(assignment.getCohort(), assignment.getSampleId());
    byte[] first = encodings.output(assignment);
    // A registry may give each topic's schema its own id.
    byte[] current = first[0] == 0 ? encodings.current(assignment) : first;
    send(instance.topics().current(), key, current, encodings.assignmentHeaders());
    send(instance.topics().assignments(), key, first, encodings.assignmentHeaders());
  }

  /** Sends a sample's current assignment, or a tombstone. */
  public void sendCurrent(String cohort, String sampleId, @Nullable Assignment assignment) {
    send(
        instance.topics().current(),
        Topics.key(cohort, sampleId),
        assignment == null ? null : instance.encodings().current(assignment),
        instance.encodings().assignmentHeaders());
  }

  public void send(HistoryEntry entry) {
    send(
        instance.topics().history(),
        (HistoryEntry.KEY + entry.id()).getBytes(UTF_8),
        StoredJson.write(entry));
  }

  public void send(String cohort, CohortEvent event) {
    Headers headers = new RecordHeaders();
    send(
        instance.topics().cohortEvents(),
        cohort.getBytes(UTF_8),
        CohortEventCodec.write(event, headers),
        headers);
  }

  /** Sends it to the scoring task of a key. */
  public void send(byte[] key, Instruction instruction) {
    Headers headers = new RecordHeaders();
    send(instance.topics().rerouted(), key, InstructionCodec.write(instruction, headers), headers);
  }

  /** Passes a record's original bytes to the rejected topic, with the reason in its headers. */
  public void reject(
      byte @Nullable [] key, byte @Nullable [] value, String cause, @Nullable String reason) {
    Headers headers = Rejections.headers(cause, reason);
    context
        .recordMetadata()
        .filter(source -> source.topic() != null)
        .ifPresent(
            source ->
                headers.add(
                    Rejections.SOURCE,
                    (source.topic() + "/" + source.partition() + "/" + source.offset())
                        .getBytes(UTF_8)));
    // A record that was too large to accept must not be too large to reject.
    send(
        instance.topics().rejected(),
        head(key, LONGEST_KEY),
        head(value, instance.encodings().recordBytes() / 2),
        headers);
    instance.metrics().rejected(cause);
  }

  private static byte @Nullable [] head(byte @Nullable [] bytes, int most) {
    return bytes == null || bytes.length <= most ? bytes : Arrays.copyOf(bytes, most);
  }
}
