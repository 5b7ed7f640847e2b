package org.taxamix.app.service;

import java.util.List;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.taxamix.app.service.catalog.CatalogFeed;
import org.taxamix.app.service.catalog.ModelCatalog;
import org.taxamix.app.service.cohort.CohortProcessor;
import org.taxamix.app.service.cohort.CommandProcessor;
import org.taxamix.app.service.cohort.RefitPool;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.scoring.ScoreProcessor;
import org.taxamix.app.service.scoring.ValidateProcessor;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.service.task.TopicForwarder;

/**
 * The whole flow.
 *
 * <pre>
 * samples ─┬─ validate ── score ──────────────────────────────── assignments, current
 * rerouted ┘   │   └─ rerouted └─ cohort-events ── cohort ─┬──── assignments (with a subject)
 *              └─ rejected              │                  ├──── drift
 * commands ──── check ──────────────────┘                  └──── models, statuses ── global stores
 * </pre>
 *
 * <p>Scoring is partitioned by sample, so one busy cohort uses every instance. A sample that is
 * already keyed by cohort and id is scored where it lands, in one transaction; any other is
 * rerouted first. Window, refit and drift run where the cohort's key lands. A deletion's rule goes
 * from there over the rerouted topic to every scoring task, and is done when all have answered.
 */
public final class ServiceTopology {
  private static final Deserializer<byte[]> READ = new ByteArrayDeserializer();
  private static final Serializer<byte[]> WRITE = new ByteArraySerializer();

  /**
   * The default extractor dies on a negative timestamp, and one in the future would upset the
   * order.
   */
  private static final TimestampExtractor TIME =
      (record, partitionTime) ->
          Math.max(0, Math.min(record.timestamp(), System.currentTimeMillis()));

  /** The stores that have a changelog. */
  public static final List<String> STORES =
      List.of(
          ScoreProcessor.LEDGER,
          Topics.KEPT_STORE,
          ScoreProcessor.WAITING,
          ScoreProcessor.BATCH,
          CohortProcessor.WINDOW,
          CohortProcessor.SUBJECTS,
          CohortProcessor.STATE);

  private ServiceTopology() {}

  /**
   * Builds the topology.
   *
   * @param partitions of the samples topic
   */
  public static Topology build(InstanceContext instance, RefitPool refits, int partitions) {
    Topology topology = new Topology();
    addModelCatalog(topology, instance);
    addScoring(topology, instance, partitions);
    addCohorts(topology, instance, refits, partitions);
    return topology;
  }

  private static void addModelCatalog(Topology topology, InstanceContext instance) {
    Topics topics = instance.topics();
    topology.addGlobalStore(
        Stores.keyValueStoreBuilder(
                Stores.persistentKeyValueStore(ModelCatalog.MODELS),
                Serdes.Bytes(),
                Serdes.ByteArray())
            .withLoggingDisabled(),
        "models",
        TIME,
        READ,
        READ,
        topics.models(),
        "keep-models",
        () -> CatalogFeed.models(instance.encodings(), instance.metrics()));
    topology.addGlobalStore(
        Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore(ModelCatalog.ACTIVE),
                Serdes.Bytes(),
                Serdes.ByteArray())
            .withLoggingDisabled(),
        "statuses",
        TIME,
        READ,
        READ,
        topics.statuses(),
        "keep-active",
        () -> CatalogFeed.statuses(instance.cohorts(), instance.metrics()));
  }

  private static void addScoring(Topology topology, InstanceContext instance, int partitions) {
    Topics topics = instance.topics();
    topology.addSource(
        AutoOffsetReset.earliest(),
        "samples",
        TIME,
        READ,
        READ,
        topics.samples(),
        topics.rerouted());
    topology.addProcessor("validate", () -> new ValidateProcessor(instance, partitions), "samples");
    topology.addProcessor(ValidateProcessor.NEXT, () -> new ScoreProcessor(instance), "validate");
    topology.addStateStore(store(ScoreProcessor.LEDGER), ValidateProcessor.NEXT);
    topology.addStateStore(store(Topics.KEPT_STORE), ValidateProcessor.NEXT);
    topology.addStateStore(store(ScoreProcessor.WAITING), ValidateProcessor.NEXT);
    topology.addStateStore(
        store(ScoreProcessor.BATCH).withCachingEnabled(), ValidateProcessor.NEXT);
    sinks(topology, "validate", topics.rerouted(), topics.rejected());
    sinks(
        topology,
        ValidateProcessor.NEXT,
        topics.assignments(),
        topics.current(),
        topics.cohortEvents(),
        topics.rejected());
  }

  private static void addCohorts(
      Topology topology, InstanceContext instance, RefitPool refits, int partitions) {
    Topics topics = instance.topics();
    topology.addSource(AutoOffsetReset.earliest(), "commands", TIME, READ, READ, topics.commands());
    topology.addProcessor(CommandProcessor.NAME, () -> new CommandProcessor(instance), "commands");
    sinks(topology, CommandProcessor.NAME, topics.cohortEvents(), topics.rejected());

    topology.addSource(
        AutoOffsetReset.earliest(), "cohort-events", TIME, READ, READ, topics.cohortEvents());
    topology.addProcessor(
        CohortProcessor.NAME,
        () -> new CohortProcessor(instance, refits, partitions),
        "cohort-events");
    topology.addStateStore(store(CohortProcessor.WINDOW), CohortProcessor.NAME);
    topology.addStateStore(store(CohortProcessor.SUBJECTS), CohortProcessor.NAME);
    // Cached, because its counters change with every sample and only the last of a commit matters.
    topology.addStateStore(store(CohortProcessor.STATE).withCachingEnabled(), CohortProcessor.NAME);
    sinks(
        topology,
        CohortProcessor.NAME,
        topics.models(),
        topics.statuses(),
        topics.drift(),
        topics.history(),
        topics.rerouted(),
        topics.assignments(),
        topics.rejected());
  }

  /**
   * On disk, however small. While a task moves, Streams counts the changelog of a store in memory
   * as unread. Once that is long, the task seems behind wherever it goes, and never stops moving.
   */
  private static StoreBuilder<KeyValueStore<Bytes, byte[]>> store(String name) {
    return Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray())
        .withLoggingEnabled(Topics.CHANGELOG);
  }

  private static void sinks(Topology topology, String processor, String... topics) {
    for (String topic : topics) {
      topology.addSink(TopicForwarder.sinkName(processor, topic), topic, WRITE, WRITE, processor);
    }
  }
}
