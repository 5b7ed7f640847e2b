package org.taxamix.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Run;
import org.taxamix.app.RunningService;
import org.taxamix.app.Simulated;
import org.taxamix.app.TopicReader;
import org.taxamix.app.service.kafka.EmbeddedBroker;
import org.taxamix.app.service.kafka.Ports;
import org.taxamix.avro.Assignment;
import org.taxamix.serde.TaxamixSerdes;

/** Two instances with a token and a schema registry, on a real broker that demands SASL. */
class ExternalKafkaIT {
  private static final String TOKEN = "s3cret-token";
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"lab\" password=\"%s\" user_lab=\"right\";";

  @TempDir static Path folder;

  private static final Deque<AutoCloseable> PARTS = new ArrayDeque<>();
  private static final int SASL_PORT = Ports.free();
  private static EmbeddedBroker broker;
  private static StandInRegistry registry;
  private static RunningService first;
  private static RunningService second;

  @BeforeAll
  static void start() throws Exception {
    int plain = Ports.free();
    int controller = Ports.free();
    broker =
        keep(
            new EmbeddedBroker(
                folder.resolve("broker"),
                plain,
                Map.of(
                    "listeners",
                    "CLIENT://127.0.0.1:"
                        + plain
                        + ",SECURE://127.0.0.1:"
                        + SASL_PORT
                        + ",CONTROLLER://127.0.0.1:"
                        + controller,
                    "controller.quorum.voters",
                    "1@127.0.0.1:" + controller,
                    "listener.security.protocol.map",
                    "CLIENT:PLAINTEXT,SECURE:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                    "sasl.enabled.mechanisms",
                    "PLAIN",
                    "listener.name.secure.plain.sasl.jaas.config",
                    LOGIN.formatted("right"))));
    registry = keep(new StandInRegistry());
    first = keep(new RunningService(folder.resolve("first"), settings("right")));
    second = keep(new RunningService(folder.resolve("second"), settings("right")));
    command(
        first,
        "models",
        "import",
        Files.writeString(folder.resolve("model.json"), Simulated.model()));
  }

  private static <T extends AutoCloseable> T keep(T part) {
    PARTS.push(part);
    return part;
  }

