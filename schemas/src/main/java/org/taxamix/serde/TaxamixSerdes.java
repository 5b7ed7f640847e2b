package org.taxamix.serde;

import org.apache.kafka.common.serialization.Serde;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.CohortCommand;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.ModelVersion;
import org.taxamix.avro.RunReport;
import org.taxamix.avro.Sample;

/**
 * Serdes for the values of the taxamix topics; keys are plain strings.
 *
 * <p>They read whichever form the service writes: Avro single-object encoding, JSON, or the
 * Confluent wire format. They write single-object encoding, or the Confluent format once configured
 * with {@code schema.registry.url}. A value that cannot be read throws {@link
 * SerializationException}. Thread-safe once configured.
 *
 * <pre>{@code
 * new KafkaConsumer<>(properties, new StringDeserializer(), TaxamixSerdes.assignments().deserializer());
 * }</pre>
 */
public final class TaxamixSerdes {
  private TaxamixSerdes() {}

  public static Serde<Sample> samples() {
    return new RecordSerde<>(Sample.getClassSchema());
  }

  public static Serde<Assignment> assignments() {
    return new RecordSerde<>(Assignment.getClassSchema());
  }

  public static Serde<ModelVersion> models() {
    return new RecordSerde<>(ModelVersion.getClassSchema());
  }

  public static Serde<DriftReport> drift() {
    return new RecordSerde<>(DriftReport.getClassSchema());
  }

  public static Serde<RunReport> runs() {
    return new RecordSerde<>(RunReport.getClassSchema());
  }

  public static Serde<CohortCommand> commands() {
    return new RecordSerde<>(CohortCommand.getClassSchema());
  }
}
