package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Run;
import org.taxamix.app.RunningService;
import org.taxamix.app.Simulated;
import org.taxamix.app.TopicReader;
import org.taxamix.app.settings.Settings;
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
                "cohort.broken.fit.reference",
                "Nothing"));
  }

  @AfterAll
  static void stop() {
    service.close();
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
    Run first = service.sendSimulated("life", "a", 600, 0.6);
    assertThat(first.column("sample_id")).hasSize(600).startsWith("a1", "a2").endsWith("a600");
    service.awaitStatus(
        "life",
        status ->
            status.path("latestVersion").asInt() == 2 && status.path("driftPending").asInt() == 0);
    service.command("life", "models", "pin", 1);
    service.sendSimulated("life", "b", 150, 0.2);
    JsonNode before =
        service.awaitStatus(
            "life",
            status ->
                status.path("driftStatus").asText().equals("drift")
                    && status.path("driftPending").asInt() == 50
                    && status.path("assignments").asInt() == 750);

    service.restart();
    assertThat(service.json("/life")).isEqualTo(before);
    assertThat(service.sendSimulated("life", "a", 600, 0.6).out()).isEqualTo(first.out());
    assertThat(service.sendSimulated("life", "c", 40, 0.2).column("model_version"))
        .containsOnly("1");
    assertThat(read("taxamix.models", "life", TaxamixSerdes.models())).hasSize(2);
    service.command("life", "models", "baseline");
    service.importModel("life");
    assertThat(service.sendSimulated("life", "d", 5, 0.2).column("model_version"))
        .containsOnly("3");

    service.restart();
    assertThat(service.command("life", "models", "list").column("state"))
        .containsExactly("", "", "pinned");
    service.sendSimulated("life", "e", 95, 0.2);
    service.awaitStatus(
        "life",
        status ->
            status.path("driftStatus").asText().equals("stable")
                && status.path("latestVersion").asInt() == 4);
    assertThat(service.command("life", "models", "unpin").out()).contains("Version 4 is active.");
    assertThat(
            RunningService.parse(service.command("life", "models", "export", "--version", 2).out())
                .at("/lineage/predecessor")
                .asInt())
        .isEqualTo(1);
    assertThat(read("taxamix.assignments", "life", TaxamixSerdes.assignments()))
        .hasSize(890)
        .extracting(Assignment::getSampleId)
        .doesNotHaveDuplicates();
    assertThat(read("taxamix.drift", "life", TaxamixSerdes.drift()))
        .extracting(DriftReport::getFirstSampleId)
        .containsExactly("b1", "d1");
  }

  @Test
  void anyProducerCanSendJsonUnderAnyKeyAndGarbageIsRejected() throws IOException {
    service.importModel("plain");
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
    Run few = service.sendSimulated("young", "y", 10, 0.6);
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
  void theDashboardAndAlertsUseMetricsThatExist() throws IOException {
    service.sendSimulated("metered", "m", 200, 0.6);
    service.awaitStatus("metered", status -> status.path("baselineVersion").asInt() == 1);
    service.sendSimulated("metered", "n", 100, 0.6);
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
