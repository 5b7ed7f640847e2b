package org.taxamix.bench.speed;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.streams.KafkaStreams;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.bench.process.Server;
import org.taxamix.bench.process.Waiting;
import org.taxamix.core.internal.model.document.ModelWriter;
import org.taxamix.core.internal.stats.Quantiles;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;

/** The service beside topologies that compute nothing, on the same records and broker. */
final class ServiceTimings {
  private static final int BURST = 60_000;
  private static final int BURSTS = 4;
  private static final int PACED = 1500;
  private static final Duration PATIENCE = Duration.ofMinutes(5);
  private static final String COHORT = Traffic.COHORT;

  private record Result(double perSecond, double median, double worst) {}

  private final Labelled hmp = Labelled.cohort("hmp_v35");
  private final List<Map<String, Long>> counts =
      IntStream.range(0, hmp.table().size()).mapToObj(hmp.table()::counts).toList();
  private final String servers;

  private ServiceTimings(String servers) {
    this.servers = servers;
  }

  static void measure(Page page) throws Exception {
    Path scratch = Places.scratch("service");
    page.paragraph("## The service");
    page.paragraph(
        """
        Whole `hmp_v35` records in Avro, exactly-once, with a broker, the topology, a producer and a
        `read_committed` consumer sharing the cores. Throughput is the best of four bursts of 60,000, timed
        until window and drift have taken them in too; the two services take turns. Latency is from produce to consume at 50 samples a
        second; for the service, a refit runs all the while.
        """);
    try (Server broker = Server.broker(scratch.resolve("broker"))) {
      ServiceTimings timings = new ServiceTimings(broker.start().awaitReady().address());
      Result copy = timings.passThrough(scratch);
      Result writes = timings.writesOnly(scratch);
      Result released;
      Result own;
      try (Contender before =
              timings
              .new Contender(Places.releasedLauncher(Places.LAST_RELEASE), scratch, "released");
          Contender now = timings.new Contender(Places.launcher(), scratch, "taxamix")) {
        // In turns, since a shared machine's speed changes within minutes.
        for (int burst = 0; burst < BURSTS; burst++) {
          before.burst();
          now.burst();
        }
        released = before.finish();
        own = now.finish();
      }
      page.table("", "Pass-through", "Writes only", "Release " + Places.LAST_VERSION, "Now");
      List<Result> results = List.of(copy, writes, released, own);
      row(page, "Samples a second", results, Result::perSecond);
      row(page, "Median latency, ms", results, Result::median);
      row(page, "99th percentile, ms", results, Result::worst);
      page.paragraph(
          """
          The pass-through copies one topic to another. "Writes only" puts the service's records in the same topics and stores, and computes, reads and
          indexes nothing, so it is the limit of the design.
          """);
      Kept before = Kept.of(scratch, "released");
      Kept now = Kept.of(scratch, "taxamix");
      page.table("Ratio", "Measured", "Target");
      atLeast(page, "Throughput, over the release's", own.perSecond() / released.perSecond(), 2);
      atLeast(
          page, "Throughput, over that of writes only", own.perSecond() / writes.perSecond(), 0.3);
      page.row(
          "99th percentile, over the pass-through's",
          Page.fixed(own.worst() / copy.worst(), 2),
          "≤ 1.5: " + Page.verdict(own.worst() <= 1.5 * copy.worst()));
      page.row(
          "Bytes kept for a sample, over the release's " + Page.fixed(before.all(), 0),
          Page.fixed(now.all() / before.all(), 2),
          "< 1: " + Page.verdict(now.all() < before.all()));
      capacity(page, own.perSecond(), now);
    }
  }

  private static void atLeast(Page page, String name, double ratio, double target) {
    page.row(name, Page.fixed(ratio, 2), "≥ " + target + ": " + Page.verdict(ratio >= target));
  }

  private static void row(
      Page page, String name, List<Result> results, ToDoubleFunction<Result> figure) {
    page.row(
        Stream.concat(
                Stream.of(name),
                results.stream().map(one -> Page.fixed(figure.applyAsDouble(one), 0)))
            .toArray());
  }

  /** The bytes that a sample leaves. */
  private record Kept(double broker, double local) {
    static Kept of(Path scratch, String prefix) {
      double samples = BURST * BURSTS + PACED;
      String logs =
          ".*/"
              + prefix
              + "(\\.samples|\\.assignments|\\.current|-service-(ledger|kept)-changelog)-\\d+/.*\\.log";
      return new Kept(
          Places.bytes(scratch.resolve("broker"), path -> path.matches(logs)) / samples,
          Places.bytes(
                  scratch.resolve(prefix),
                  path -> path.matches(".*/(index-\\d+|ledger|kept)/.*\\.sst"))
              / samples);
    }

