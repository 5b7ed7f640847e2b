package org.taxamix.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taxamix.app.Run;
import org.taxamix.app.RunningService;
import org.taxamix.app.Simulated;
import org.taxamix.app.TopicReader;
import org.taxamix.app.config.Settings;
import org.taxamix.app.json.Json;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.DriftReport;
import org.taxamix.serde.TaxamixSerdes;

/** The service on its own real broker. Each test has a cohort of its own. */
class ServiceIT {
  @TempDir static Path folder;

  private static RunningService service;

  @BeforeAll
  static void start() throws InterruptedException {
    service =
        new RunningService(
            folder.resolve("data"),
            Map.of(
                "fit.clusters",
                "1-3",
                "refit.every-samples",
                "200",
                "limits.upload-megabytes",
                "1",
                "limits.subscribers",
                "1",
                "cohort.broken.fit.reference",
                "Nothing"));
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  private static Run command(String cohort, Object... words) {
    return Run.ok(
        Stream.concat(Arrays.stream(words), Stream.of("--cohort", cohort, "--url", service.url()))
            .toArray());
  }

  private static Run send(String cohort, String prefix, int count, double firstShare)
      throws IOException {
    return command(
        cohort,
        "send",
        Files.writeString(
            folder.resolve(prefix + ".tsv"), Simulated.tsv(prefix, count, firstShare)));
  }

  private static void importModel(String cohort) throws IOException {
    command(
        cohort,
        "models",
        "import",
        Files.writeString(folder.resolve("model.json"), Simulated.model()));
  }

  private static <T> List<T> read(String topic, String cohort, Serde<T> serde) {
    return TopicReader.read(service.service().bootstrapServers(), topic, serde.deserializer())
        .stream()
        .filter(record -> record.key().startsWith(cohort))
        .map(ConsumerRecord::value)
        .toList();
  }

  @Test
  void everythingSurvivesARestart() throws Exception {
    Run first = send("life", "a", 600, 0.6);
    assertThat(first.column("sample_id")).hasSize(600).startsWith("a1", "a2").endsWith("a600");
    service.awaitStatus(
        "life",
        status ->
            status.path("latestVersion").asInt() == 2 && status.path("driftPending").asInt() == 0);
    command("life", "models", "pin", 1);
    send("life", "b", 150, 0.2);
    JsonNode before =
        service.awaitStatus(
            "life",
            status ->
                status.path("driftStatus").asText().equals("drift")
                    && status.path("driftPending").asInt() == 50
                    && status.path("assignments").asInt() == 750);

    service.restart();
    assertThat(service.json("/life")).isEqualTo(before);
    assertThat(send("life", "a", 600, 0.6).out()).isEqualTo(first.out());
    assertThat(send("life", "c", 40, 0.2).column("model_version")).containsOnly("1");
    assertThat(read("taxamix.models", "life", TaxamixSerdes.models())).hasSize(2);
    command("life", "models", "baseline");
    importModel("life");
    assertThat(send("life", "d", 5, 0.2).column("model_version")).containsOnly("3");

    service.restart();
    assertThat(command("life", "models", "list").column("state")).containsExactly("", "", "pinned");
    send("life", "e", 95, 0.2);
    service.awaitStatus(
        "life",
        status ->
            status.path("driftStatus").asText().equals("stable")
                && status.path("latestVersion").asInt() == 4);
    assertThat(command("life", "models", "unpin").out()).contains("Version 4 is active.");
    assertThat(
            RunningService.parse(command("life", "models", "export", "--version", 2).out())
                .at("/lineage/predecessor")
                .asInt())
        .isEqualTo(1);
    assertThat(read("taxamix.assignments", "life", TaxamixSerdes.assignments()))
        .hasSize(890)
        .extracting(Assignment::getSampleId)
        .doesNotHaveDuplicates();
    assertThat(read("taxamix.drift", "life", TaxamixSerdes.drift()))
        .extracting(DriftReport::getFirstSampleId)
        .containsExactly("a201", "a301", "a401", "a501", "b1", "d1");
  }

  @Test
  void anyProducerCanSendJsonUnderAnyKeyAndGarbageIsRejected() throws IOException {
    importModel("plain");
    try (KafkaProducer<String, String> producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", service.service().bootstrapServers()),
            new StringSerializer(),
            new StringSerializer())) {
      producer.send(new ProducerRecord<>("taxamix.samples", "plain", "garbage"));
      for (int partition = 0; partition < 2; partition++) {
        producer.send(
            new ProducerRecord<>(
                "taxamix.samples",
                partition,
                0L,
                null,
                "{\"sampleId\":\"twice\",\"cohort\":\"plain\",\"counts\":{\"t1\":900,\"t2\":40}}"));
      }
    }
    await()
        .atMost(RunningService.PATIENCE)
        .until(
            () ->
                service
                        .service()
                        .backend()
                        .scrape()
                        .get()
                        .lines()
                        .noneMatch("taxamix_samples_retried_total 0.0"::equals)
                    && service.get("/plain/assignments/twice").statusCode() == 200);
    await()
        .atMost(RunningService.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(read("taxamix.rejected", "plain", Serdes.String()))
                    .containsExactly("garbage"));
    assertThat(read("taxamix.assignments", "plain", TaxamixSerdes.assignments())).hasSize(1);
  }

