package org.taxamix.serde;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaFormatter;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.RetriableException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.CohortCommand;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.ModelVersion;
import org.taxamix.avro.RunReport;
import org.taxamix.avro.Sample;

/** A subject that already has versions, in a mock with the routes and rights of Confluent's API. */
class RegisteredSchemasTest {
  private static final ObjectMapper MAPPER = new ObjectMapper();
  private static final Schema OURS = CohortCommand.getClassSchema();
  private static final CohortCommand REFIT = new CohortCommand("gut", "refit", null, null, null);

  /** A version's number is also its id. */
  private final List<Schema> versions = new CopyOnWriteArrayList<>();

  private volatile boolean mayWrite = true;
  private volatile boolean testsAllVersions = true;
  private volatile String level = "BACKWARD";
  private HttpServer server;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          Object answer = answer(exchange);
          exchange.sendResponseHeaders(answer instanceof Integer status ? status : 200, 0);
          try (exchange) {
            exchange.getResponseBody().write(MAPPER.writeValueAsString(answer).getBytes(UTF_8));
          }
        });
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  /** A body, or the status of a failure. */
  private Object answer(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    if (path.matches("/subjects/t-value/versions/\\d")) {
      int version = Integer.parseInt(path.substring(path.length() - 1));
      return Map.of(
          "id",
          version,
          "schema",
          SchemaFormatter.format("json/pretty", versions.get(version - 1)));
    }
    if (exchange.getRequestMethod().equals("GET")) {
      return switch (path) {
        case "/config" -> Map.of("compatibilityLevel", level);
        case "/subjects" -> versions.isEmpty() ? List.of() : List.of("t-value");
        case "/subjects/t-value/versions" ->
            versions.isEmpty() ? 404 : IntStream.rangeClosed(1, versions.size()).toArray();
        default -> path.startsWith("/schemas/") ? 403 : 404;
      };
    }
    JsonNode body = MAPPER.readTree(exchange.getRequestBody());
    Schema posted = new Schema.Parser().parse(body.get("schema").asText());
    int id = versions.stream().map(Schema::toString).toList().indexOf(posted.toString()) + 1;
    if (path.equals("/subjects/t-value")) {
      return id == 0 ? 404 : Map.of("id", id);
    }
    if (!mayWrite) {
      return 403;
    }
    if (path.equals("/subjects/t-value/versions")) {
      versions.add(posted);
      return Map.of("id", versions.size());
    }
    return compatibility(posted, path.substring(path.lastIndexOf('/') + 1));
  }

  private Object compatibility(Schema posted, String version) {
    if (versions.isEmpty() || (version.equals("versions") && !testsAllVersions)) {
      return 404;
    }
    List<Schema> latest = List.of(versions.get(versions.size() - 1));
    List<Schema> against =
        switch (version) {
          case "versions" -> level.endsWith("_TRANSITIVE") ? versions : latest;
          case "latest" -> latest;
          default -> List.of(versions.get(Integer.parseInt(version) - 1));
        };
    return Map.of(
        "is_compatible",
        against.stream()
            .map(old -> SchemaCompatibility.checkReaderWriterCompatibility(posted, old))
            .allMatch(pair -> pair.getResult().getIncompatibilities().isEmpty()));
  }

  private <T extends SpecificRecord> RecordCodec<T> codec(Schema schema) {
    return new RecordCodec<>(schema, "http://127.0.0.1:" + server.getAddress().getPort());
  }

  private static Schema withCohortAs(Schema.Type type) {
    return SchemaBuilder.record(OURS.getFullName())
        .fields()
        .name("cohort")
        .type(Schema.create(type))
        .noDefault()
        .requiredString(OURS.getFields().get(1).name())
        .endRecord();
  }

  @Test
  void anAccountThatMayOnlyReadWritesWithTheIdThatIsThere() {
    versions.addAll(List.of(withCohortAs(Schema.Type.STRING), OURS));
    mayWrite = false;
    assertThat(codec(OURS).canRegister("t")).isTrue();
    assertThat(codec(OURS).avro("t", REFIT)).startsWith(0, 0, 0, 0, 2);
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        Sample.class,
        CohortCommand.class,
        Assignment.class,
        ModelVersion.class,
        DriftReport.class,
        RunReport.class
      })
  void aSchemaThatWasRegisteredFromItsFileIsFound(Class<?> type) throws IOException {
    try (InputStream file = type.getResourceAsStream("/avro/" + type.getSimpleName() + ".avsc")) {
      versions.add(new Schema.Parser().parse(file));
    }
    codec(SpecificData.get().getSchema(type)).register("t");
    assertThat(versions).hasSize(1);
  }

  @Test
  void aNewSchemaIsRegistered() {
    assertThat(codec(OURS).canRegister("t")).isTrue();
    assertThat(versions).isEmpty();
    assertThat(codec(OURS).avro("t", REFIT)).startsWith(0, 0, 0, 0, 1);
    assertThat(versions).containsExactly(OURS);
  }

  @Test
  void aMissingSchemaThatTheAccountMayNotAddIsToldBeforehand() {
    mayWrite = false;
    assertThatThrownBy(() -> codec(OURS).canRegister("t"))
        .hasMessageContainingAll("403", "t-value", "CohortCommand.avsc");
    assertThatThrownBy(() -> codec(OURS).register("t"))
        .hasMessageContainingAll("403", "t-value", "CohortCommand.avsc");
  }

  @Test
  void aRecordIsNotBadBecauseItsSchemaMayNotBeRead() {
    assertThatThrownBy(() -> codec(OURS).decode(new byte[] {0, 0, 0, 0, 9, 0}))
        .isInstanceOf(RetriableException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "BACKWARD,true,true",
    "BACKWARD,false,true",
    "BACKWARD_TRANSITIVE,true,false",
    "BACKWARD_TRANSITIVE,false,false"
  })
  void anEarlierVersionCountsUnderATransitiveRule(String rule, boolean atOnce, boolean accepted) {
    versions.addAll(List.of(withCohortAs(Schema.Type.INT), withCohortAs(Schema.Type.STRING)));
    level = rule;
    testsAllVersions = atOnce;
    assertThat(codec(OURS).canRegister("t")).isEqualTo(accepted);
  }
}
