package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Producers;
import org.taxamix.app.Run;
import org.taxamix.app.RunningService;
import org.taxamix.app.Simulated;

/** What guards deletion, the read token, uploads with a sheet, and names. */
class RecordRoutesIT {
  @TempDir static Path folder;
  private static RunningService service;

  @BeforeAll
  static void start() throws InterruptedException {
    service =
        new RunningService(
            folder.resolve("data"), Map.of("http.token", "owner", "http.read-token", "reader"));
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  private static HttpResponse<String> ask(String token, String method, String path, String body) {
    return service.send(
        service
            .request("/api/v1/cohorts" + path)
            .header("Authorization", "Bearer " + token)
            .header(
                "Content-Type",
                body.startsWith("--part") ? "multipart/form-data; boundary=part" : "text/plain")
            .method(method, HttpRequest.BodyPublishers.ofString(body)));
  }

  private static JsonNode get(String path) {
    return RunningService.parse(ask("reader", "GET", path, "").body());
  }

  private static void fill(String cohort) {
    ask("owner", "POST", "/" + cohort + "/models", Simulated.model());
    ask("owner", "POST", "/" + cohort + "/samples?wait=30s", Simulated.tsv("s", 10, 0.5));
  }

  private static KafkaProducer<String, String> producer() {
    return Producers.plain(service.service().bootstrapServers());
  }

  private static Run answering(String input, Object... words) {
    return Run.typing(
        input,
        () ->
            Run.of(
                Stream.concat(
                        Arrays.stream(words), Stream.of("--url", service.url(), "--token", "owner"))
                    .toArray()));
  }

  @Test
  void noSlipDeletesAnything() {
    fill("safe");
    for (String path :
        List.of("/safe?dryrun=true", "/safe?dryRun=1", "/safe/", "/safe/samples/s1?dryRun")) {
      assertThat(ask("owner", "DELETE", path, "").statusCode()).as(path).isEqualTo(400);
    }
    for (String path : List.of("/saef", "/safe/samples/s", "/safe/subjects/s1", "/safe/runs/s1")) {
      assertThat(ask("owner", "DELETE", path, "").statusCode()).as(path).isEqualTo(404);
    }
    assertThat(ask("owner", "DELETE", "/safe?dryRun=true", "").body()).contains("10 samples");
    assertThat(
            List.of(
                answering("", "delete", "--cohort", "safe", "--all"),
                answering("n\n", "delete", "--cohort", "safe", "--all", "--purge"),
                answering("", "delete", "--cohort", "safe", "--yes"),
                answering("", "delete", "--all", "--yes"),
                answering("", "delete", "--cohort", "safe", "--sample", "..", "--yes"),
                answering("", "delete", "--cohort", "safe", "--sample", "", "--yes"),
                answering("", "delete", "--cohort", "safe", "--sample", "s1", "--all", "--yes")))
        .allMatch(run -> run.status() == 2);
    assertThat(get("/safe").get("assignments").asInt()).isEqualTo(10);
    assertThat(answering("yes\n", "delete", "--cohort", "safe", "--sample", "s1").out())
        .contains("Deleted sample 's1'");
    assertThat(get("/safe").get("assignments").asInt()).isEqualTo(9);
  }

  @Test
  void copiesSentBeforeADeletionDoNotBringTheSampleBack() {
    fill("resent");
    ProducerRecord<String, String> copy =
        new ProducerRecord<>(
            "taxamix.samples",
            "resent/s1",
            "{\"sampleId\": \"s1\", \"cohort\": \"resent\", \"counts\": {\"t1\": 90, \"t2\": 70}}");
    try (KafkaProducer<String, String> producer = producer()) {
      for (int sent = 0; sent < 100_000; sent++) {
        producer.send(copy);
      }
    }

    assertThat(ask("owner", "DELETE", "/resent/samples/s1", "").statusCode()).isEqualTo(200);

    // New samples reach every partition, behind the copies.
    ask("owner", "POST", "/resent/samples?wait=30s", Simulated.tsv("later", 40, 0.5));
    assertThat(ask("reader", "GET", "/resent/export/counts", "").body())
        .contains("\ns2\t")
        .doesNotContain("\ns1\t");
  }

  @Test
  void theReadTokenLooksExportsAndScoresOnly() {
    fill("shown");
    assertThat(get("").get("readOnly").asBoolean()).isTrue();
    assertThat(ask("reader", "GET", "/shown/export/counts", "").body()).hasLineCount(11);
    assertThat(ask("reader", "POST", "/shown/score", Simulated.tsv("n", 2, 0.5)).statusCode())
        .isEqualTo(200);
    assertThat(
            service.service().routes().stream()
                .filter(route -> !route.matches("GET .*|.*/(score|lookup|identify)"))
                .map(
                    route ->
                        route
                            .replace("/api/v1/cohorts/{cohort}", "/shown")
                            .replaceAll("\\{\\w+}", "1")
                            .split(" ", -1))
                .map(route -> ask("reader", route[0], route[1], "").statusCode()))
        .hasSizeGreaterThan(10)
        .containsOnly(403);
    assertThat(ask("reader", "DELETE", "/shown/samples/score", "").statusCode()).isEqualTo(403);
  }

  @Test
  void anUploadTakesASampleSheet() {
    fill("sheet");
    String part =
        "--part\r\nContent-Disposition: form-data; name=\"%s\"; filename=\"a.tsv\"\r\n\r\n%s\r\n";
    String table = part.formatted("table", Simulated.tsv("s", 10, 0.5));
    JsonNode receipt =
        RunningService.parse(
            ask(
                    "owner",
                    "POST",
                    "/sheet/samples",
                    table
                        + part.formatted("metadata", "id\tdiet\ns1\t=vegan\ns2\t=vegan\n")
                        + "--part--\r\n")
                .body());
    assertThat(List.of(receipt.path("updated").asInt(), receipt.path("unchanged").asInt()))
        .containsExactly(2, 8);
    assertThat(get("/sheet/assignments?view=current&q=VEGAN&limit=1").get("total").asInt())
        .isEqualTo(2);
    assertThat(ask("reader", "GET", "/sheet/export/metadata", "").body()).contains("\t'=vegan\n");
    assertThat(ask("owner", "POST", "/sheet/samples", table + table + "--part--\r\n").body())
        .contains("Send one table");
    assertThat(ask("owner", "POST", "/sheet/samples", table).statusCode()).isEqualTo(400);
  }

  @Test
  void aNameShowsEverywhereAndStaysText() {
    fill("named");
    String name = "=<b>mine</b>";
    assertThat(answering("", "models", "name", "1", name, "--cohort", "named").status()).isZero();
    assertThat(answering("", "models", "name", "2", name, "--cohort", "named").err())
        .contains("already named");
    assertThat(answering("", "models", "name", "9", "x", "--cohort", "named").err())
        .contains("Its ids are 1, 2");
    assertThat(get("/named/models/active").at("/clusters/0/name").asText()).isEqualTo(name);
    assertThat(get("/named/history").at("/history/0/detail").asText()).contains(name);
    assertThat(answering("", "export", "assignments", "--cohort", "named").column("cluster_name"))
        .contains("'" + name);
    assertThat(
            answering(
                    "", "export", "assignments", "--cohort", "named", "--output-format", "multiqc")
                .out())
        .contains("&lt;b&gt;")
        .doesNotContain("<b>");
  }

  @Test
  void rejectionsOfTheTopicAreListed() throws Exception {
    fill("strict");
    try (KafkaProducer<String, String> producer = producer()) {
      producer
          .send(
              new ProducerRecord<>(
                  "taxamix.samples",
                  "{\"sampleId\": \"bad\", \"cohort\": \"strict\", \"counts\": {\"t1\": -1}}"))
          .get();
    }
    await()
        .atMost(RunningService.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(get("/strict/rejected").at("/rejected/0/sampleId").asText())
                    .isEqualTo("bad"));
    assertThat(get("/other/rejected").get("rejected")).isEmpty();
  }
}
