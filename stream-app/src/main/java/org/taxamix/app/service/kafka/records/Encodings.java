package org.taxamix.app.service.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Settings;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.CohortCommand;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.ModelVersion;
import org.taxamix.avro.RunReport;
import org.taxamix.avro.Sample;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;
import org.taxamix.io.sample.SampleJson;
import org.taxamix.serde.RecordCodec;

/** Encodes and decodes the service's records as its settings ask. Thread-safe. */
public final class Encodings {
  /**
   * A submitter's place in line, in microseconds: record timestamps are too coarse to order a
   * batch.
   */
  public static final String ORDER_HEADER = "taxamix.order";

  /** The same on all samples of an upload, so that the history can tell of it as one. */
  public static final String UPLOAD_HEADER = "taxamix.upload";

  /** For a record's key and headers, and the batch around it. */
  private static final int ENVELOPE_BYTES = 4096;

  private static final int LONGEST_UPLOAD = 100;

  public static final String UPDATE_TOO_LARGE =
      "With this update the sample would have too much metadata. Delete it and send it anew.";

  private final Topics topics;
  private final boolean json;
  private final RecordCodec<Sample> samples;
  private final RecordCodec<Assignment> assignments;
  private final RecordCodec<ModelVersion> models;
  private final RecordCodec<DriftReport> drift;
  private final RecordCodec<RunReport> runs;
  private final RecordCodec<CohortCommand> commands;

  private final int recordBytes;

  public Encodings(Settings settings) {
    this(settings, Topics.MAX_RECORD_BYTES);
  }

  /** {@code recordBytes} is the size that every topic takes. */
  public Encodings(Settings settings, int recordBytes) {
    this.recordBytes = recordBytes;
    topics = new Topics(settings.text(Setting.TOPICS_PREFIX));
    json = settings.text(Setting.OUTPUT_FORMAT).equalsIgnoreCase("json");
    String registry = settings.optional(Setting.SCHEMA_REGISTRY_URL).orElse(null);
    samples = new RecordCodec<>(Sample.getClassSchema(), registry);
    assignments = new RecordCodec<>(Assignment.getClassSchema(), registry);
    models = new RecordCodec<>(ModelVersion.getClassSchema(), registry);
    drift = new RecordCodec<>(DriftReport.getClassSchema(), registry);
    runs = new RecordCodec<>(RunReport.getClassSchema(), registry);
    commands = new RecordCodec<>(CohortCommand.getClassSchema(), registry);
    // Now, so that a refusal stops the start and a later outage does not stop the outputs.
    samples.register(topics.samples());
    commands.register(topics.commands());
    assignments.register(topics.assignments());
    assignments.register(topics.current());
    models.register(topics.models());
    drift.register(topics.drift());
    runs.register(topics.runs());
  }

  public static Headers ordered(Headers headers, long order) {
    return headers.add(ORDER_HEADER, ByteBuffer.allocate(Long.BYTES).putLong(order).array());
  }

  public static OptionalLong order(Headers headers) {
    byte[] value = RecordHeader.bytes(headers, ORDER_HEADER);
    return value == null || value.length != Long.BYTES
        ? OptionalLong.empty()
        : OptionalLong.of(ByteBuffer.wrap(value).getLong());
  }

  /** The upload that a record names, in a form of bounded length. */
  public static @Nullable String upload(Headers headers) {
    byte[] value = RecordHeader.bytes(headers, UPLOAD_HEADER);
    return value == null
        ? null
        : new String(value, 0, Math.min(value.length, LONGEST_UPLOAD), UTF_8);
  }

  public int recordBytes() {
    return recordBytes;
  }

  public int sampleBytes() {
    return Topics.sampleBytes(recordBytes);
  }

  /** Whether a sample is still within the limits once its facts have been added to. */
  public boolean takesUpdate(Sample updated) {
    return updated.getMetadata().size() <= SampleJson.MAX_METADATA_ENTRIES
        && samples.singleObject(updated).length <= sampleBytes();
  }

  /** The end of a message about a sample that is larger. */
  public String sampleLimit() {
    return (sampleBytes() % (1 << 20) == 0
            ? (sampleBytes() >> 20) + " MiB"
            : (sampleBytes() >> 10) + " KiB")
        + ", the limit.";
  }

  /**
   * Checks a record that holds a model. One that Kafka refused would stop its task for good.
   *
   * @throws InputException if it is too large
   */
  public byte[] requireFits(byte[] model) {
    if (model.length > recordBytes - ENVELOPE_BYTES) {
      throw new InputException(
          "The model takes %d KiB, and Kafka takes records of %d. Use fewer taxa or the factor family."
              .formatted(model.length >> 10, recordBytes >> 10));
    }
    return model;
  }

  public Topics topics() {
    return topics;
  }

  public RecordCodec<Sample> samples() {
    return samples;
  }

  public RecordCodec<Assignment> assignments() {
    return assignments;
  }

  public RecordCodec<ModelVersion> models() {
    return models;
  }

  public RecordCodec<DriftReport> drift() {
    return drift;
  }

  public RecordCodec<RunReport> runs() {
    return runs;
  }

  public RecordCodec<CohortCommand> commands() {
    return commands;
  }

  /** Those that let a consumer of an earlier release read an assignment. */
  public Headers assignmentHeaders() {
    return assignments.withReleasedFingerprints(new RecordHeaders());
  }

  public byte[] output(Assignment assignment) {
    return output(assignments, topics.assignments(), assignment);
  }

  public byte[] current(Assignment assignment) {
    return output(assignments, topics.current(), assignment);
  }

  public byte[] output(ModelVersion model) {
    return requireFits(output(models, topics.models(), model));
  }

  public byte[] output(DriftReport report) {
    return output(drift, topics.drift(), report);
  }

  public byte[] output(RunReport report) {
    return output(runs, topics.runs(), report);
  }

  private <T extends SpecificRecord> byte[] output(RecordCodec<T> codec, String topic, T value) {
    return json ? Json.bytes(RecordCodec.toDocument(value)) : codec.avro(topic, value);
  }

  /** Reads a sample that the service has accepted before. */
  public Sample stored(byte[] encoded) {
    return decode(encoded).orElseGet(() -> samples.decode(encoded));
  }

  private Optional<Sample> decode(byte[] value) {
    return samples.isSingleObject(value) ? SampleDecoder.decode(value) : Optional.empty();
  }

  /**
   * Reads and checks a value from the samples topic.
   *
   * @throws InputException or {@link SerializationException} with the reason for rejecting it
   */
  public Sample sample(byte @Nullable [] value, Headers headers) {
    if (value == null || value.length == 0) {
      throw new InputException("The record has no value. Send a sample as JSON or Avro.");
    }
    if (value.length > sampleBytes()) {
      throw new InputException(
          "The sample is over " + sampleLimit() + " Collapse its features to a higher rank.");
    }
    return Samples.checked(
        RecordCodec.isBinary(value)
            ? decode(value).orElseGet(() -> samples.decode(value, headers))
            : Samples.of(SampleJson.parse(value), Names.DEFAULT_COHORT));
  }
}
