package org.taxamix.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.taxamix.app.service.cohort.RefitPool;
import org.taxamix.app.service.kafka.ClientConfigs;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.CohortEventCodec;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Deletion;
import org.taxamix.app.service.kafka.records.DeletionRule;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Frontier;
import org.taxamix.app.service.kafka.records.HistoryEntry;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.metrics.ServiceMetrics;
import org.taxamix.app.service.store.StoreScans;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.settings.SettingSources;
import org.taxamix.app.settings.Settings;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.CohortCommand;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.ModelVersion;
import org.taxamix.avro.Sample;

/** The topology under a test driver, with a clock and a refit pool that the test moves by hand. */
final class Driver implements AutoCloseable {
  final Encodings encodings;
  final InstanceContext instance;
  final SimpleMeterRegistry meters = new SimpleMeterRegistry();

  /** The size of the table of each refit. */
  final List<Integer> refitSizes = new ArrayList<>();

  final Deque<Runnable> heldRefits = new ArrayDeque<>();
  boolean holdRefits;
  boolean failRefits;

  private final TopologyTestDriver driver;
  private final Map<String, List<TestRecord<String, byte[]>>> seen = new HashMap<>();
  private long samplesPiped;
  private Instant now = Instant.parse("2026-01-01T00:00:00Z");

  Driver(Path state, String... assignments) {
    this(state, 1L << 30, assignments);
  }

  Driver(Path state, long heapBytes, String... assignments) {
    List<String> all =
        new ArrayList<>(List.of("fit.clusters=1-3", "fit.covariance=full", "fit.threads=1"));
    all.addAll(List.of(assignments));
    Settings settings = new Settings(SettingSources.gather(null, Map.of(), all));
    encodings = new Encodings(settings);
    RefitPool refits =
        new RefitPool(
            1,
            new ByHand(),
            (window, options, previous) -> {
              refitSizes.add(window.size());
              if (failRefits) {
                throw new IllegalStateException("out of luck");
              }
              return RefitPool.fit(window, options, previous);
            });
    instance =
        new InstanceContext(settings, encodings, new ServiceMetrics(meters), List::of, heapBytes);
    driver =
        new TopologyTestDriver(
            ServiceTopology.build(instance, refits, 1),
            new ClientConfigs(settings, "localhost:1", "test").streams(state),
            now);
  }

  void pipe(String topic, byte[] value) {
    pipe(topic, value, Duration.ZERO);
  }

  /** A record that has waited this long on its topic. */
  void pipe(String topic, byte[] value, Duration age) {
    now = now.plusMillis(1);
    samplesPiped += topic.equals(encodings.topics().samples()) ? 1 : 0;
    driver
        .createInputTopic(topic, new StringSerializer(), new ByteArraySerializer())
        .pipeInput("any key", value, now.minus(age));
  }

  /** Sends samples and lets the cohort settle. */
  void send(List<Sample> samples) {
    samples.forEach(
        sample -> pipe(encodings.topics().samples(), encodings.samples().singleObject(sample)));
    settle();
  }

  void send(Sample... samples) {
    send(List.of(samples));
  }

  void command(String cohort, String action, Integer version, String document) {
    pipe(
        encodings.topics().commands(),
        encodings
            .commands()
            .singleObject(
                new CohortCommand(
                    cohort, action, version, document, UUID.randomUUID().toString())));
    settle();
  }

  /** Deletes all that matches of what has been piped, and of this many records still to come. */
  void delete(String cohort, DeletionRule.Scope scope, String name, int unread) {
    Frontier processed = new Frontier(List.of(samplesPiped));
    DeletionRule rule =
        DeletionRule.of(
            cohort, scope, name, new Frontier(List.of(samplesPiped + unread)), processed);
    event(
        cohort,
        new Deletion(
            rule.id(),
            Deletion.DELETE,
            name,
            List.of(),
            scope == DeletionRule.Scope.COHORT,
            false,
            rule,
            List.of()));
    // A sweep takes turns by the real clock, so a busy machine needs more of them.
    for (int round = 0;
        round < 100 && history().stream().noneMatch(entry -> entry.id().equals(rule.id()));
        round++) {
      settle();
    }
  }

