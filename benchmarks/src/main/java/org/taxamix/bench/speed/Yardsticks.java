package org.taxamix.bench.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.taxamix.app.service.cohort.CohortProcessor;
import org.taxamix.app.service.kafka.ClientConfigs;
import org.taxamix.app.service.kafka.TopicPlan;
import org.taxamix.app.service.kafka.TopicSetup;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.scoring.ScoreProcessor;
import org.taxamix.app.settings.Settings;
import org.taxamix.bench.process.Waiting;

/** Topologies that compute nothing, under the service's own Kafka settings. */
record Yardsticks(Topics topics, String servers, Path state) {
  private static final List<String> STORES =
      List.of(ScoreProcessor.LEDGER, Topics.KEPT_STORE, CohortProcessor.WINDOW);

  /** About the sizes of the real ones. */
  private static final int ASSIGNMENT_BYTES = 250;

  private static final int LEDGER_BYTES = 17;

  /** Copies the samples topic. */
  KafkaStreams passThrough() throws InterruptedException, ExecutionException {
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(topics.samples()).to(topics.assignments());
    return start(builder, List.of());
  }

  /**
   * Writes what the service does for a sample, to the same topics and stores, and has no index.
   *
   * @param windowed counts the samples that have reached the window
   */
  KafkaStreams writesOnly(AtomicLong windowed) throws InterruptedException, ExecutionException {
    StreamsBuilder builder = new StreamsBuilder();
    for (String store : STORES) {
      builder.addStateStore(
          Stores.keyValueStoreBuilder(
                  Stores.persistentKeyValueStore(store), Serdes.Bytes(), Serdes.ByteArray())
              .withLoggingEnabled(Topics.CHANGELOG));
    }
    KStream<byte[], byte[]> kept =
        builder.<byte[], byte[]>stream(topics.samples())
            .process(Keep::new, ScoreProcessor.LEDGER, Topics.KEPT_STORE);
    KStream<byte[], byte[]> assignments =
        kept.mapValues(sample -> Arrays.copyOf(sample, ASSIGNMENT_BYTES));
    assignments.to(topics.assignments());
    assignments.to(topics.current());
    kept.selectKey((key, sample) -> Traffic.COHORT.getBytes(UTF_8)).to(topics.cohortEvents());
    long window = settings().cohort(Traffic.COHORT).windowSamples();
    builder.<byte[], byte[]>stream(topics.cohortEvents())
        .process(() -> new Window(windowed, window), CohortProcessor.WINDOW);
    return start(builder, STORES);
  }

  private static final class Keep extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
    @Override
    public void process(Record<byte[], byte[]> sample) {
      KeyValueStore<Bytes, byte[]> ledger = context().getStateStore(ScoreProcessor.LEDGER);
      KeyValueStore<Bytes, byte[]> kept = context().getStateStore(Topics.KEPT_STORE);
      ledger.put(Bytes.wrap(sample.key()), Arrays.copyOf(sample.value(), LEDGER_BYTES));
      kept.put(Bytes.wrap(sample.key()), sample.value());
      context().forward(sample);
    }
  }

  private static final class Window extends ContextualProcessor<byte[], byte[], Void, Void> {
    private final AtomicLong received;
    private final long size;

    Window(AtomicLong received, long size) {
      this.received = received;
      this.size = size;
    }

    @Override
    public void process(Record<byte[], byte[]> sample) {
      KeyValueStore<Bytes, byte[]> window = context().getStateStore(CohortProcessor.WINDOW);
      long place = received.incrementAndGet();
      window.put(Bytes.wrap(PackedBytes.key(place)), sample.value());
      if (place > size) {
        window.put(Bytes.wrap(PackedBytes.key(place - size)), null);
      }
    }
  }

  private Settings settings() {
    return new Settings(Map.of("topics.prefix", topics.prefix()));
  }

  private KafkaStreams start(StreamsBuilder builder, List<String> stores)
      throws InterruptedException, ExecutionException {
    ClientConfigs clients = new ClientConfigs(settings(), servers, topics.prefix());
    try (Admin admin = Admin.create(clients.admin())) {
      new TopicSetup(admin, new TopicPlan(settings(), stores)).ensure();
    }
    Properties config = clients.streams(state);
    config.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 50);
    config.put(StreamsConfig.DEFAULT_KEY_SERDE_CLASS_CONFIG, Serdes.ByteArraySerde.class);
    config.put(StreamsConfig.DEFAULT_VALUE_SERDE_CLASS_CONFIG, Serdes.ByteArraySerde.class);
    KafkaStreams streams = new KafkaStreams(builder.build(), config);
    streams.start();
    Waiting.until(
        topics.prefix(),
        Duration.ofMinutes(1),
        () -> streams.state() == KafkaStreams.State.RUNNING);
    return streams;
  }
}
