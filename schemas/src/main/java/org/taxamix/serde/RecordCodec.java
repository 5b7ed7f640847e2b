package org.taxamix.serde;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;
import org.taxamix.avro.Sample;
import org.taxamix.serde.internal.RecordJson;
import org.taxamix.serde.internal.ReleasedSchemas;
import org.taxamix.serde.internal.SchemaRegistry;

/**
 * One record type in each of its encodings, told apart by the first byte, for programs that handle
 * the bytes themselves. Others use {@link TaxamixSerdes}. Thread-safe.
 */
public final class RecordCodec<T extends SpecificRecord> {
  /**
   * Lists, in hex, the fingerprints of earlier schemas that are a prefix of the record's own. It
   * lets this release read the records of a later one that has appended fields.
   */
  static final String EXTENDS_HEADER = "taxamix.extends";

  private static final int SINGLE_OBJECT_HEADER = 10;
  private static final int CONFLUENT_HEADER = 5;

  static {
    // Avro refuses to build generated classes until their package is trusted.
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(),
            type -> type.getPackageName().equals(Sample.class.getPackageName())));
  }

  private record Form<T>(byte[] header, DatumWriter<T> writer, DatumReader<T> reader) {}

  private final Schema schema;
  private final @Nullable SchemaRegistry registry;
  private final SpecificData data;
  private final Form<T> own;

  /** The record's forms in earlier releases, the oldest first. */
  private final List<Form<T>> earlier;

  private final byte[] earlierFingerprints;
  private final Map<Integer, DatumReader<T>> registeredReaders = new ConcurrentHashMap<>();

  /**
   * Makes a codec.
   *
   * @param schema that of one of the generated record classes
   * @param registryUrl of a schema registry, which the Confluent wire format needs
   */
  public RecordCodec(Schema schema, @Nullable String registryUrl) {
    this.schema = schema;
    registry = registryUrl == null ? null : new SchemaRegistry(registryUrl);
    data = SpecificData.getForSchema(schema);
    own = form(schema);
    earlier = ReleasedSchemas.before(schema).stream().map(this::form).toList();
    earlierFingerprints =
        earlier.stream()
            .map(RecordCodec::fingerprint)
            .collect(Collectors.joining(","))
            .getBytes(UTF_8);
  }

  private Form<T> form(Schema written) {
    return new Form<>(
        ByteBuffer.allocate(SINGLE_OBJECT_HEADER)
            .order(java.nio.ByteOrder.LITTLE_ENDIAN)
            .put((byte) 0xC3)
            .put((byte) 1)
            .putLong(SchemaNormalization.parsingFingerprint64(written))
            .array(),
        new SpecificDatumWriter<>(written, data),
        new SpecificDatumReader<>(written, schema, data));
  }

  /** The schema's fingerprint in hex, in the byte order of the single-object header. */
  String fingerprint() {
    return fingerprint(own);
  }

  private static String fingerprint(Form<?> form) {
    return HexFormat.of().formatHex(form.header(), 2, SINGLE_OBJECT_HEADER);
  }

  /** Adds the header that lets earlier releases read this record, if it has gained fields. */
  public Headers withReleasedFingerprints(Headers headers) {
    return earlier.isEmpty() ? headers : headers.add(EXTENDS_HEADER, earlierFingerprints);
  }

  /** A record in its JSON form, as maps and lists for any JSON library to write. */
  public static Map<String, @Nullable Object> toDocument(SpecificRecord record) {
    return RecordJson.tree(record);
  }

  /** Finds or registers the schema for a topic's values now, if there is a registry. */
  public void register(String topic) {
    if (registry != null) {
      registry.register(topic + "-value", schema);
    }
  }

  /** Whether {@link #register} would succeed. It changes nothing. */
  public boolean canRegister(String topic) {
    return registry == null || registry.accepts(topic + "-value", schema);
  }

  public byte[] singleObject(T value) {
    return encode(own.header(), own, value);
  }

  /** The same without the fields that the first release lacks, for where there are no headers. */
  public byte[] asFirstReleased(T value) {
    Form<T> first = earlier.isEmpty() ? own : earlier.get(0);
    return encode(first.header(), first, value);
  }

  /** The Confluent wire format when there is a registry, else single-object encoding. */
  public byte[] avro(String topic, T value) {
    return registry == null
        ? singleObject(value)
        : encode(
            ByteBuffer.allocate(CONFLUENT_HEADER)
                .put((byte) 0)
                .putInt(registry.register(topic + "-value", schema))
                .array(),
            own,
            value);
  }

  private byte[] encode(byte[] prefix, Form<T> form, T value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(512);
    bytes.writeBytes(prefix);
    try {
      Encoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);
      form.writer().write(value, encoder);
      encoder.flush();
    } catch (IOException | RuntimeException failure) {
      throw new SerializationException(
          "Cannot write a " + schema.getName() + ": " + failure.getMessage(), failure);
    }
    return bytes.toByteArray();
  }

  /** Whether the bytes claim to be this record in single-object encoding. */
  public boolean isSingleObject(byte[] bytes) {
    return formOf(bytes) != null;
  }

  private @Nullable Form<T> formOf(byte[] bytes) {
    return isIn(own, bytes)
        ? own
        : earlier.stream().filter(form -> isIn(form, bytes)).findFirst().orElse(null);
  }

  private static boolean isIn(Form<?> form, byte[] bytes) {
    return bytes.length >= SINGLE_OBJECT_HEADER
        && Arrays.equals(bytes, 0, SINGLE_OBJECT_HEADER, form.header(), 0, SINGLE_OBJECT_HEADER);
  }

  /** Whether the bytes start like either binary encoding. */
  public static boolean isBinary(byte[] bytes) {
    return bytes.length > 0 && (bytes[0] == 0 || bytes[0] == (byte) 0xC3);
  }

  /**
   * Reads any of the encodings.
   *
   * @throws SerializationException if the bytes are not this record
   * @throws org.apache.kafka.common.errors.RetriableException if the registry must be asked and
   *     does not answer
   */
  public T decode(byte[] bytes) {
    Form<T> form = formOf(bytes);
    if (form != null) {
      return read(form.reader(), bytes, SINGLE_OBJECT_HEADER, false);
    }
    if (!isBinary(bytes)) {
      return fromJson(bytes);
    }
    if (bytes[0] != 0 || bytes.length < CONFLUENT_HEADER) {
      throw new SerializationException(
          "The value is not an Avro "
              + schema.getName()
              + " of a known schema. Write it with the schemas module, or as JSON.");
    }
    SchemaRegistry known = registry;
    if (known == null) {
      throw new SerializationException(
          "The value starts like the Confluent wire format, and no schema registry is set.");
    }
    return read(
        registeredReaders.computeIfAbsent(
            ByteBuffer.wrap(bytes).getInt(1),
            id -> new SpecificDatumReader<>(known.schema(id), schema, data)),
        bytes,
        CONFLUENT_HEADER,
        false);
  }

  /**
   * The same, also for the record of a later release whose headers say that it only added fields.
   */
  public T decode(byte[] bytes, @Nullable Headers headers) {
    Header listed = headers == null ? null : headers.lastHeader(EXTENDS_HEADER);
    boolean extended =
        listed != null
            && listed.value() != null
            && new String(listed.value(), UTF_8).contains(fingerprint());
    return extended && bytes.length > SINGLE_OBJECT_HEADER && bytes[0] == own.header()[0]
        ? read(own.reader(), bytes, SINGLE_OBJECT_HEADER, true)
        : decode(bytes);
  }

  private T read(DatumReader<T> datumReader, byte[] bytes, int offset, boolean mayGoOn) {
    try {
      BinaryDecoder decoder =
          DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null);
      T value = datumReader.read(null, decoder);
      if (!mayGoOn && !decoder.isEnd()) {
        throw new IOException("bytes are left over");
      }
      return value;
    } catch (IOException | RuntimeException failure) {
      throw new SerializationException(
          "The value is not a whole Avro " + schema.getName() + ": " + failure, failure);
    }
  }

  // The tree is built to this record's own schema.
  @SuppressWarnings("unchecked")
  private T fromJson(byte[] bytes) {
    return (T) RecordJson.read(bytes, schema, data);
  }
}
