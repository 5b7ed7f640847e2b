package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Producers;
import org.taxamix.app.RunningService;
import org.taxamix.app.Simulated;
import org.taxamix.app.service.kafka.EmbeddedBroker;

/** What is deleted stays deleted, however it was produced and whatever else goes on. */
class DeletionIT {
  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static RunningService service;

  @BeforeAll
  static void start() throws InterruptedException {
    broker = new EmbeddedBroker(folder.resolve("broker"), 0, Map.of());
    service =
        new RunningService(
            folder.resolve("data"),
            Map.of(
                "kafka.bootstrap.servers",
                broker.address(),
                "topics.partitions",
                "4",
                "refit.min-samples",
                "20000"));
  }

  @AfterAll
  static void stop() {
    service.close();
    broker.close();
  }

  private static String servers() {
    return broker.address();
  }

  private static JsonNode deleted(String path) {
    HttpResponse<String> answer = service.delete(path);
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return RunningService.parse(answer.body());
  }

  /** New samples reach every partition, behind all that came before. */
  private static void flush() {
    service.post("/flush/models", Simulated.model());
    assertThat(
            service
                .post(
                    "/flush/samples?wait=30s", Simulated.tsv(UUID.randomUUID().toString(), 60, 0.5))
                .body())
        .contains("\"pending\":[]");
    service.delete("/flush/samples/none?dryRun=true");
  }

  @Test
  void recordsWithoutKeysThatWereProducedJustBeforeGoToo() throws IOException {
    service.importModel("keyless");
    try (KafkaProducer<String, String> producer = Producers.plain(servers())) {
      for (int round = 0; round < 3; round++) {
        for (int i = 0; i < 600; i++) {
          producer.send(
              Producers.keyless("keyless", round + "-" + i, i < 570 ? "other" : "P" + round));
        }
        producer.flush();

        assertThat(deleted("/keyless/subjects/P" + round).get("samples").asInt()).isEqualTo(30);
      }
    }

    flush();
    assertThat(service.command("keyless", "export", "metadata").column("subject_id"))
        .hasSize(3 * 570)
        .containsOnly("other");
  }

  @Test
  void aTransactionThatCommitsAfterwardsBringsNothingBack() throws IOException {
    service.importModel("open");
    service.post(
        "/open/samples?wait=30s",
        "[" + Producers.json("open", "s1", "P") + "," + Producers.json("open", "s2", "P") + "]");
    try (KafkaProducer<String, String> producer = Producers.inTransaction(servers())) {
      producer.send(Producers.keyed("open", "s1", "P"));
      producer.send(Producers.keyless("open", "s2", null));
      producer.send(Producers.keyless("open", "s3", "P"));
      producer.send(Producers.keyless("open", "other", "Q"));
      producer.flush();

      assertThat(deleted("/open/subjects/P").get("done").asBoolean()).isTrue();
      producer.send(Producers.keyed("open", "later", "P"));
      producer.commitTransaction();
    }

    flush();
    assertThat(service.ids("open")).containsExactlyInAnyOrder("other", "later");
  }

  @Test
  void aCohortsFirstUploadCanBeDeletedAtOnce() {
    for (int i = 0; i < 6; i++) {
      service.post("/young" + i + "/samples?wait=0", Simulated.tsv("s", 3, 0.5));

      assertThat(deleted("/young" + i + (i % 2 == 0 ? "/samples/s1" : "")).get("samples").asInt())
          .isEqualTo(i % 2 == 0 ? 1 : 3);
    }
    assertThat(service.get("/young1").statusCode()).isEqualTo(404);
  }

  @Test
  void anAbortedTransactionAndARestartHoldNoDeletionUp() throws Exception {
    service.post("/aborted/samples", Simulated.tsv("s", 3, 0.5));
    flush();
    try (KafkaProducer<String, String> producer = Producers.inTransaction(servers())) {
      IntStream.range(0, 40).forEach(i -> producer.send(Producers.keyed("aborted", "s" + i, "P")));
      producer.flush();
      // A running service would commit past the markers.
      service.service().close();
      producer.abortTransaction();
    }
    service.restart();

    JsonNode answer = deleted("/aborted/samples/s1");

    assertThat(answer.path("unreadNote").isTextual()).isFalse();
    assertThat(service.ids("aborted")).containsExactly("s2", "s3");
  }

  @Test
  void aWholeCohortGoesWhileUploadsGoOn() throws Exception {
    service.importModel("busy");
    service.post("/busy/samples?wait=30s", Simulated.tsv("old", 300, 0.5));
    AtomicBoolean going = new AtomicBoolean(true);
    AtomicInteger rounds = new AtomicInteger();
    Thread uploads =
        new Thread(
            () -> {
              while (going.get() && rounds.get() < 3000) {
                service.post(
                    "/busy/samples?wait=0", Simulated.tsv("r" + rounds.get() + "-", 5, 0.5));
                rounds.incrementAndGet();
              }
            });
    uploads.start();
    int before;
    int after;
    try {
      before = await().until(rounds::get, done -> done >= 20);
      deleted("/busy");
      after = rounds.get() + 1;
      await().until(() -> rounds.get() > after + 3);
    } finally {
      going.set(false);
      uploads.join();
    }

    flush();
    List<String> left = service.ids("busy");
    assertThat(left)
        .noneMatch(
            id ->
                id.startsWith("old") || Integer.parseInt(id.substring(1, id.indexOf('-'))) < before)
        .contains("r" + after + "-1");
    JsonNode status =
        service.awaitStatus("busy", now -> now.path("windowSamples").asInt() == left.size());
    assertThat(status.get("latestVersion").asInt()).isZero();
  }

  @Test
  void aDeletionThatWouldExceedItsPreviewIsRefused() {
    service.post("/shown/samples", Producers.json("shown", "s1", "P"));
    String expect = deleted("/shown/subjects/P?dryRun=true").path("expect").asText();
    service.post("/shown/samples", Producers.json("shown", "s2", "P"));

    assertThat(service.delete("/shown/subjects/P?expect=" + expect).body())
        .contains("now delete 2 samples", "Nothing was deleted");
    assertThat(service.ids("shown")).hasSize(2);

    deleted(
        "/shown/subjects/P?expect="
            + deleted("/shown/subjects/P?dryRun=true").get("expect").asText());
    assertThat(service.ids("shown")).isEmpty();
  }
}
