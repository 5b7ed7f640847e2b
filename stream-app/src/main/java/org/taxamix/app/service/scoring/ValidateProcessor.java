package org.taxamix.app.service.scoring;

import java.util.Objects;
import java.util.OptionalLong;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.InstructionCodec;
import org.taxamix.app.service.kafka.records.Origin;
import org.taxamix.app.service.kafka.records.RecordHeader;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.pacing.SpareTime;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.service.task.TopicForwarder;
import org.taxamix.avro.Sample;
import org.taxamix.core.data.InputException;

/** Rejects what is not a sample, and sends a sample on to the partition of its cohort and id. */
public final class ValidateProcessor implements Processor<byte[], byte[], byte[], Object> {
  public static final String NEXT = "score";

  private final InstanceContext instance;
  private final int partitions;
  private ProcessorContext<byte[], Object> context;
  private TopicForwarder forwarder;
  private long lastOrder;

  public ValidateProcessor(InstanceContext instance, int partitions) {
    this.instance = instance;
    this.partitions = partitions;
  }

  @Override
  public void init(ProcessorContext<byte[], Object> newContext) {
    context = newContext;
    forwarder = new TopicForwarder(newContext, "validate", instance);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata place = context.recordMetadata().orElseThrow();
    // Only the service writes that topic, so no producer of samples can delete one.
    boolean own = instance.topics().rerouted().equals(place.topic());
    Origin origin =
        own ? Origin.in(record.headers()) : new Origin(place.partition(), place.offset());
    long now = context.currentSystemTimeMs();
    if (own || !instance.sampleEnds().cameAfter(origin, now - SpareTime.LATE_MILLIS)) {
      SpareTime.ofThisThread().noteRecord(record.timestamp(), now);
    }
    Sample sample;
    try {
      if (own && InstructionCodec.isInstruction(record.headers())) {
        InstructionCodec.read(
                Objects.requireNonNullElse(record.value(), new byte[0]), record.headers())
            .ifPresent(
                instruction -> forward(record.key(), new ScoringInput.Instructed(instruction)));
        return;
      }
      sample = instance.encodings().sample(record.value(), record.headers());
    } catch (InputException | SerializationException bad) {
      forwarder.reject(
          record.key(),
          record.value(),
          bad instanceof InputException ? "invalid" : "unreadable",
          bad.getMessage());
      return;
    }
    byte[] key = Topics.key(sample.getCohort(), sample.getSampleId());
    byte[] encoded =
        instance.encodings().samples().isSingleObject(record.value())
            ? record.value()
            : instance.encodings().samples().singleObject(sample);
    long order = order(record);
    String upload = Encodings.upload(record.headers());
    if (Topics.partitionOf(key, partitions) == context.taskId().partition()) {
      forward(
          key,
          new ScoringInput.Arrival(
              new AcceptedSample(sample, encoded, order, false),
              origin,
              Objects.requireNonNullElse(upload, "")));
    } else {
      Headers headers = origin.addTo(Encodings.ordered(new RecordHeaders(), order));
      forwarder.send(
          instance.topics().rerouted(),
          key,
          encoded,
          RecordHeader.add(headers, Encodings.UPLOAD_HEADER, upload));
    }
  }

  private void forward(byte[] key, ScoringInput input) {
    context.forward(new Record<>(key, input, context.currentSystemTimeMs()), NEXT);
  }

  private long order(Record<byte[], byte[]> record) {
    OptionalLong given = Encodings.order(record.headers());
    if (given.isPresent()) {
      return Math.max(
          0, Math.min(given.getAsLong(), (context.currentSystemTimeMs() + 60_000) * 1000));
    }
    // Records of one millisecond keep the order of their partition.
    lastOrder =
        lastOrder / 1000 == record.timestamp()
            ? Math.min(lastOrder + 1, record.timestamp() * 1000 + 999)
            : record.timestamp() * 1000;
    return lastOrder;
  }
}
