package org.taxamix.serde;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** Adapts a {@link RecordCodec} to Kafka's interfaces. */
final class RecordSerde<T extends SpecificRecord>
    implements Serde<T>, Serializer<T>, Deserializer<T> {
  /**
   * Lists, in hex, the fingerprints of earlier schemas that are a prefix of the record's own. It
   * lets this release read the records of a later one that has appended fields.
   */
  static final String EXTENDS_HEADER = "taxamix.extends";

  private final Schema schema;
  private volatile RecordCodec<T> codec;

  RecordSerde(Schema schema) {
    this.schema = schema;
    codec = new RecordCodec<>(schema, null);
  }

  @Override
  public void configure(Map<String, ?> configs, boolean isKey) {
    Object url = configs.get("schema.registry.url");
    if (url != null) {
      codec = new RecordCodec<>(schema, url.toString());
    }
  }

  @Override
  public byte @Nullable [] serialize(String topic, @Nullable T value) {
    return value == null ? null : codec.avro(topic, value);
  }

  @Override
  public @Nullable T deserialize(String topic, byte @Nullable [] data) {
    return data == null ? null : codec.decode(data);
  }

  @Override
  public @Nullable T deserialize(String topic, @Nullable Headers headers, byte @Nullable [] data) {
    Header earlier = headers == null ? null : headers.lastHeader(EXTENDS_HEADER);
    if (data != null
        && earlier != null
        && earlier.value() != null
        && new String(earlier.value(), UTF_8).contains(codec.fingerprint())) {
      return codec.decodeExtended(data);
    }
    return deserialize(topic, data);
  }

  @Override
  public Serializer<T> serializer() {
    return this;
  }

  @Override
  public Deserializer<T> deserializer() {
    return this;
  }

  @Override
  public void close() {}
}
