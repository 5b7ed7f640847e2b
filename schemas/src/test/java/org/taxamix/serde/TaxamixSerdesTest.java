package org.taxamix.serde;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.CohortCommand;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.ModelVersion;
import org.taxamix.avro.RunReport;
import org.taxamix.avro.Sample;
import org.taxamix.serde.internal.RecordJson;
import org.taxamix.serde.internal.ReleasedSchemas;

class TaxamixSerdesTest {
  private static final Sample SAMPLE =
      new Sample(
          "S1",
          "gut",
          Map.of("Bacteroides", 5120L),
          Instant.parse("2026-03-01T00:00:00Z"),
          "P7",
          null,
          Map.of("site", "A"));
  private static final Serde<Sample> SERDE = TaxamixSerdes.samples();
  private static final List<Schema> SCHEMAS =
      List.of(
          Sample.getClassSchema(),
          Assignment.getClassSchema(),
          ModelVersion.getClassSchema(),
          DriftReport.getClassSchema(),
          CohortCommand.getClassSchema());

  private static byte[] bytes() {
    return SERDE.serializer().serialize("t", SAMPLE);
  }

  @Test
  void writesAvrosOwnSingleObjectEncoding() throws IOException {
    assertThat(bytes()).isEqualTo(SAMPLE.toByteBuffer().array());
    assertThat(SERDE.deserializer().deserialize("t", bytes())).isEqualTo(SAMPLE);
  }

  @Test
  void readsItsJsonFormAndFillsDefaults() throws IOException {
    assertThat(
            SERDE
                .deserializer()
                .deserialize("t", new ObjectMapper().writeValueAsBytes(RecordJson.tree(SAMPLE))))
        .isEqualTo(SAMPLE);
    assertThat(
            TaxamixSerdes.commands()
                .deserializer()
                .deserialize("t", "{\"action\": \"pin\", \"version\": 2}".getBytes(UTF_8)))
        .isEqualTo(new CohortCommand("default", "pin", 2, null, null));
  }

  @Test
  void refusesAnotherRecordType() {
    assertThatThrownBy(() -> TaxamixSerdes.assignments().deserializer().deserialize("t", bytes()))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("not an Avro Assignment");
    assertThatThrownBy(
            () -> TaxamixSerdes.commands().deserializer().deserialize("t", "{}".getBytes(UTF_8)))
        .hasMessageContaining("action is missing");
  }

  @Test
  void readsALaterReleasesRecordWhenItSaysThatItExtendsOurs() throws IOException {
    String own = CohortCommand.getClassSchema().toString();
    Schema later =
        new Schema.Parser()
            .parse(
                own.substring(0, own.length() - 2) + ",{\"name\":\"added\",\"type\":\"string\"}]}");
    GenericRecord record = new GenericData.Record(later);
    Map.of("cohort", "gut", "action", "refit", "added", "new").forEach(record::put);
    byte[] value =
        new BinaryMessageEncoder<GenericRecord>(GenericData.get(), later).encode(record).array();
    Headers headers =
        new RecordHeaders()
            .add(
                RecordCodec.EXTENDS_HEADER,
                new RecordCodec<>(CohortCommand.getClassSchema(), null)
                    .fingerprint()
                    .getBytes(UTF_8));
    assertThat(TaxamixSerdes.commands().deserializer().deserialize("t", headers, value))
        .isEqualTo(new CohortCommand("gut", "refit", null, null, null));
  }

  @Test
  void aHugeClaimedLengthIsRefusedWithoutAllocatingIt() {
    byte[] value =
        ByteBuffer.allocate(15)
            .put(bytes(), 0, 10)
            .put(HexFormat.of().parseHex("e0ffffff0f"))
            .array();
    assertThatThrownBy(() -> SERDE.deserializer().deserialize("t", value))
        .isInstanceOf(SerializationException.class);
  }

