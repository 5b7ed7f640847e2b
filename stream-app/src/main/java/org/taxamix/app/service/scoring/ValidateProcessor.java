package org.taxamix.app.service.scoring;

import java.nio.ByteBuffer;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Instruction;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.service.task.SpareTime;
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
    SpareTime.ofThisThread().noteRecord(record.timestamp(), context.currentSystemTimeMs());
    // Only the service writes that topic, so no producer of samples can delete one.
    Instruction instruction =
        Instruction.in(record.headers())
            .filter(
                any ->
                    instance
                        .topics()
                        .rerouted()
                        .equals(context.recordMetadata().orElseThrow().topic()))
            .orElse(null);
    Sample sample;
    try {
      if (instruction == Instruction.DELETE) {
        String cohort = PackedBytes.textIn(record.value(), 0);
        forward(
            record.key(),
            new ScoringInput.Delete(
                cohort, PackedBytes.textIn(record.value(), PackedBytes.key(cohort).length)));
        return;
      }
      if (instruction == Instruction.REWRITE) {
        forward(record.key(), new ScoringInput.Rewrite(PackedBytes.number(record.value(), 0)));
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
    // The rule of Kafka's default partitioner, by which the rerouted record will land.
    if (Utils.toPositive(Utils.murmur2(key)) % partitions == context.taskId().partition()) {
      AcceptedSample accepted = new AcceptedSample(sample, encoded, order, false);
      forward(key, instruction == Instruction.KEEP ? new ScoringInput.Keep(accepted) : accepted);
    } else {
      forwarder.send(
          instance.topics().rerouted(),
          key,
          encoded,
          Encodings.ordered(new RecordHeaders(), order));
    }
  }

  private void forward(byte[] key, ScoringInput input) {
    context.forward(new Record<>(key, input, context.currentSystemTimeMs()), NEXT);
  }

  private long order(Record<byte[], byte[]> record) {
    Header header = record.headers().lastHeader(Encodings.ORDER_HEADER);
    if (header != null && header.value() != null && header.value().length == Long.BYTES) {
      return Math.max(
          0,
          Math.min(
              ByteBuffer.wrap(header.value()).getLong(),
              (context.currentSystemTimeMs() + 60_000) * 1000));
    }
    // Records of one millisecond keep the order of their partition.
    lastOrder =
        lastOrder / 1000 == record.timestamp()
            ? Math.min(lastOrder + 1, record.timestamp() * 1000 + 999)
            : record.timestamp() * 1000;
    return lastOrder;
  }
}
