package org.taxamix.bench.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.streams.KafkaStreams;
import org.taxamix.app.cli.client.Fields;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.settings.Settings;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.bench.process.Server;
import org.taxamix.bench.process.Waiting;
import org.taxamix.core.internal.document.ModelWriter;
import org.taxamix.core.internal.stats.Quantiles;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;

/** The service beside a pass-through topology, on the same records and broker. */
final class ServiceTimings {
  private static final int BURST = 60_000;
  private static final int BURSTS = 4;
  private static final int PACED = 1500;
  private static final Duration PATIENCE = Duration.ofMinutes(5);
  private static final String COHORT = Traffic.COHORT;

  private record Result(double perSecond, double median, double worst) {}

  private final Labelled hmp = Labelled.cohort("hmp_v35");
  private final Encodings encodings = new Encodings(new Settings(Map.of()));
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
        until window and drift have taken them in too. Latency is from produce to consume at 50 samples a
        second; for the service, a refit runs all the while.
        """);
    try (Server broker = Server.broker(scratch.resolve("broker"))) {
      ServiceTimings timings = new ServiceTimings(broker.start().awaitReady().address());
      Result copy = timings.passThrough(scratch);
      Result own = timings.service(scratch);
      page.table("", "Pass-through", "taxamix", "Ratio", "Target");
      page.row(
          "Samples a second",
          Page.fixed(copy.perSecond(), 0),
          Page.fixed(own.perSecond(), 0),
          Page.fixed(own.perSecond() / copy.perSecond(), 2),
          "≥ 0.25: " + Page.verdict(own.perSecond() >= 0.25 * copy.perSecond()));
      page.row(
          "Median latency, ms",
          Page.fixed(copy.median(), 0),
          Page.fixed(own.median(), 0),
          Page.fixed(own.median() / copy.median(), 2),
          "");
      page.row(
          "99th percentile, ms",
          Page.fixed(copy.worst(), 0),
          Page.fixed(own.worst(), 0),
          Page.fixed(own.worst() / copy.worst(), 2),
          "≤ 2: " + Page.verdict(own.worst() <= 2 * copy.worst()));
      page.paragraph("Start-up, on an empty data directory:");
      page.table("Process", "Launch to ready, s", "Resident when ready, MB");
      startUp(page, "With its own broker", scratch.resolve("all-in-one"), "broker.port=0");
      startUp(
          page,
          "On an external broker",
          scratch.resolve("alone"),
          "kafka.bootstrap.servers=" + broker.address(),
          "topics.prefix=fresh");
      capacity(page, own.perSecond(), scratch);
    }
  }

  private static void startUp(Page page, String name, Path folder, String... settings)
      throws IOException, InterruptedException {
    try (Server service = Server.instance(folder, List.of(settings))) {
      long start = System.nanoTime();
      service.start().awaitReady();
      page.row(
          name,
          Page.fixed((double) (System.nanoTime() - start) / 1e9, 1),
          Page.fixed(service.residentMegabytes(), 0));
    }
  }

  private static void capacity(Page page, double perSecond, Path scratch) {
    double samples = BURST * BURSTS + PACED;
    double broker =
        Places.bytes(
                scratch.resolve("broker"),
                path ->
                    path.matches(
                        ".*/(taxamix\\.samples|taxamix\\.assignments|taxamix\\.current|taxamix-service-(ledger|kept)-changelog)-\\d+/.*\\.log"))
            / samples;
    double local =
        Places.bytes(
                scratch.resolve("service"),
                path -> path.matches(".*/(index-\\d+|ledger|kept)/.*\\.sst"))
            / samples;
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
    try (KafkaStreams streams =
        PassThrough.start(
            new Settings(Map.of("topics.prefix", "copy")), servers, scratch.resolve("copy"))) {
      return run(
          new Topics("copy"), samples -> streams.state().isRunningOrRebalancing(), () -> true);
    }
  }

  private Result service(Path scratch) throws Exception {
    // No sample of the timed cohort is deep enough to refit on; the busy cohort's refit never ends.
    try (Server service =
        Server.instance(
            scratch.resolve("service"),
            List.of(
                "kafka.bootstrap.servers=" + servers,
                "cohort.hmp.fit.min-reads=100000000",
                "cohort.busy.fit.stability=10000"))) {
      ServiceClient client = service.start().awaitReady().client(COHORT);
      client.post(
          "/models",
          Json.text(
                  ModelWriter.write(
                      hmp.fit(FitOptions.builder().clusters(4, 4).family(Family.FULL))))
              .getBytes(UTF_8));
      return run(
          encodings.topics(),
          samples -> {
            Fields status = client.get("");
            return status.whole("receivedSamples") >= samples
                && status.whole("driftPending") < status.whole("driftWindow");
          },
          () -> {
            service
                .client("busy")
                .post(
                    "/samples",
                    Json.bytes(
                        IntStream.range(0, 2000)
                            .mapToObj(i -> Map.of("sampleId", "s" + i, "counts", counts.get(i)))
                            .toList()));
            Thread.sleep(10_000);
            return service.client("busy").get("").flag("refitting");
          });
    }
  }

  private interface Absorbed {
    boolean all(long samples) throws IOException;
  }

  private Result run(Topics topics, Absorbed absorbed, Waiting.Condition busy) throws Exception {
    try (Traffic traffic = new Traffic(servers, topics, counts)) {
      double best = 0;
      for (long burst = 1; burst <= BURSTS; burst++) {
        long total = burst * BURST;
        best = Math.max(best, traffic.burst(BURST, () -> absorbed.all(total)));
      }
      Waiting.until("a refit", PATIENCE, busy);
      double[] sorted = traffic.latencies(PACED);
      return new Result(best, Quantiles.ofSorted(sorted, 0.5), Quantiles.ofSorted(sorted, 0.99));
    }
  }
}
