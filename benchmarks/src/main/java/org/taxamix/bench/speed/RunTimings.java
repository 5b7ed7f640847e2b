package org.taxamix.bench.speed;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.utils.Bytes;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.bench.process.Committed;
import org.taxamix.bench.process.Server;
import org.taxamix.bench.process.Waiting;
import org.taxamix.core.internal.model.document.ModelWriter;
import org.taxamix.core.internal.stats.Quantiles;
import org.taxamix.core.model.FitOptions;

/** How soon a run has its report, and what reports cost the service. */
final class RunTimings {
  private static final int RUN = 96;
  private static final int BURST = 300 * RUN;
  private static final int ROUNDS = 6;
  private static final int UPLOADS = 10;
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private final Labelled hmp = Labelled.cohort("hmp_v35").deeperThan(500).shuffled(1);
  private final List<Map<String, Long>> counts =
      IntStream.range(0, hmp.table().size()).mapToObj(hmp.table()::counts).toList();
  private int sent;

  private RunTimings() {}

  static void measure(Page page) throws Exception {
    page.paragraph("## Run reports");
    Path scratch = Places.scratch("runs");
    RunTimings timings = new RunTimings();
    try (Server broker = Server.broker(scratch.resolve("broker")).start().awaitReady();
        Server service =
            Server.instance(
                scratch.resolve("service"),
                List.of(
                    "kafka.bootstrap.servers=" + broker.address(),
                    "fit.min-reads=100000000",
                    "run.quiet=1s"))) {
      ServiceClient client = service.start().awaitReady().client(Traffic.COHORT);
      client.post("/models", Json.bytes(ModelWriter.write(timings.hmp.fit(FitOptions.builder()))));
      try (Traffic traffic = new Traffic(broker.address(), new Topics("taxamix"), timings.counts);
          KafkaConsumer<byte[], byte[]> reports =
              Committed.consumer(broker.address(), "taxamix.runs")) {
        timings.throughput(page, client, traffic, reports);
        timings.latency(page, client, reports);
      }
    }
  }

  private void throughput(
      Page page, ServiceClient client, Traffic traffic, KafkaConsumer<byte[], byte[]> reports)
      throws Exception {
    double without = 0;
    double with = 0;
    double reported = 0;
    for (int round = 0; round < ROUNDS; round++) {
      without = Math.max(without, burst(traffic.inRunsOf(0), client));
      long start = System.nanoTime();
      with = Math.max(with, burst(traffic.inRunsOf(RUN), client));
      awaitRuns(reports, BURST / RUN);
      reported = Math.max(reported, BURST * 1e9 / (double) (System.nanoTime() - start));
    }
    page.paragraph(
        """
        Bursts of %s `hmp_v35` samples go to one service under the default model, in turn without run ids and in runs of %d, with `run.quiet=1s`. The best of %d
        is %s samples a second without, and %s with reports being made, which is %s of it. The target is 0.90: %s. Timed until the last report, with its quiet second, it is %s.
        """
            .formatted(
                Page.fixed(BURST, 0),
                RUN,
                ROUNDS,
                Page.fixed(without, 0),
                Page.fixed(with, 0),
                Page.fixed(with / without, 2),
                Page.verdict(with >= 0.9 * without),
                Page.fixed(reported / without, 2)));
  }

  private double burst(Traffic traffic, ServiceClient client) throws Exception {
    sent += BURST;
    return traffic.absorbed(BURST, client, sent);
  }

  private static void awaitRuns(KafkaConsumer<byte[], byte[]> reports, int runs)
      throws InterruptedException {
    Set<Bytes> seen = new HashSet<>();
    Waiting.until(
        "the reports",
        PATIENCE,
        () -> {
          reports.poll(Duration.ofMillis(20)).forEach(record -> seen.add(Bytes.wrap(record.key())));
          return seen.size() >= runs;
        });
  }

  private void latency(Page page, ServiceClient client, KafkaConsumer<byte[], byte[]> reports)
      throws Exception {
    // A run that a burst paused in has a second report.
    Waiting.until(
        "the last reports", PATIENCE, () -> reports.poll(Duration.ofSeconds(3)).isEmpty());
    double[] seconds = new double[UPLOADS];
    for (int upload = 0; upload < UPLOADS; upload++) {
      byte[] body =
          Json.bytes(
              IntStream.range(upload * RUN, (upload + 1) * RUN)
                  .mapToObj(
                      i ->
                          Map.of(
                              "sampleId",
                              "u" + i,
                              "subjectId",
                              "p" + i % RUN,
                              "counts",
                              counts.get(i)))
                  .toList());
      long start = System.nanoTime();
      client.post("/samples?wait=0&run=upload" + upload, body);
      awaitRuns(reports, 1);
      seconds[upload] = (double) (System.nanoTime() - start) / 1e9;
    }
    double slowest = Arrays.stream(seconds).max().orElseThrow();
    page.paragraph(
        "From the start of an upload of %d samples to its report on the topic takes %s s in the median of %d, and %s s at most. The target is 5 s: %s."
            .formatted(
                RUN,
                Page.fixed(Quantiles.median(seconds), 1),
                UPLOADS,
                Page.fixed(slowest, 1),
                Page.verdict(slowest <= 5)));
  }
}