  @Property(tries = 2000, seed = "1")
  void damagedBytesGiveARecordOrASerializationException(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] value = Arrays.copyOf(bytes(), 1 + random.nextInt(bytes().length + 3));
    int at = random.nextInt(value.length);
    Arrays.fill(
        value, at, Math.min(value.length, at + 1 + random.nextInt(4)), (byte) random.nextInt());
    try {
      assertThat(SERDE.deserializer().deserialize("t", value).getSampleId()).isNotNull();
    } catch (SerializationException refused) {
      assertThat(refused).hasMessageStartingWith("The value");
    }
  }

  @Test
  void everySchemaStartsWithItsReleasedForm() throws IOException {
    for (Schema schema : SCHEMAS) {
      Schema first = ReleasedSchemas.before(schema).stream().findFirst().orElse(schema);
      assertThat(SchemaNormalization.toParsingForm(first))
          .isEqualTo(SchemaNormalization.toParsingForm(released(1, schema)));
    }
  }

  /** A further field needs a new "since", so that this form stays readable. */
  @Test
  void theFormsOfTheThirdVersionAreKept() throws IOException {
    for (Schema schema : List.of(Assignment.getClassSchema(), DriftReport.getClassSchema())) {
      assertThat(Stream.concat(ReleasedSchemas.before(schema).stream(), Stream.of(schema)))
          .map(SchemaNormalization::toParsingForm)
          .contains(SchemaNormalization.toParsingForm(released(3, schema)));
    }
  }

  @Test
  void theFormsOfTheFourthVersionAreKept() throws IOException {
    for (Schema schema :
        List.of(
            Assignment.getClassSchema(),
            DriftReport.getClassSchema(),
            RunReport.getClassSchema())) {
      assertThat(Stream.concat(ReleasedSchemas.before(schema).stream(), Stream.of(schema)))
          .map(SchemaNormalization::toParsingForm)
          .contains(SchemaNormalization.toParsingForm(released(4, schema)));
    }
  }

  private Schema released(int version, Schema schema) throws IOException {
    try (InputStream text =
        getClass().getResourceAsStream("/released/" + version + "/" + schema.getName() + ".avsc")) {
      return new Schema.Parser().parse(text);
    }
  }

  @Test
  void aRecordThatHasGainedFieldsCrossesReleasesBothWays() throws IOException {
    DriftReport report =
        new DriftReport(
            "gut", 1L, "stable", "a", "b", 5, 5, 1, 0.0, List.of(), List.of(), List.of(), List.of(),
            null, null);
    RecordCodec<DriftReport> earlier =
        new RecordCodec<>(released(1, DriftReport.getClassSchema()), null);
    Serde<DriftReport> serde = TaxamixSerdes.drift();
    assertThat(serde.deserializer().deserialize("t", earlier.singleObject(report)))
        .isEqualTo(report);

    DriftReport changed = DriftReport.newBuilder(report).setNamingChanged(true).build();
    Headers headers = new RecordHeaders();
    byte[] value = serde.serializer().serialize("t", headers, changed);
    assertThat(serde.deserializer().deserialize("t", headers, value)).isEqualTo(changed);
    DriftReport seenEarlier = DriftReport.newBuilder(report).build();
    seenEarlier.setShares(null); // A reader leaves a field that its schema lacks unset.
    assertThat(earlier.decode(value, headers)).isEqualTo(seenEarlier);
    assertThat(
            serde
                .deserializer()
                .deserialize("t", new ObjectMapper().writeValueAsBytes(RecordJson.tree(changed))))
        .isEqualTo(changed);
  }

  @Test
  void everyFieldIsDocumented() {
    SCHEMAS.forEach(TaxamixSerdesTest::assertDocumented);
    assertDocumented(RunReport.getClassSchema());
  }

  private static void assertDocumented(Schema schema) {
    for (Schema.Field field : schema.getFields()) {
      assertThat(field.doc()).as(field.name()).isNotBlank();
      if (field.schema().getType() == Schema.Type.ARRAY
          && field.schema().getElementType().getType() == Schema.Type.RECORD) {
        assertDocumented(field.schema().getElementType());
      }
    }
  }
}
