package org.taxamix.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.micrometer.core.instrument.Counter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taxamix.app.RunningService;
import org.taxamix.app.Simulated;
import org.taxamix.app.json.Json;

/** The HTTP API of a real service. Each test has a cohort of its own. */
class HttpApiIT {
  @TempDir static Path folder;

  private static RunningService service;

  @BeforeAll
  static void start() throws InterruptedException {
    service =
        new RunningService(
            folder.resolve("data"),
            Map.of("limits.upload-megabytes", "1", "limits.subscribers", "1"));
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @Test
  void awkwardNamesPassThroughPathsAndMetrics() throws IOException {
    String name = "a/b <i>\"%2F+é\\";
    String encoded = URLEncoder.encode(name, UTF_8).replace("+", "%20");
    service.importModel(name);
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
    service.importModel("paged");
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
    service.importModel("live");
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
      service.sendSimulated("live", "event", 1, 0.6);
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
    service.importModel("spec");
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
  void aTableThatCurlJoinedIntoOneLineIsToldSo() {
    HttpRequest.Builder request =
        service
            .request("/api/v1/cohorts/joined/samples")
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString("sample_id\tt1\tt2s1\t5\t9"));
    assertThat(service.send(request).body()).contains("--data-binary");
  }

  @Test
  void aSampleThatAnUploadRefusesIsCountedAsRejected() {
    Counter rejected =
        service
            .service()
            .backend()
            .metrics()
            .registry()
            .counter("taxamix.rejected", "cause", "invalid");
    double before = rejected.count();
    service.post("/counted/samples", "{\"sampleId\": \"empty\", \"counts\": {\"t1\": 0}}");
    assertThat(rejected.count()).isEqualTo(before + 1);
  }

  /** A sample, filled with spaces so that the whole body has this size. */
  private static HttpResponse<String> upload(String disposition, int size, boolean chunked) {
    String start =
        disposition == null
            ? ""
            : "--b\r\nContent-Disposition: form-data; " + disposition + "\r\n\r\n";
    String end = disposition == null ? "" : "\r\n--b--\r\n";
    String table = start + Json.text(Map.of("sampleId", "s", "counts", Simulated.FIRST));
    byte[] body = (table + " ".repeat(size - table.length() - end.length()) + end).getBytes(UTF_8);
    return service.send(
        service
            .request("/api/v1/cohorts/sized/preview")
            .header(
                "Content-Type",
                disposition == null ? "text/plain" : "multipart/form-data; boundary=b")
            .POST(
                chunked
                    ? HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body))
                    : HttpRequest.BodyPublishers.ofByteArray(body)));
  }

  @ParameterizedTest
  @CsvSource({
    ",false",
    ",true",
    "name=table; filename=t.tsv,false",
    "name=table; filename=t.tsv,true",
    "name=table,false",
    "name=table,true"
  })
  void oneLimitHoldsForAFileAndForAForm(String disposition, boolean chunked) {
    HttpResponse<String> atTheLimit = upload(disposition, 1 << 20, chunked);
    assertThat(atTheLimit.statusCode()).as(atTheLimit.body()).isEqualTo(200);
    HttpResponse<String> over = upload(disposition, (1 << 20) + 1, chunked);
    assertThat(over.statusCode()).as(over.body()).isEqualTo(413);
    assertThat(over.body()).contains("over 1 MiB");
  }

  @ParameterizedTest
  @CsvSource({
    "multipart/form-data; boundary=b",
    "multipart/form-data",
    "multipart/mixed; boundary=b"
  })
  void aBrokenFormIsNotBlamedOnItsSize(String type) {
    HttpResponse<String> answer =
        service.send(
            service
                .request("/api/v1/cohorts/sized/preview")
                .header("Content-Type", type)
                .POST(HttpRequest.BodyPublishers.ofString("--b\r\nno end")));
    assertThat(answer.statusCode()).isEqualTo(400);
    assertThat(answer.body()).contains("multipart/form-data", "curl -F").doesNotContain("MiB");
  }
}