  private static Map<String, String> settings(String password) {
    return Map.of(
        "kafka.bootstrap.servers",
        "127.0.0.1:" + SASL_PORT,
        "kafka.security.protocol",
        "SASL_PLAINTEXT",
        "kafka.sasl.mechanism",
        "PLAIN",
        "kafka.sasl.jaas.config",
        LOGIN.formatted(password),
        "http.token",
        TOKEN,
        "schema-registry.url",
        registry.url(),
        "limits.backlog",
        "300",
        "limits.waiting-samples",
        "20");
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable part : PARTS) {
      part.close();
    }
  }

  private static Run command(RunningService instance, Object... words) {
    return Run.ok(
        Stream.concat(Arrays.stream(words), Stream.of("--url", instance.url(), "--token", TOKEN))
            .toArray());
  }

  private static HttpResponse<String> ask(RunningService instance, String path, String body) {
    HttpRequest.Builder request =
        instance.request("/api/v1/cohorts/" + path).header("Authorization", "Bearer " + TOKEN);
    return instance.send(
        body == null ? request : request.POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  @Test
  void bothInstancesScoreAndEitherAnswers() throws IOException {
    List<Run> answers = new ArrayList<>();
    // The second instance takes its partitions once it has copied their state.
    await()
        .atMost(Duration.ofMinutes(2))
        .until(
            () -> {
              Path table =
                  Files.writeString(
                      folder.resolve("shared.tsv"),
                      Simulated.tsv("shared" + answers.size() + "-", 10, 0.6));
              answers.add(command(first, "send", table));
              assertThat(command(second, "send", table).out())
                  .isEqualTo(answers.get(answers.size() - 1).out());
              return Stream.of(first, second)
                  .allMatch(
                      instance ->
                          instance
                              .service()
                              .backend()
                              .scrape()
                              .get()
                              .lines()
                              .anyMatch(
                                  line ->
                                      line.matches("taxamix_samples_scored_total\\{.*} [1-9].*")));
            });
  }

  @Test
  void theTokenGuardsAllButHealth() {
    for (String route : first.service().routes()) {
      String[] parts = route.replaceAll("[{<]\\w+[}>]", "1").split(" ");
      int status =
          first
              .send(
                  first
                      .request(parts[1])
                      .method(parts[0], HttpRequest.BodyPublishers.noBody())
                      .header("Authorization", "Bearer wrong"))
              .statusCode();
      assertThat(status == 401).as(route).isEqualTo(!parts[1].startsWith("/health/"));
    }
    String basic =
        "Basic " + Base64.getEncoder().encodeToString(("anyone:" + TOKEN).getBytes(UTF_8));
    assertThat(first.send(first.request("/metrics").header("Authorization", basic)).statusCode())
        .isEqualTo(200);
    assertThat(
            first
                .send(
                    first
                        .request("/metrics")
                        .header("Authorization", basic)
                        .header("Origin", "http://evil.example"))
                .statusCode())
        .isEqualTo(403);
    assertThat(Run.of("models", "list", "--url", first.url()).err()).contains("TAXAMIX_HTTP_TOKEN");
  }

  @Test
  void aWrongKafkaPasswordStopsTheStartWithoutShowingIt() {
    assertThatThrownBy(() -> new RunningService(folder.resolve("third"), settings("mistaken")))
        .message()
        .contains("Authentication failed")
        .doesNotContain("mistaken");
  }

  @Test
  void assignmentsAreInTheConfluentWireFormat() throws IOException {
    ask(first, "default/samples?wait=30s", Simulated.tsv("wire", 1, 0.6));
    byte[] value =
        TopicReader.read(broker.address(), "taxamix.assignments", new ByteArrayDeserializer())
            .stream()
            .filter(record -> record.key().equals("default/wire1"))
            .findFirst()
            .orElseThrow()
            .value();
    Schema schema = new Schema.Parser().parse(registry.schema(ByteBuffer.wrap(value).getInt(1)));
    GenericRecord generic =
        new GenericDatumReader<GenericRecord>(schema)
            .read(null, DecoderFactory.get().binaryDecoder(value, 5, value.length - 5, null));
    assertThat(List.of(value[0], generic.get("sampleId").toString()))
        .containsExactly((byte) 0, "wire1");
    assertThat(registry.subjects).contains("taxamix.assignments-value");
    Serde<Assignment> serde = TaxamixSerdes.assignments();
    serde.configure(Map.of("schema.registry.url", registry.url()), false);
    assertThat(serde.deserializer().deserialize("taxamix.assignments", value).getSampleId())
        .isEqualTo("wire1");
  }

  @Test
  void aRegistryOutageDelaysSamplesAndTheBacklogPushesBack() {
    int id =
        registry.register(
            """
        {"type": "record", "name": "Sample", "namespace": "org.taxamix.avro", "fields": [
          {"name": "sampleId", "type": "string"}, {"name": "counts", "type": {"type": "map", "values": "int"}}]}""");
    registry.down = true;
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", broker.address()),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      // Sample "x" with 50 reads of t1, many times over.
      byte[] value =
          ByteBuffer.allocate(13)
              .put((byte) 0)
              .putInt(id)
              .put(HexFormat.of().parseHex("0278020474316400"))
              .array();
      IntStream.range(0, 400)
          .forEach(copy -> producer.send(new ProducerRecord<>("taxamix.samples", 0, null, value)));
    }
    await()
        .atMost(RunningService.PATIENCE)
        .until(
            () ->
                ask(first, "default/samples?wait=0", Simulated.tsv("pushed", 1, 0.6)).statusCode()
                    == 429);
    registry.down = false;
    await()
        .atMost(RunningService.PATIENCE)
        .until(() -> ask(second, "default/assignments/x", null).statusCode() == 200);
    await()
        .atMost(RunningService.PATIENCE)
        .until(() -> first.service().backend().vitals().backlog() < 100);
  }

  @Test
  void tooManyWaitingSamplesAreRefusedWithRetryAfter() {
    assertThat(ask(first, "young/samples", Simulated.tsv("w", 20, 0.6)).statusCode())
        .isEqualTo(202);
    HttpResponse<String> refused =
        await()
            .atMost(RunningService.PATIENCE)
            .until(
                () -> ask(second, "young/samples", Simulated.tsv("w", 1, 0.6)),
                answer -> answer.statusCode() == 429);
    assertThat(refused.headers().firstValue("Retry-After")).isPresent();
  }

  @Test
  void aRolloutCanAskForTheStandbysWithoutTheToken() {
    await()
        .atMost(RunningService.PATIENCE)
        .until(
            () -> second.send(second.request("/health/ready?standbys=true")).statusCode() == 200);
    assertThat(second.send(second.request("/health/ready?standbys=soon")).statusCode())
        .isEqualTo(400);
  }
}
