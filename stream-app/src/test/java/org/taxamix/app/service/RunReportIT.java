package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Producers;
import org.taxamix.app.Run;
import org.taxamix.app.RunningService;
import org.taxamix.app.TopicReader;
import org.taxamix.app.json.Json;
import org.taxamix.avro.RunReport;
import org.taxamix.avro.SampleCheck;
import org.taxamix.serde.TaxamixSerdes;

class RunReportIT {
  @TempDir static Path folder;
  private static Receiver receiver;
  private static RunningService service;

  @BeforeAll
  static void start() throws Exception {
    receiver = new Receiver();
    service =
        new RunningService(
            folder.resolve("data"),
            Map.of(
                "notify.url",
                receiver.url(),
                "run.quiet",
                "1h",
                "cohort.produced.run.quiet",
                "2s"));
  }

  @AfterAll
  static void stop() {
    service.close();
    receiver.close();
  }

  /** Twelve samples, of which the first few hold this reagent genus, and one without reads. */
  private static Path table(String run, int contaminated, String genus) throws IOException {
    StringBuilder table =
        new StringBuilder("sample_id\tLactobacillus\tGardnerella\t" + genus + "\n");
    for (int i = 0; i < 12; i++) {
      table.append(
          "%s-%d\t%d\t%d\t%d\n".formatted(run, i, 5000 + i, 10 + i, i < contaminated ? 2200 : 0));
    }
    return Files.writeString(folder.resolve(run + ".tsv"), table + run + "-empty\t0\t0\t0\n");
  }

  private static List<ConsumerRecord<String, RunReport>> records(String key) {
    return TopicReader.read(
            service.service().bootstrapServers(),
            "taxamix.runs",
            TaxamixSerdes.runs().deserializer())
        .stream()
        .filter(record -> record.key().equals(key))
        .toList();
  }

  private static void awaitLatest(String key, Predicate<RunReport> condition) {
    await()
        .atMost(RunningService.PATIENCE)
        .until(
            () -> records(key),
            all -> !all.isEmpty() && condition.test(all.get(all.size() - 1).value()));
  }

  @Test
  void aReportFollowsItsRunThroughUpdatesARestartAndAPurge() throws Exception {
    service.command("lab", "models", "import", "body-sites");
    service.command(
        "lab", "send", table("good", 0, "Ralstonia"), "--run", "good", "--fail-on", "warn");
    Path bad = table("bad", 6, "Ralstonia");
    Run sent =
        service.attempt("lab", "send", bad, "--run", "bad", "--fail-on", "fail", "--explain");
    assertThat(sent.status()).as(sent.err()).isEqualTo(3);
    Run offline = Run.ok("qc", "--model", "body-sites", bad, "--run", "bad");
    assertThat(service.command("lab", "qc", "--run", "bad").out().lines())
        .containsExactlyInAnyOrderElementsOf(offline.out().lines().toList());
    assertThat(sent.column("reason"))
        .isEqualTo(offline.column("reason").subList(0, 12))
        .isEqualTo(
            service
                .command("lab", "export", "assignments", "--explain")
                .column("reason")
                .subList(12, 24));
    assertThat(records("lab/bad")).hasSize(1);
    await().atMost(RunningService.PATIENCE).until(() -> receiver.events().contains("run-failed"));

    service.command(
        "lab",
        "send",
        "--metadata",
        Files.writeString(folder.resolve("sheet.csv"), "sample_id,role\nbad-0,excluded\n"));
    // Stopped before the report can follow.
    service.restart();
    awaitLatest("lab/bad", report -> report.getFlagged().size() == 6);

    service.command("lab", "delete", "--sample", "bad-1", "--purge", "--yes");
    assertThat(records("lab/bad"))
        .isNotEmpty()
        .allSatisfy(
            record ->
                assertThat(record.value().getFlagged())
                    .extracting(SampleCheck::getSampleId)
                    .doesNotContain("bad-1")
                    .contains("bad-empty"));
    assertThat(records("lab/good"))
        .singleElement()
        .matches(record -> record.value().getVerdict().equals("pass"));
    assertThat(receiver.accepted)
        .filteredOn(body -> body.path("event").asText().equals("run-failed"))
        .singleElement()
        .matches(
            body -> body.path("run").asText().equals("bad") && !body.toString().contains("bad-"));

    service.command("lab", "delete", "--run", "bad", "--yes");
    assertThat(service.get("/lab/runs/bad").statusCode()).isEqualTo(404);
    awaitLatest("lab/bad", Objects::isNull);
  }

  @Test
  void aProducersRunIsReportedOnceItIsQuiet() throws Exception {
    try (KafkaProducer<String, String> producer =
        Producers.plain(service.service().bootstrapServers())) {
      for (String cohort : List.of("patient", "produced")) {
        service.command(cohort, "models", "import", "body-sites");
        producer
            .send(
                new ProducerRecord<>(
                    "taxamix.samples",
                    Json.text(
                        Map.of(
                            "cohort",
                            cohort,
                            "sampleId",
                            "k",
                            "runId",
                            "K",
                            "counts",
                            Map.of("Lactobacillus", 900)))))
            .get();
      }
    }
    awaitLatest("produced/K", report -> report.getSamples() == 1);
    assertThat(service.get("/patient/runs/K").body()).contains("no report yet");
  }

  @Test
  void samplesWithoutARunCannotBeJudged() throws IOException {
    Run run = service.attempt("nameless", "send", table("n", 0, "Ralstonia"), "--fail-on", "fail");
    assertThat(run.err()).contains("Give --run. Nothing was stored.");
    assertThat(service.get("/nameless").statusCode()).isEqualTo(404);
  }
}