  @Test
  void sendSaysWhenSamplesWaitOrTheFirstFitFails() throws IOException {
    Run few = send("young", "y", 10, 0.6);
    assertThat(few.err()).contains("needs 40 more samples");
    assertThat(few.column("sample_id")).isEmpty();
    Run failed =
        Run.of(
            "send",
            Files.writeString(folder.resolve("x.tsv"), Simulated.tsv("x", 60, 0.6)),
            "--cohort",
            "broken",
            "--url",
            service.url());
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.err()).contains("'Nothing' has no reads");
  }

  @Test
  void awkwardNamesPassThroughPathsAndMetrics() throws IOException {
    String name = "a/b <i>\"%2F+é\\";
    String encoded = URLEncoder.encode(name, UTF_8).replace("+", "%20");
    importModel(name);
    JsonNode receipt =
        RunningService.parse(
            service
                .post(
                    "/" + encoded + "/samples?wait=30s",
                    Json.text(
                        Map.of("sampleId", name, "subjectId", name, "counts", Simulated.FIRST)))
                .body());
    assertThat(receipt.at("/assignments/0/cohort").asText()).isEqualTo(name);
    assertThat(service.json("/" + encoded + "/assignments/" + encoded).get("sampleId").asText())
        .isEqualTo(name);
    assertThat(service.json("/" + encoded + "/subjects/" + encoded).get("path")).hasSize(1);
    assertThat(service.send(service.request("/metrics")).body())
        .contains("taxamix_model_version{cohort=\"a/b <i>\\\"%2F+é\\\\\"} 1.0");
  }

  @Test
  void assignmentsArePagedFilteredAndSummarisedByRun() throws IOException {
    importModel("paged");
    String lines =
        Simulated.samples("paged", "p", 40, 0.6).stream()
            .map(
                sample -> {
                  boolean tainted = Integer.parseInt(sample.getSampleId().substring(1)) > 30;
                  sample.getCounts().put("Ralstonia", tainted ? 50_000L : 0);
                  return Json.text(
                      Map.of(
                          "sampleId",
                          sample.getSampleId(),
                          "counts",
                          sample.getCounts(),
                          "runId",
                          tainted ? "bad" : "good"));
                })
            .collect(Collectors.joining("\n"));
    assertThat(service.post("/paged/samples?wait=30s", lines).statusCode()).isEqualTo(202);
    List<String> ids = new ArrayList<>();
    String cursor = "";
    do {
      JsonNode page = service.json("/paged/assignments?order=oldest&limit=7&cursor=" + cursor);
      ids.addAll(page.get("assignments").findValuesAsText("sampleId"));
      cursor = page.path("next").asText();
    } while (!cursor.isEmpty());
    assertThat(ids).isEqualTo(IntStream.rangeClosed(1, 40).mapToObj(i -> "p" + i).toList());
    assertThat(service.json("/paged/assignments?status=unmatched&q=P3").get("assignments"))
        .hasSize(9);
    assertThat(service.json("/paged/runs").findValuesAsText("standsOut"))
        .containsExactly("false", "true");
    assertThat(
            RunningService.parse(
                    service.post("/paged/score", Simulated.tsv("unstored", 3, 0.6)).body())
                .get("assignments"))
        .hasSize(3);
    assertThat(service.json("/paged").get("assignments").asInt()).isEqualTo(40);
  }

  @Test
  void errorsAreProblemDocuments() {
    Map<HttpResponse<String>, Integer> answers =
        Map.of(
            service.get("/nobody/models"),
            404,
            service.get("/a/b/c/d"),
            404,
            service.post("/bad/samples", "sample_id\tt1\tt2\ns\t-4\t1\n"),
            400,
            service.post("/bad/models", "{"),
            400,
            service.post("/bad/samples?wait=soon", "{}"),
            400,
            service.post("", ""),
            405,
            service.send(
                service.request("/api/v1/cohorts").header("Origin", "http://evil.example")),
            403,
            service.send(service.request("/metrics").header("Sec-Fetch-Site", "cross-site")),
            403);
    answers.forEach(
        (answer, status) -> {
          assertThat(answer.headers().firstValue("Content-Type"))
              .contains("application/problem+json");
          assertThat(
                  List.of(
                      answer.statusCode(),
                      RunningService.parse(answer.body()).get("status").asInt()))
              .as(answer.body())
              .containsOnly(status);
        });
  }

  @ParameterizedTest
  @CsvSource({
    "GET /api/v1/cohorts,localhost,0,200",
    "GET /api/v1/cohorts,rebound.example,0,403",
    "POST /api/v1/cohorts/big/samples,localhost,2000000,413"
  })
  void theHostAndLengthAreCheckedBeforeAnyBodyIsRead(
      String request, String host, int length, int status) throws IOException {
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(service.url()).getPort())) {
      socket
          .getOutputStream()
          .write(
              (request
                      + " HTTP/1.1\r\nHost: "
                      + host
                      + "\r\nContent-Length: "
                      + length
                      + "\r\n\r\n"
                      + (length > 0 ? "x" : ""))
                  .getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
          .isEqualTo("HTTP/1.1 " + status);
    }
  }

  @Test
  @Timeout(60)
  void eventsReachABoundedNumberOfListeners() throws Exception {
    importModel("live");
    try (Stream<String> lines =
        HttpClient.newHttpClient()
            .send(
                service.request("/api/v1/cohorts/live/events?types=assignment").build(),
                HttpResponse.BodyHandlers.ofLines())
            .body()) {
      HttpResponse<String> second = service.get("/live/events");
      assertThat(
              List.of(second.statusCode(), second.headers().firstValue("Retry-After").orElse("")))
          .containsExactly(503, "2");
      send("live", "event", 1, 0.6);
      assertThat(lines.filter(line -> line.startsWith("data:")).findFirst().orElseThrow())
          .contains("\"sampleId\":\"event1\"");
    }
  }

  @Test
  void theOpenApiDocumentHasEveryRouteAndField() throws IOException {
    JsonNode document = RunningService.parse(service.send(service.request("/openapi.json")).body());
    assertThat(
            document
                .get("paths")
                .propertyStream()
                .flatMap(
                    path ->
                        path.getValue()
                            .propertyStream()
                            .map(
                                method ->
                                    method.getKey().toUpperCase(Locale.ROOT)
                                        + " "
                                        + path.getKey())))
        .containsExactlyInAnyOrderElementsOf(
            service.service().routes().stream()
                .filter(route -> !route.matches("GET /(assets.*|favicon.*)?"))
                .toList());
    importModel("spec");
    Map<String, JsonNode> examples =
        Map.of(
            "Receipt",
            RunningService.parse(
                service.post("/spec/samples?wait=30s", Simulated.tsv("s", 1, 0.6)).body()),
            "Assignment",
            service.json("/spec/assignments/s1"),
            "Cohort",
            service.json("/spec"),
            "ModelVersion",
            service.json("/spec/models").at("/models/0"));
    examples.forEach(
        (schema, example) ->
            assertThat(example.propertyStream().map(Map.Entry::getKey))
                .containsExactlyInAnyOrderElementsOf(
                    document
                        .at("/components/schemas/" + schema + "/properties")
                        .propertyStream()
                        .map(Map.Entry::getKey)
                        .toList()));
  }

  @Test
  void theDashboardAndAlertsUseMetricsThatExist() throws IOException {
    send("metered", "m", 200, 0.6);
    service.awaitStatus("metered", status -> status.path("baselineVersion").asInt() == 1);
    send("metered", "n", 100, 0.6);
    service.awaitStatus("metered", status -> status.path("driftStatus").isTextual());
    Path deploy = Path.of(System.getProperty("taxamix.root"), "deploy");
    String uses =
        Files.readString(deploy.resolve("grafana/dashboards/taxamix.json"))
            + Files.readString(deploy.resolve("prometheus/alerts.yml"));
    List<String> names =
        Pattern.compile("\\b(taxamix|jvm|kafka|process)_\\w+")
            .matcher(uses)
            .results()
            .map(match -> match.group())
            .distinct()
            .toList();
    assertThat(names).hasSizeGreaterThan(12);
    // Kafka's own meters are bound within a minute of their first use.
    await()
        .atMost(RunningService.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(
                        service
                            .send(service.request("/metrics"))
                            .body()
                            .lines()
                            .map(line -> line.split("[{ ]")[0]))
                    .containsAll(names));
  }

  @Test
  void aSecondProcessOnTheSameFolderOrPortGetsAClearMessage() {
    String port = Integer.toString(URI.create(service.url()).getPort());
    assertThatThrownBy(
            () -> new Service(new Settings(Map.of("data.dir", folder.resolve("data").toString()))))
        .hasMessageContaining("Another taxamix is using the data directory");
    assertThatThrownBy(
            () ->
                new Service(
                    new Settings(
                        Map.of("data.dir", folder.resolve("other").toString(), "http.port", port))))
        .hasMessageContaining("choose another with --port");
    assertThatThrownBy(
            () ->
                new Service(
                    new Settings(
                        Map.of(
                            "data.dir",
                            folder.resolve("other").toString(),
                            "http.port",
                            "0",
                            "broker.port",
                            port))))
        .hasMessageContaining("--kafka-port");
  }
}
