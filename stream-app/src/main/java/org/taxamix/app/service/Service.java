package org.taxamix.app.service;

import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.service.catalog.TopicClaims;
import org.taxamix.app.service.cohort.RefitPool;
import org.taxamix.app.service.http.Backend;
import org.taxamix.app.service.http.HttpApi;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.index.IndexConsumer;
import org.taxamix.app.service.index.Subscriptions;
import org.taxamix.app.service.kafka.BacklogMonitor;
import org.taxamix.app.service.kafka.ClientConfigs;
import org.taxamix.app.service.kafka.EmbeddedBroker;
import org.taxamix.app.service.kafka.GroupMembers;
import org.taxamix.app.service.kafka.InputProducer;
import org.taxamix.app.service.kafka.Offsets;
import org.taxamix.app.service.kafka.Ports;
import org.taxamix.app.service.kafka.Readers;
import org.taxamix.app.service.kafka.ThreadReplacement;
import org.taxamix.app.service.kafka.TopicPlan;
import org.taxamix.app.service.kafka.TopicSetup;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.maintenance.Coordinator;
import org.taxamix.app.service.maintenance.Maintenance;
import org.taxamix.app.service.maintenance.OtherInstances;
import org.taxamix.app.service.maintenance.RunReporter;
import org.taxamix.app.service.metrics.ServiceMetrics;
import org.taxamix.app.service.metrics.StandbyLag;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Settings;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/**
 * One running instance: broker if need be, topology, index and HTTP, started in order and closed in
 * reverse.
 */
