package org.taxamix.app.service.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.app.Simulated;
import org.taxamix.app.json.ModelJson;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.GivenNames;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.ModelVersions;
import org.taxamix.app.service.kafka.records.Origin;
import org.taxamix.app.service.kafka.records.RemovedVersions;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.metrics.ServiceMetrics;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.settings.Settings;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.ModelVersion;
import org.taxamix.avro.Sample;
import org.taxamix.core.Model;
import org.taxamix.core.Scorer;

/** The index, fed by hand with the records of its topics in awkward orders. */
class IndexTest {
  private static final long DAY = 86_400_000;
  private static final Model MODEL = ModelJson.parse(Simulated.model());
  private static final RunIndex.Run RUN = new RunIndex.Run("gut", "R1");

  @TempDir Path folder;
  private final Settings settings = new Settings(Map.of());
  private final Encodings encodings = new Encodings(settings);
  private final Topics topics = encodings.topics();
  private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
  private final InstanceContext instance =
      new InstanceContext(settings, encodings, new ServiceMetrics(meters), List::of, 1 << 30);
  private Index index;
  private IndexFeed feed;
  private long offset;

  @BeforeEach
  void open() {
    index = new Index(folder, encodings, instance.models(), instance.heap());
    feed = new IndexFeed(index, instance, new Subscriptions(0));
  }

  @AfterEach
  void close() {
    index.close();
  }

  private ConsumerRecord<byte[], byte[]> record(String topic, byte[] key, byte[] value) {
    return new ConsumerRecord<>(topic, 0, offset++, key, value);
  }

  private void take(List<ConsumerRecord<byte[], byte[]>> records) {
    TopicPartition any = new TopicPartition("any", 0);
    feed.take(
        new ConsumerRecords<>(Map.of(any, records), Map.of(any, new OffsetAndMetadata(offset))));
  }

  private static Sample sample(String id, String subject) {
    Sample sample = Simulated.sample("gut", id, Simulated.FIRST);
    sample.setSubjectId(subject);
    sample.setRunId(RUN.id());
    return sample;
  }

  private ConsumerRecord<byte[], byte[]> assignment(
      String topic, String id, String subject, long order) {
    Assignment assignment =
        Assignments.of(
            sample(id, subject),
            new Scorer(MODEL).score(id, Simulated.FIRST),
            MODEL,
            Map.of(),
            Micros.instant(order),
            Instant.EPOCH);
    return record(topic, Topics.key("gut", id), encodings.assignments().singleObject(assignment));
  }

  private byte[] form(String id, long keptAt, long order, long deletedUpTo) {
    return new KeptSample(
            keptAt,
            order,
            deletedUpTo,
            KeptSample.Use.TRAINING,
            1,
            encodings.samples().singleObject(sample(id, null)))
        .bytes();
  }

  private ConsumerRecord<byte[], byte[]> kept(String id, byte[] value) {
    return record(topics.kept(), KeptSample.key("gut", id).get(), value);
  }

  private ConsumerRecord<byte[], byte[]> replaced(String id, long order, byte[] value) {
    return record(
        topics.kept(), KeptSample.replacedKey("gut", id, order, Origin.UNKNOWN).get(), value);
  }

  private ConsumerRecord<byte[], byte[]> model(int version) {
    return record(
        topics.models(),
        Topics.key("gut", "" + version),
        encodings.output(
            ModelVersions.of("gut", MODEL.withVersion(version), "import", "{}", Instant.EPOCH)));
  }

  private ConsumerRecord<byte[], byte[]> status(int latest, RemovedVersions removed) {
    return record(
        topics.statuses(),
        "gut".getBytes(UTF_8),
        StoredJson.write(
            new CohortStatus(
                "gut",
                latest,
                latest,
                false,
                0,
                0,
                0,
                0,
                0,
                false,
                null,
                0,
                0,
                null,
                0,
                0,
                List.of(),
                Map.of(),
                false,
                0,
                0,
                removed,
                GivenNames.NONE)));
  }