  /** As an instance of the release before asks for it. */
  void deleteByIds(String cohort, boolean wholeCohort, String... sampleIds) {
    event(
        cohort,
        new Deletion(
            UUID.randomUUID().toString(),
            Deletion.DELETE,
            "",
            List.of(sampleIds),
            wholeCohort,
            false,
            null,
            List.of()));
  }

  void event(String cohort, CohortEvent event) {
    Headers headers = new RecordHeaders();
    driver
        .createInputTopic(
            encodings.topics().cohortEvents(), new StringSerializer(), new ByteArraySerializer())
        .pipeInput(new TestRecord<>(cohort, CohortEventCodec.write(event, headers), headers, now));
    settle();
  }

  long now() {
    return now.toEpochMilli();
  }

  List<HistoryEntry> history() {
    return records(encodings.topics().history()).stream()
        .map(record -> StoredJson.read(record.value(), HistoryEntry.class))
        .toList();
  }

  /** The samples that the store keeps under a kind of key, with their counts. */
  List<Sample> kept(String kind) {
    return StoreScans.under(driver.getKeyValueStore(Topics.KEPT_STORE), PackedBytes.key(kind))
        .stream()
        .map(entry -> KeptSample.parse(entry.value))
        .filter(kept -> !kept.isDeleted())
        .map(kept -> kept.sample(encodings))
        .toList();
  }

  /** The current topic as compaction would leave it, by sample id. */
  Map<String, Assignment> current() {
    Map<String, Assignment> current = new HashMap<>();
    records(encodings.topics().current())
        .forEach(
            record ->
                current.compute(
                    record.key().split("/", 2)[1],
                    (id, old) ->
                        record.value() == null
                            ? null
                            : encodings.assignments().decode(record.value())));
    return current;
  }

  void settle() {
    for (int tick = 0; tick < 8; tick++) {
      advance(Duration.ofMillis(600));
    }
  }

  void advance(Duration time) {
    now = now.plus(time);
    driver.advanceWallClockTime(time);
  }

  /** All that has been written to a topic so far. */
  List<TestRecord<String, byte[]>> records(String topic) {
    seen.computeIfAbsent(topic, name -> new ArrayList<>())
        .addAll(
            driver
                .createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer())
                .readRecordsToList());
    return seen.get(topic);
  }

  List<Assignment> assignments() {
    return records(encodings.topics().assignments()).stream()
        .map(record -> encodings.assignments().decode(record.value()))
        .toList();
  }

  Assignment lastAssignment() {
    return assignments().get(assignments().size() - 1);
  }

  List<ModelVersion> models() {
    return records(encodings.topics().models()).stream()
        .filter(record -> record.value() != null)
        .map(record -> encodings.models().decode(record.value()))
        .toList();
  }

  List<DriftReport> reports() {
    return records(encodings.topics().drift()).stream()
        .map(record -> encodings.drift().decode(record.value()))
        .toList();
  }

  List<String> rejections() {
    return records(encodings.topics().rejected()).stream()
        .map(record -> new String(record.headers().lastHeader("taxamix.reason").value(), UTF_8))
        .toList();
  }

  CohortStatus status(String cohort) {
    return StoredJson.read(
        records(encodings.topics().statuses()).stream()
            .filter(record -> record.key().equals(cohort))
            .reduce((a, b) -> b)
            .orElseThrow()
            .value(),
        CohortStatus.class);
  }

  int entries(String store) {
    return StoreScans.under(driver.getKeyValueStore(store), null).size();
  }

  boolean isOnDisk(String store) {
    return driver.getAllStateStores().get(store).persistent();
  }

  @Override
  public void close() {
    driver.close();
  }

  private final class ByHand extends AbstractExecutorService {
    @Override
    public void execute(Runnable work) {
      if (holdRefits) {
        heldRefits.add(work);
      } else {
        work.run();
      }
    }

    @Override
    public void shutdown() {
      heldRefits.clear();
    }

    @Override
    public List<Runnable> shutdownNow() {
      return List.copyOf(heldRefits);
    }

    @Override
    public boolean isShutdown() {
      return false;
    }

    @Override
    public boolean isTerminated() {
      return false;
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) {
      return false;
    }
  }
}