public final class Service implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);

  /** Kafka has thousands of meters; these are the ones that an operator uses. */
  private static final Pattern KAFKA_METERS =
      Pattern.compile(
          "kafka\\.stream\\.(alive|failed|thread\\.(commit|process|punctuate|poll)\\.(total|ratio|latency)).*|kafka\\.consumer\\.coordinator\\.rebalance\\.total|kafka\\.producer\\.record\\.(error|send)\\.total");

  private final Deque<AutoCloseable> parts = new ArrayDeque<>();
  private final Settings settings;
  private final String bootstrapServers;
  private final Health health;
  private final Backend backend;
  private final HttpApi http;

  /**
   * Starts everything and returns without waiting until it is ready. On failure nothing is left
   * running.
   */
  public Service(Settings settings) throws InterruptedException {
    this.settings = settings;
    checkSettings(settings);
    Disk disk = new Disk(settings);
    disk.requireRoomToStart();
    try {
      DataDirectory data = keep(new DataDirectory(Path.of(settings.text(Setting.DATA_DIR))));
      Ports.requireFree(
          settings.text(Setting.HTTP_HOST), settings.number(Setting.HTTP_PORT), "--port");
      bootstrapServers =
          settings.optional(Setting.BOOTSTRAP_SERVERS).orElseGet(() -> startBroker(data));
      String instanceId = settings.optional(Setting.INSTANCE_ID).orElse(data.instanceId());
      ClientConfigs clients = new ClientConfigs(settings, bootstrapServers, instanceId);
      Admin admin = ClientConfigs.connect(clients.admin());
      keep(() -> admin.close(Duration.ZERO));
      TopicSetup setup = new TopicSetup(admin, new TopicPlan(settings, ServiceTopology.STORES));
      TopicDescription samples = askKafka(setup::ensure);
      TopicSetup.Limits limits = askKafka(setup::limits);
      limits.recordCost().ifPresent(LOG::warn);
      Encodings encodings = new Encodings(settings, limits.recordBytes());
      GroupMembers members = new GroupMembers(admin, encodings.topics().application());
      members.removeOwn(clients.memberPrefix());
      OtherInstances others = askKafka(() -> new OtherInstances(members));
      Path state = data.state(samples.topicId().toString());

      PrometheusMeterRegistry meters = meters();
      ServiceMetrics metrics = new ServiceMetrics(meters);
      InputProducer producer =
          keep(new InputProducer(clients.producer(), encodings, metrics::rejected));
      Offsets offsets = new Offsets(admin, encodings.topics(), new Readers(clients.consumer()));
      TopicClaims claims = keep(new TopicClaims(producer, offsets.readers(), encodings.topics()));
      long heap = Runtime.getRuntime().maxMemory();
      InstanceContext instance = new InstanceContext(settings, encodings, metrics, claims, heap);
      Index index = keep(new Index(state, encodings, instance.models(), instance.heap()));
      Subscriptions subscriptions = new Subscriptions(settings.number(Setting.LIMIT_SUBSCRIBERS));
      IndexConsumer indexConsumer =
          keep(new IndexConsumer(index, instance, subscriptions, clients.consumer()));
      BacklogMonitor backlog =
          keep(
              new BacklogMonitor(
                  offsets, samples.partitions().size(), metrics::expired, instance.sampleEnds()));

      Properties config = StateFreshness.purging(clients.streams(state), limits.tombstoneLife());
      KafkaStreams streams = streams(instance, config, state, samples.partitions().size());
      streams.setUncaughtExceptionHandler(
          new ThreadReplacement(members, clients.memberPrefix(), metrics::streamFailed));
      maintain(new Coordinator(instance, index, offsets, producer), indexConsumer, others);

      Supplier<Stream<String>> warnings =
          () -> Stream.concat(others.warning().stream(), limits.warnings().stream());
      health =
          new Health(
              streams,
              indexConsumer,
              backlog,
              instance.heartbeat(),
              disk,
              warnings,
              clients.acceptableLag());
      health.warnings().forEach(LOG::warn);
      backend =
          new Backend(
              instance,
              index,
              producer,
              offsets,
              others::areUpgraded,
              subscriptions,
              meters::scrape,
              health);
      watch(meters, backlog, subscriptions, disk);
      // Before the streams start, which can take long, so that probes get an answer meanwhile.
      http = keep(new HttpApi(backend));
      streams.start();
    } catch (RuntimeException | InterruptedException failure) {
      close();
      throw failure;
    }
  }

  private void maintain(Coordinator coordinator, IndexConsumer indexConsumer, OtherInstances others)
      throws InterruptedException {
    RunReporter reporter =
        keep(
            new RunReporter(coordinator, () -> indexConsumer.isCaughtUp() && others.areUpgraded()));
    keep(askKafka(() -> new Maintenance(coordinator, reporter, others, indexConsumer::isCaughtUp)));
  }

  private void watch(
      PrometheusMeterRegistry meters,
      BacklogMonitor backlog,
      Subscriptions subscriptions,
      Disk disk) {
    meters.gauge("taxamix.backlog", backlog, own -> (double) own.backlog());
    meters.gauge("taxamix.ready", health, own -> own.unready().isEmpty() ? 1 : 0);
    meters.gauge("taxamix.subscribers", subscriptions, Subscriptions::count);
    meters.gauge("taxamix.disk.short", disk, own -> own.shortage().isPresent() ? 1 : 0);
  }

  static void checkSettings(Settings settings) {
    ClientConfigs.checkOverrides(settings);
    Optional<String> readToken = settings.optional(Setting.HTTP_READ_TOKEN);
    if (readToken.isPresent()
        && settings
            .optional(Setting.HTTP_TOKEN)
            .filter(token -> !token.equals(readToken.get()))
            .isEmpty()) {
      throw new InputException(
          "http.read-token guards nothing by itself. Set http.token too, to another value.");
    }
    String host = settings.text(Setting.HTTP_HOST);
    try {
      if (!InetAddress.getByName(host).isLoopbackAddress()
          && settings.optional(Setting.HTTP_TOKEN).isEmpty()) {
        throw new InputException(
            "http.host="
                + host
                + " would open the service to the network. Set http.token as well.");
      }
    } catch (UnknownHostException unknown) {
      throw new InputException(
          "Setting http.host: " + Names.quote(host) + " is not an address of this machine.",
          unknown);
    }
  }

  private String startBroker(DataDirectory data) {
    Ports.requireFree("127.0.0.1", settings.number(Setting.BROKER_PORT), "--kafka-port");
    boolean flush = settings.text(Setting.BROKER_FLUSH).equalsIgnoreCase("always");
    return keep(new EmbeddedBroker(
            data.broker(),
            settings.number(Setting.BROKER_PORT),
            flush ? EmbeddedBroker.flushAlways() : Map.of()))
        .address();
  }

  private interface AdminCall<T> {
    T run() throws InterruptedException, ExecutionException;
  }

  private <T> T askKafka(AdminCall<T> call) throws InterruptedException {
    try {
      return call.run();
    } catch (ExecutionException failure) {
      throw new IllegalStateException(
          "Cannot set up the topics at "
              + bootstrapServers
              + ": "
              + Objects.requireNonNullElse(failure.getCause(), failure).getMessage()
              + ". Check --bootstrap-servers and the kafka.* security settings.",
          failure);
    }
  }

  private PrometheusMeterRegistry meters() {
    PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    keep(meters::close);
    meters
        .config()
        .meterFilter(
            MeterFilter.deny(
                id ->
                    id.getName().startsWith("kafka.")
                        && !KAFKA_METERS.matcher(id.getName()).matches()));
    List.of(
            new JvmMemoryMetrics(),
            keep(new JvmGcMetrics()),
            new JvmThreadMetrics(),
            new ProcessorMetrics(),
            new UptimeMetrics())
        .forEach(binder -> binder.bindTo(meters));
    return meters;
  }

  private KafkaStreams streams(
      InstanceContext instance, Properties config, Path state, int partitions) {
    Path taskFolders = state.resolve(instance.topics().application());
    keep(new StoresInUse(taskFolders, config));
    RefitPool refits = keep(new RefitPool(settings.number(Setting.REFIT_SLOTS)));
    instance.metrics().registry().gauge("taxamix.refits.active", refits, RefitPool::busy);
    KafkaStreams streams =
        new KafkaStreams(ServiceTopology.build(instance, refits, partitions), config);
    // Leaving the group hands the partitions over at once, instead of after a session timeout.
    keep(
        () ->
            streams.close(
                CloseOptions.timeout(Duration.ofSeconds(20))
                    .withGroupMembershipOperation(
                        CloseOptions.GroupMembershipOperation.LEAVE_GROUP)));
    StandbyLag standbyLag = new StandbyLag();
    streams.setStandbyUpdateListener(standbyLag);
    instance
        .metrics()
        .registry()
        .gauge("taxamix.standby.lag", standbyLag, own -> (double) own.total());
    KafkaStreamsMetrics kafkaMeters = keep(new KafkaStreamsMetrics(streams));
    kafkaMeters.bindTo(instance.metrics().registry());
    keep(new StateFreshness(streams, taskFolders));
    return streams;
  }

  private <T extends AutoCloseable> T keep(T part) {
    parts.push(part);
    return part;
  }

  public String bootstrapServers() {
    return bootstrapServers;
  }

  public String url() {
    String host = settings.text(Setting.HTTP_HOST);
    return "http://"
        + (Set.of("127.0.0.1", "0.0.0.0", "::").contains(host)
            ? "localhost"
            : host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + http.port();
  }

  public Backend backend() {
    return backend;
  }

  public List<String> routes() {
    return http.routes();
  }

  public boolean isReady() {
    return health.unready().isEmpty();
  }

  /** Whether a part has ended for good, so that the process should exit. */
  public boolean hasFailed() {
    return health.hasFailed();
  }

  @Override
  public synchronized void close() {
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception failure) {
        LOG.warn("A part did not close cleanly", failure);
      }
    }
  }
}