  private List<String> replacedIds() {
    List<String> ids = new ArrayList<>();
    index
        .kept()
        .readReplaced("gut", samples -> samples.forEach(sample -> ids.add(sample.getSampleId())));
    return ids;
  }

  /** Each topic keeps its order, and nothing orders one against another. */
  private void takeInterleaved(List<List<ConsumerRecord<byte[], byte[]>>> byTopic, int seed) {
    List<List<ConsumerRecord<byte[], byte[]>>> queues = new ArrayList<>();
    byTopic.forEach(records -> queues.add(new ArrayList<>(records)));
    Random random = new Random(seed);
    List<ConsumerRecord<byte[], byte[]>> batch = new ArrayList<>();
    while (!queues.isEmpty()) {
      batch.add(queues.get(random.nextInt(queues.size())).remove(0));
      queues.removeIf(List::isEmpty);
      if (queues.isEmpty() || random.nextBoolean()) {
        take(batch);
        batch.clear();
      }
    }
  }

  private List<ConsumerRecord<byte[], byte[]>> keptAcrossAnExpiry() {
    return List.of(
        kept("gone", form("gone", 1, 10, -1)),
        kept("again", form("again", 1, 11, -1)),
        kept("gone", null),
        kept("again", null),
        kept("again", form("again", 3, 30, -1)));
  }

  private List<ConsumerRecord<byte[], byte[]>> currentAcrossAnExpiry() {
    return List.of(
        assignment(topics.current(), "again", "P", 11),
        assignment(topics.current(), "gone", "P", 10),
        record(topics.current(), Topics.key("gut", "gone"), null),
        record(topics.current(), Topics.key("gut", "again"), null),
        assignment(topics.current(), "again", "Q", 30));
  }

  private void assertOnlyTheSampleSentAgainIsLeft() {
    assertThat(index.kept().ids("gut")).containsExactly("again");
    assertThat(index.current("gut", "gone")).isEmpty();
    assertThat(index.current("gut", "again").map(Assignment::getSubjectId)).contains("Q");
    assertThat(index.runs().members(RUN)).containsOnlyKeys("again");
  }

  @Test
  void anAssignmentReadAfterItsSampleExpiredGoesByItsOwnTombstone() {
    take(keptAcrossAnExpiry());
    take(currentAcrossAnExpiry());

    assertOnlyTheSampleSentAgainIsLeft();
  }

