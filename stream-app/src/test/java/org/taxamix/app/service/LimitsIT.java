package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Producers;
import org.taxamix.app.Run;
import org.taxamix.app.RunningService;
import org.taxamix.app.ServiceProcess;
import org.taxamix.app.Simulated;
import org.taxamix.app.TopicReader;
import org.taxamix.app.cli.client.Fields;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.app.json.Json;
import org.taxamix.core.data.InputException;

/** No cohort can take more than its share of the service. */
class LimitsIT {
  @TempDir Path folder;

  @Test
  void newCohortsThatComeTogetherStopAtTheLimit() throws Exception {
    try (RunningService service =
            new RunningService(
                folder.resolve("data"),
                Map.of("limits.cohorts", "3", "topics.partitions", "4", "stream.threads", "2"));
        KafkaProducer<String, String> producer =
            Producers.plain(service.service().bootstrapServers())) {
      IntStream.range(0, 20).forEach(i -> producer.send(Producers.keyed("k" + i, "s", null)));
      List<Integer> answers =
          IntStream.range(0, 8)
              .parallel()
              .mapToObj(
                  i -> service.post("/h" + i + "/samples", Simulated.tsv("s", 1, 0.5)).statusCode())
              .toList();

      // Every sample is in the end either in a cohort or refused.
      long refused = answers.stream().filter(status -> status == 409).count();
      await()
          .atMost(RunningService.PATIENCE)
          .until(
              () ->
                  refused
                          + service.json("").get("cohorts").size()
                          + TopicReader.read(
                                  service.service().bootstrapServers(),
                                  "taxamix.rejected",
                                  new StringDeserializer())
                              .size()
                      == 28);
      assertThat(service.json("").get("cohorts")).hasSize(3);

      service.delete("/" + service.json("").at("/cohorts/0/cohort").asText());
      assertThat(service.post("/next/samples", Simulated.tsv("s", 1, 0.5)).statusCode())
          .isEqualTo(202);
      assertThat(service.post("/surplus/models", Simulated.model()).body())
          .contains("limits.cohorts");
    }
  }

  /** Each sample has sequence variants of its own, so that nothing can be shared. */
  @Test
  void aCohortThatIsTooLargeForTheHeapGetsAnErrorAndTheOthersGoOn() throws Exception {
    try (ServiceProcess service =
            new ServiceProcess(
                folder.resolve("data"),
                320,
                "broker.flush=lazy",
                "refit.min-samples=200",
                "cohort.gut.refit.min-samples=50");
        KafkaProducer<String, String> producer = Producers.plain(service.bootstrapServers())) {
      Random random = new Random(1);
      for (int i = 0; i < 450; i++) {
        Map<String, Long> counts = new HashMap<>();
        while (counts.size() < 2000) {
          counts.put(
              Long.toHexString(random.nextLong()) + "ACGT".repeat(60), 1L + random.nextInt(50));
        }
        producer.send(
            new ProducerRecord<>(
                "taxamix.samples",
                "asv/s" + i,
                Json.text(Map.of("cohort", "asv", "sampleId", "s" + i, "counts", counts))));
      }
      producer.flush();
      ServiceClient asv = new ServiceClient(service.url(), "asv", null);

      Fields status =
          await()
              .atMost(RunningService.PATIENCE)
              .ignoreException(InputException.class)
              .pollInterval(Duration.ofSeconds(1))
              .until(
                  () -> asv.get(""),
                  now -> now.whole("receivedSamples") == 450 && !now.text("refitError").isEmpty());

      assertThat(status.text("refitError")).contains("fit in the memory", "--rank", "-Xmx");
      assertThat(
              Run.ok(
                      "send",
                      Files.writeString(folder.resolve("gut.tsv"), Simulated.tsv("s", 60, 0.5)),
                      "--cohort",
                      "gut",
                      "--url",
                      service.url())
                  .column("sample_id"))
          .hasSize(60);
    }
  }
}
