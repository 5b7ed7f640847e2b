package org.taxamix.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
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
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.avro.Sample;
import org.taxamix.serde.RecordCodec;

/** What brokers that others administer do to the service. Each test has topics of its own. */
class KafkaConditionsIT {
  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static Admin admin;

  @BeforeAll
  static void start() {
    broker =
        new EmbeddedBroker(
            folder.resolve("broker"),
            Ports.free(),
            Map.of("log.cleaner.backoff.ms", "200", "log.retention.bytes", "268435456000"));
    admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
  }

  @AfterAll
  static void stop() {
    admin.close();
    broker.close();
  }

  private static RunningService instance(String prefix, String name) throws InterruptedException {
    return new RunningService(
        folder.resolve(prefix + name),
        Map.of(
            "kafka.bootstrap.servers",
            broker.address(),
            "topics.prefix",
            prefix,
            "topics.partitions",
            "1"));
  }

  private static ConfigResource topic(String name) {
    return new ConfigResource(ConfigResource.Type.TOPIC, name);
  }

  private static String config(String name, String key) throws Exception {
    return admin
        .describeConfigs(List.of(topic(name)))
        .all()
        .get()
        .get(topic(name))
        .get(key)
        .value();
  }

  private static void produce(List<ProducerRecord<byte[], byte[]>> records) {
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", broker.address()),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      records.forEach(producer::send);
    }
  }

  private static List<String> keys(String topic) {
    return TopicReader.read(broker.address(), topic, new ByteArrayDeserializer()).stream()
        .map(record -> record.key())
        .toList();
  }

  @Test
  void anInstanceThatReturnsWithOldStateAssignsNothingAgain() throws Exception {
    String changelog = "stale-service-waiting-changelog";
    try (RunningService first = instance("stale", "1")) {
      first.post("/gut/samples", Simulated.tsv("early", 10, 0.6));
      first.awaitStatus("gut", status -> status.path("receivedSamples").asInt() == 10);
    }
    List<AlterConfigOp> eager =
        Map.of(
                "delete.retention.ms",
                "1000",
                "segment.ms",
                "200",
                "min.cleanable.dirty.ratio",
                "0.001")
            .entrySet()
            .stream()
            .map(
                entry ->
                    new AlterConfigOp(
                        new ConfigEntry(entry.getKey(), entry.getValue()),
                        AlterConfigOp.OpType.SET))
            .toList();
    admin.incrementalAlterConfigs(Map.of(topic(changelog), eager)).all().get();
    try (RunningService second = instance("stale", "2")) {
      second.importModel("gut");
      second.awaitStatus("gut", status -> status.path("assignments").asInt() == 10);
      // The cleaner works on a log only while something new reaches it.
      int[] sent = {0};
      await()
          .atMost(RunningService.PATIENCE)
          .pollInterval(Duration.ofSeconds(1))
          .until(
              () -> {
                second.post("/filler" + sent[0]++ + "/samples", Simulated.tsv("f", 1, 0.6));
                return keys(changelog).stream().noneMatch(key -> key.contains("early"));
              });
    }
    try (RunningService first = instance("stale", "1")) {
      first.sendSimulated("gut", "late", 1, 0.6);
      first.sendSimulated("gut", "last", 1, 0.6);
    }
    assertThat(keys("stale.assignments")).hasSize(12).doesNotHaveDuplicates();
  }

  @Test
  void topicsThatExistedWithTheBrokersDefaultsAreMended() throws Exception {
    admin
        .createTopics(
            List.of(
                new NewTopic("adopted.samples", 1, (short) 1),
                new NewTopic("adopted.models", 1, (short) 1),
                new NewTopic("adopted.drift", 1, (short) 1)
                    .configs(Map.of("retention.ms", "999999999", "retention.bytes", "888888888")),
                new NewTopic("adopted-service-kept-changelog", 1, (short) 1)
                    .configs(
                        Map.of(
                            "cleanup.policy",
                            "compact,delete",
                            "retention.ms",
                            "-1",
                            "retention.bytes",
                            "1000")),
                new NewTopic("adopted.current", 1, (short) 1).configs(Map.of("retention.ms", "-1")),
                new NewTopic("adopted.internal.cohort-events", 1, (short) 1)
                    .configs(Map.of("cleanup.policy", "compact"))))
        .all()
        .get();
    assertThat(
            Run.of(
                    "check",
                    "--bootstrap-servers",
                    broker.address(),
                    "--set=topics.prefix=adopted",
                    "--data-dir",
                    folder)
                .out())
        .contains(
            "would change retention.bytes of adopted-service-kept-changelog from 1000 to -1",
            "adopted.drift has retention.bytes=888888888");
    instance("adopted", "").close();
    for (String name :
        List.of("adopted-service-kept-changelog", "adopted.samples", "adopted.assignments")) {
      assertThat(config(name, "retention.bytes")).as(name).isEqualTo("-1");
    }
    assertThat(config("adopted.current", "cleanup.policy")).isEqualTo("compact");
    assertThat(config("adopted.drift", "retention.bytes")).isEqualTo("888888888");
    assertThat(config("adopted.models", "cleanup.policy")).isEqualTo("compact");
    assertThat(config("adopted.samples", "retention.ms")).isEqualTo("-1");
    assertThat(config("adopted.samples", "max.message.bytes"))
        .isEqualTo(Integer.toString(Topics.MAX_RECORD_BYTES));
    assertThat(config("adopted.internal.cohort-events", "cleanup.policy")).isEqualTo("delete");
    assertThat(config("adopted.drift", "retention.ms"))
        .as("an operator's own choice")
        .isEqualTo("999999999");
  }

  @Test
  void samplesThatRetentionRemovedUnreadAreCountedAndBlockNothing() throws Exception {
    try (RunningService service = instance("expired", "")) {
      service.importModel("gut");
      service.sendSimulated("gut", "read", 1, 0.6);
    }
    produce(
        Collections.nCopies(
            500, new ProducerRecord<>("expired.samples", "unread".getBytes(UTF_8))));
    admin
        .deleteRecords(
            Map.of(new TopicPartition("expired.samples", 0), RecordsToDelete.beforeOffset(501)))
        .all()
        .get();
    try (RunningService service = instance("expired", "")) {
      assertThat(service.service().backend().scrape().get())
          .contains("taxamix_samples_expired_total 500.0");
      assertThat(service.service().backend().vitals().backlog()).isLessThan(100);
    }
  }

  @Test
  void laterSchemasAndAddedPartitionsAreFollowed() throws Exception {
    try (RunningService service = instance("grown", "")) {
      service.importModel("gut");
      byte[] known =
          new RecordCodec<Sample>(Sample.getClassSchema(), null)
              .singleObject(Simulated.sample("gut", "longer", Simulated.FIRST));
      // Another fingerprint, and one more field at the end.
      byte[] longer =
          ByteBuffer.allocate(known.length + 1).put(known).put((byte) 2).putLong(2, 7).array();
      ProducerRecord<byte[], byte[]> record = new ProducerRecord<>("grown.samples", longer);
      record
          .headers()
          .add("taxamix.extends", HexFormat.of().formatHex(known, 2, 10).getBytes(UTF_8));
      produce(List.of(record));
      service.awaitStatus("gut", status -> status.path("assignments").asInt() == 1);

      admin.createPartitions(Map.of("grown.assignments", NewPartitions.increaseTo(2))).all().get();
      String assignment = service.get("/gut/assignments/longer").body().replace("longer", "moved");
      await()
          .atMost(RunningService.PATIENCE)
          .until(
              () ->
                  admin
                          .describeTopics(List.of("grown.assignments"))
                          .allTopicNames()
                          .get()
                          .get("grown.assignments")
                          .partitions()
                          .size()
                      == 2);
      produce(
          List.of(
              new ProducerRecord<>(
                  "grown.assignments",
                  1,
                  "gut/moved".getBytes(UTF_8),
                  assignment.getBytes(UTF_8))));
      service.awaitStatus("gut", status -> status.path("assignments").asInt() == 2);
    }
  }

  @Test
  void onAShortDiskUploadsAreRefusedAndReadsGoOn() throws Exception {
    try (RunningService roomy = instance("disk", "1");
        RunningService cramped =
            new RunningService(
                folder.resolve("cramped"),
                Map.of(
                    "kafka.bootstrap.servers",
                    broker.address(),
                    "topics.prefix",
                    "disk",
                    "limits.free-disk-megabytes",
                    "1000000000"))) {
      roomy.importModel("gut");
      cramped.awaitStatus("gut", status -> status.path("activeVersion").asInt() == 1);
      HttpResponse<String> refused = cramped.post("/gut/samples", Simulated.tsv("s", 40_000, 0.5));
      assertThat(refused.statusCode()).isEqualTo(507);
      assertThat(refused.body()).contains("The disk of", "cramped");
      assertThat(cramped.post("/gut/score", Simulated.tsv("s", 2, 0.5)).statusCode())
          .isEqualTo(200);
      assertThat(cramped.send(cramped.request("/health/ready")).body())
          .contains("\"up\"", "The disk of");
    }
  }
}