    double all() {
      return broker + local;
    }
  }

  private static void capacity(Page page, double perSecond, Kept kept) {
    double broker = kept.broker();
    double local = kept.local();
    page.paragraph("## Capacity");
    page.paragraph(
        "Extrapolated from the run above, where a sample left "
            + Page.fixed(broker, 0)
            + " bytes on the broker (samples, kept samples,\nassignments and ledger, in well compressed batches) and "
            + Page.fixed(local, 0)
            + " bytes on the instance (index, kept samples and ledger).");
    page.table(
        "Samples a day",
        "Share of the measured throughput",
        "Broker, GB a day for each replica",
        "Instance, GB a day");
    for (double daily : List.of(1e4, 1e6, 1e7, 1e8)) {
      page.row(
          Page.fixed(daily, 0),
          Page.fixed(100 * daily / 86_400 / perSecond, 3) + "%",
          Page.fixed(daily * broker / 1e9, 3),
          Page.fixed(daily * local / 1e9, 3));
    }
  }

  private Result passThrough(Path scratch) throws Exception {
    Topics topics = new Topics("copy");
    try (KafkaStreams streams =
        new Yardsticks(topics, servers, scratch.resolve("copy")).passThrough()) {
      return run(topics, samples -> streams.state().isRunningOrRebalancing(), () -> true);
    }
  }

  private Result writesOnly(Path scratch) throws Exception {
    Topics topics = new Topics("writes");
    AtomicLong windowed = new AtomicLong();
    try (KafkaStreams streams =
        new Yardsticks(topics, servers, scratch.resolve("writes")).writesOnly(windowed)) {
      return run(
          topics, samples -> windowed.get() >= samples, streams.state()::isRunningOrRebalancing);
    }
  }

  /** One build's service, with a model and a producer. */
  private final class Contender implements AutoCloseable {
    private final Server service;
    private final Traffic traffic;
    private long sent;
    private double best;

    Contender(String launcher, Path scratch, String prefix) throws Exception {
      // No sample of the timed cohort is deep enough to refit on; the busy cohort's refit never
      // ends.
      service =
          Server.instance(
                  scratch.resolve(prefix),
                  List.of(
                      "topics.prefix=" + prefix,
                      "kafka.bootstrap.servers=" + servers,
                      "cohort.hmp.fit.min-reads=100000000",
                      "cohort.busy.fit.stability=10000"))
              .launchedBy(launcher);
      service
          .start()
          .awaitReady()
          .client(COHORT)
          .post(
              "/models",
              Json.bytes(
                  ModelWriter.write(
                      hmp.fit(FitOptions.builder().clusters(4, 4).family(Family.FULL)))));
      traffic = new Traffic(servers, new Topics(prefix), counts);
    }

    void burst() throws Exception {
      sent += BURST;
      best = Math.max(best, traffic.absorbed(BURST, service.client(COHORT), sent));
      if (service.metric("taxamix_records_skipped") > 0) {
        throw new IllegalStateException("The service skipped records, so its time does not count");
      }
    }

    /** Ends the service, whose refit would take a core from the next. */
    Result finish() throws Exception {
      ServiceClient busy = service.client("busy");
      busy.post(
          "/samples",
          Json.bytes(
              IntStream.range(0, 2000)
                  .mapToObj(i -> Map.of("sampleId", "s" + i, "counts", counts.get(i)))
                  .toList()));
      Thread.sleep(10_000);
      Waiting.until("a refit", PATIENCE, () -> busy.get("").flag("refitting"));
      Result result = withLatencies(best, traffic);
      service.close();
      return result;
    }

    @Override
    public void close() {
      traffic.close();
      service.close();
    }
  }

  private static Result withLatencies(double perSecond, Traffic traffic) throws Exception {
    double[] sorted = traffic.latencies(PACED);
    return new Result(perSecond, Quantiles.ofSorted(sorted, 0.5), Quantiles.ofSorted(sorted, 0.99));
  }

  private interface Absorbed {
    boolean all(long samples) throws IOException;
  }

  private Result run(Topics topics, Absorbed absorbed, Waiting.Condition running) throws Exception {
    try (Traffic traffic = new Traffic(servers, topics, counts)) {
      double best = 0;
      for (long burst = 1; burst <= BURSTS; burst++) {
        long total = burst * BURST;
        best = Math.max(best, traffic.burst(BURST, () -> absorbed.all(total)));
      }
      Waiting.until("the topology", PATIENCE, running);
      return withLatencies(best, traffic);
    }
  }
}