  @Test
  void anExpiryReadLateSparesTheAssignmentOfTheSampleSentAgain() {
    take(currentAcrossAnExpiry());
    take(keptAcrossAnExpiry());

    assertOnlyTheSampleSentAgainIsLeft();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void anExpiryAndAReusedIdComeOutAlikeInAnyOrderOfTheTopics(int seed) {
    takeInterleaved(List.of(keptAcrossAnExpiry(), currentAcrossAnExpiry()), seed);

    assertOnlyTheSampleSentAgainIsLeft();
  }

  @Test
  void anAssignmentWithoutASampleExpiresThoughItsTombstoneWasNeverRead() {
    take(
        List.of(
            assignment(topics.current(), "alone", "P", 10),
            assignment(topics.current(), "whole", "P", 11),
            kept("whole", form("whole", 3 * DAY, 11, -1))));

    new IndexExpiry(index, encodings, DAY).complete(DAY - 1);
    assertThat(index.runs().members(RUN)).containsOnlyKeys("alone", "whole");

    new IndexExpiry(index, encodings, DAY).complete(3 * DAY + 1);
    assertThat(index.runs().members(RUN)).containsOnlyKeys("whole");
    assertThat(index.current("gut", "alone")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void aDeletionAndAReusedIdComeOutAlikeInAnyOrderOfTheTopics(int seed) {
    List<List<ConsumerRecord<byte[], byte[]>>> queues = new ArrayList<>();
    queues.add(
        List.of(
            kept("gone", form("gone", 1, 10, -1)),
            kept("again", form("again", 1, 11, -1)),
            kept("gone", KeptSample.deleted(2, 20, 0).bytes()),
            kept("again", KeptSample.deleted(2, 20, 0).bytes()),
            kept("again", form("again", 3, 30, 20))));
    for (String topic : List.of(topics.assignments(), topics.current())) {
      queues.add(
          List.of(
              assignment(topic, "gone", "P", 10),
              assignment(topic, "again", "P", 11),
              assignment(topic, "again", "Q", 30)));
    }
    queues.add(
        List.of(
            assignment(topics.firstAssignments(), "gone", "P", 10),
            assignment(topics.firstAssignments(), "again", "P", 11)));

    takeInterleaved(queues, seed);

    assertThat(index.kept().ids("gut")).containsExactly("again");
    assertThat(List.of(index.assignmentCount("gut"), index.kept().count("gut"))).containsOnly(1L);
    assertThat(index.path("gut", "P").visits()).isEmpty();
    assertThat(index.path("gut", "Q").visits()).hasSize(1);
    assertThat(index.current("gut", "gone")).isEmpty();
    assertThat(index.current("gut", "again").orElseThrow().getSubjectId()).isEqualTo("Q");
  }

  @Test
  void replacedCountsGoByTheirMarkOrTheirTombstone() {
    take(Stream.of("a", "b", "c").map(id -> replaced(id, 5, form(id, 1, 5, -1))).toList());

    take(List.of(replaced("a", 5, KeptSample.deleted(2, 5, 0).bytes()), replaced("b", 5, null)));

    assertThat(replacedIds()).containsExactly("c");
    assertThat(index.kept().count("gut")).isZero();
  }

  @Test
  void samplesExpireThoughTheirTombstonesWereNeverRead() {
    take(
        IntStream.range(0, 25_000)
            .mapToObj(i -> kept("old" + i, form("old" + i, DAY, 10 + i, -1)))
            .toList());
    take(
        List.of(
            kept("backdated", form("backdated", 3 * DAY, 1, -1)),
            replaced("backdated", 0, form("backdated", DAY, 0, -1)),
            assignment(topics.current(), "old7", "P", 17)));
    close();
    open();

    new IndexExpiry(index, encodings, DAY).complete(3 * DAY + 1);

    assertThat(index.kept().ids("gut")).containsExactly("backdated");
    assertThat(index.kept().count("gut")).isOne();
    assertThat(replacedIds()).isEmpty();
    assertThat(index.current("gut", "old7")).isEmpty();
  }

  @Test
  void aStatusWaitsForItsModelAndRemovesVersionsWithoutTheirTombstones() {
    take(List.of(model(1), model(2), status(4, new RemovedVersions(3, List.of(1)))));
    assertThat(index.status("gut")).isEmpty();

    take(List.of(model(4)));
    take(List.of(model(3)));

    assertThat(index.status("gut")).isPresent();
    assertThat(index.models("gut", Long.MAX_VALUE, 10))
        .extracting(ModelVersion::getVersion)
        .containsExactly(1, 4);
    assertThat(index.model("gut", 2)).isEmpty();
  }

  @Test
  void pagesFollowTheOrderOfSubmissionAndADamagedRecordIsSkipped() {
    take(
        List.of(
            assignment(topics.assignments(), "c", null, 3),
            record(topics.assignments(), null, new byte[] {1, 2}),
            assignment(topics.assignments(), "a", null, 1),
            assignment(topics.assignments(), "b", null, 2)));

    Index.Page first = index.assignments("gut", null, false, 2, Optional::of);
    Index.Page second = index.assignments("gut", first.next(), false, 2, Optional::of);

    assertThat(
            Stream.of(first, second)
                .flatMap(page -> page.assignments().stream())
                .map(Assignment::getSampleId))
        .containsExactly("a", "b", "c");
    assertThat(second.next()).isNull();
    assertThat(meters.counter("taxamix.records.skipped").count()).isOne();
  }
}
