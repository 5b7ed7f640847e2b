package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Producers;
import org.taxamix.app.RunningService;
import org.taxamix.app.TopicReader;
import org.taxamix.app.json.Json;

/** A purge removes what was deleted, and costs the other samples and their consumers nothing. */
class PurgeIT {
  private static final String WITHDRAWN = "WITHDRAWN-7";
  private static final int PARTITIONS = 4;

  @TempDir Path folder;

  private static KafkaConsumer<String, String> consumer(String servers, String group) {
    KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                servers,
                "group.id",
                group,
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "none",
                "enable.auto.commit",
                false),
            new StringDeserializer(),
            new StringDeserializer());
    consumer.assign(partitions("taxamix.assignments", "taxamix.current"));
    consumer.commitSync(
        consumer.assignment().stream()
            .collect(Collectors.toMap(one -> one, one -> new OffsetAndMetadata(0))));
    return consumer;
  }

  private static List<TopicPartition> partitions(String... topics) {
    return Stream.of(topics)
        .flatMap(
            topic -> IntStream.range(0, PARTITIONS).mapToObj(i -> new TopicPartition(topic, i)))
        .toList();
  }

  private static JsonNode entry(RunningService service) {
    return service.json("/gut/history").at("/history/0");
  }

  @Test
  void itCutsOnlyAsFarAsNeededAndWaitsForGroupsThatAreBehind() throws Exception {
    try (RunningService service =
            new RunningService(
                folder.resolve("data"),
                Map.of("topics.partitions", "4", "refit.min-samples", "20000"));
        KafkaConsumer<String, String> lims =
            consumer(service.service().bootstrapServers(), "lims");
        KafkaConsumer<String, String> retired =
            consumer(service.service().bootstrapServers(), "retired")) {
      String servers = service.service().bootstrapServers();
      service.importModel("gut");
      service.importModel("skin");
      service.sendSimulated("skin", "early", 40, 0.5);
      service.post("/gut/samples?wait=30s", Producers.json("gut", "mine", WITHDRAWN));
      service.sendSimulated("skin", "late", 40, 0.5);
      JsonNode firstAssignments = service.json("/skin/assignments");
      Map<TopicPartition, Long> wanted = new HashMap<>();
      for (String topic : List.of("taxamix.samples", "taxamix.assignments", "taxamix.current")) {
        partitions(topic).forEach(partition -> wanted.put(partition, 0L));
        TopicReader.read(servers, topic, new StringDeserializer()).stream()
            .filter(record -> record.key().equals("gut/mine"))
            .forEach(
                record ->
                    wanted.put(new TopicPartition(topic, record.partition()), record.offset() + 1));
      }

      service.delete("/gut/subjects/" + WITHDRAWN + "?purge=true");

      await()
          .atMost(RunningService.PATIENCE)
          .until(
              () ->
                  entry(service).path("purgeNote").asText().contains("'lims'")
                      || entry(service).get("purge").asText().equals("complete"));
      assertThat(lims.beginningOffsets(wanted.keySet()).values()).containsOnly(0L);
      assertThat(service.command("gut", "history").err())
          .contains("'lims' on taxamix.assignments and taxamix.current", "'retired'");
      assertThat(readAll(lims))
          .filteredOn(
              line -> line.startsWith("taxamix.assignments skin/") || line.endsWith("tombstone"))
          .hasSize(81)
          .contains("taxamix.current gut/mine tombstone");
      await()
          .atMost(RunningService.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(entry(service).path("purgeNote").asText())
                      .contains("'retired'")
                      .doesNotContain("'lims'"));

      service.command("gut", "purge", "--without-group", "retired", "--yes");

      assertThat(retired.beginningOffsets(wanted.keySet())).isEqualTo(wanted);
      assertThat(service.command("gut", "history").column("purge"))
          .startsWith("complete", "complete");
      assertThat(
              TopicReader.read(servers, "taxamix.current", new StringDeserializer()).stream()
                  .map(ConsumerRecord::key)
                  .distinct())
          .hasSize(81);
      assertThat(service.json("/skin/assignments")).isEqualTo(firstAssignments);
    }
  }

  private static List<String> readAll(KafkaConsumer<String, String> consumer) {
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    List<String> lines = new ArrayList<>();
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      consumer
          .poll(Duration.ofMillis(100))
          .forEach(
              record ->
                  lines.add(
                      record.topic()
                          + " "
                          + record.key()
                          + (record.value() == null ? " tombstone" : "")));
    }
    consumer.commitSync();
    return lines;
  }

  @Test
  void itFindsWhatWasRejectedReplacedAbortedOrStillInATransaction() throws Exception {
    try (RunningService service = new RunningService(folder.resolve("data"), Map.of());
        KafkaProducer<String, String> producer =
            Producers.inTransaction(service.service().bootstrapServers())) {
      service.importModel("gut");
      service.post("/gut/samples?wait=30s", Producers.json("gut", "barcode01", WITHDRAWN));
      service.post(
          "/gut/samples?wait=30s",
          Producers.json("gut", "barcode01", "another").replace("7400", "7401"));
      service.post(
          "/gut/samples",
          Json.text(
              Map.of("sampleId", "empty", "subjectId", WITHDRAWN, "counts", Map.of("t1", 0))));
      service.post("/waiting/samples", Producers.json("waiting", "w", WITHDRAWN));
      producer.send(Producers.keyless("gut", "aborted", WITHDRAWN)).get();
      producer.abortTransaction();
      producer.beginTransaction();
      producer.send(Producers.keyless("gut", "late", WITHDRAWN)).get();

      service.delete("/waiting");
      service.delete("/gut/subjects/" + WITHDRAWN + "?purge=true");
      await()
          .atMost(RunningService.PATIENCE)
          .until(() -> entry(service).path("purgeNote").asText().contains("open transaction"));
      producer.commitTransaction();

      await()
          .atMost(RunningService.PATIENCE)
          .until(() -> entry(service).get("purge").asText().equals("complete"));
      assertThat(service.ids("gut")).containsExactly("barcode01");
      assertThat(service.json("/gut/rejected").get("rejected")).isEmpty();
      assertThat(topicsWith(service, WITHDRAWN)).isEmpty();
      assertThat(topicsWith(service, "another")).isNotEmpty();
    }
  }

  /** Aborted records count, since a consumer sees them by default. */
  private static Set<String> topicsWith(RunningService service, String text) {
    Set<String> found = new HashSet<>();
    try (KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                service.service().bootstrapServers(),
                "auto.offset.reset",
                "earliest"),
            new StringDeserializer(),
            new StringDeserializer())) {
      consumer.assign(
          consumer.listTopics().values().stream()
              .flatMap(List::stream)
              .map(one -> new TopicPartition(one.topic(), one.partition()))
              .toList());
      Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofMillis(100))) {
          if ((record.key() + record.value()).contains(text)) {
            found.add(record.topic());
          }
        }
      }
    }
    return found;
  }
}
