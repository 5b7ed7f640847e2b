package org.taxamix.bench.speed;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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
import org.taxamix.core.model.FitOptions;

/** Scoring a large cohort again, exporting it and purging it. */
final class RecordTimings {
  private static final int SAMPLES = 100_000;
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  /** Of the service. An export that held the cohort would not fit. */
  private static final int HEAP_MEGABYTES = 128;

  private RecordTimings() {}

  static void measure(Page page) throws Exception {
    page.paragraph("## The cohort as a record");
    page.paragraph(
        """
        100,000 `hmp_v35` samples arrive in one burst. Then a model with one more type is imported, and every
        current assignment is written again, while live samples come at 50 a second. The service has a heap
        of %d MB throughout.
        """
            .formatted(HEAP_MEGABYTES));
    Path scratch = Places.scratch("record");
    Labelled hmp = Labelled.cohort("hmp_v35").deeperThan(1);
    try (Server broker = Server.broker(scratch.resolve("broker")).start().awaitReady();
        Server service =
            Server.instance(
                    scratch.resolve("service"),
                    List.of(
                        "kafka.bootstrap.servers=" + broker.address(), "fit.min-reads=100000000"))
                .withHeap(HEAP_MEGABYTES)) {
      ServiceClient client = service.start().awaitReady().client(Traffic.COHORT);
      client.post("/models", model(hmp, 4));
      byte[] next = model(hmp, 5);
      List<Map<String, Long>> counts =
          IntStream.range(0, hmp.table().size()).mapToObj(hmp.table()::counts).toList();
      try (Traffic traffic = new Traffic(broker.address(), new Topics("taxamix"), counts)) {
        rescore(page, client, traffic, next);
      }
      page.table("Work", "Seconds", "MB");
      export(page, client, "assignments");
      export(page, client, "counts");
      long start = System.nanoTime();
      client.delete("/samples/s1?purge=true");
      Waiting.until(
          "the purge",
          PATIENCE,
          () -> client.get("/history").list("history").get(0).text("purge").equals("complete"));
      page.row("`delete --purge` of one sample", Page.fixed(secondsSince(start), 1), "");
    }
  }

  private static void rescore(Page page, ServiceClient client, Traffic traffic, byte[] model)
      throws Exception {
    double arrived = traffic.burst(SAMPLES, () -> client.get("").whole("keptSamples") == SAMPLES);
    Waiting.until(
        "drift",
        PATIENCE,
        () -> client.get("").whole("driftPending") < client.get("").whole("driftWindow"));
    // The burst leaves evictions and compactions behind, which would flatter the ratio.
    traffic.latencies(20 * Traffic.PACED_A_SECOND);
    double quiet = Quantiles.ofSorted(traffic.latencies(20 * Traffic.PACED_A_SECOND), 0.99);
    long start = System.nanoTime();
    client.post("/models", model);
    FutureTask<Double> pass =
        new FutureTask<>(
            () -> {
              Waiting.until(
                  "the pass", PATIENCE, () -> client.get("").values().get("rescoring") == null);
              return secondsSince(start);
            });
    new Thread(pass).start();
    DoubleStream.Builder during = DoubleStream.builder();
    while (!pass.isDone()) {
      Arrays.stream(traffic.latencies(Traffic.PACED_A_SECOND)).forEach(during);
    }
    double busy = Quantiles.ofSorted(during.build().sorted().toArray(), 0.99);
    double rescored = SAMPLES / pass.get();
    page.table("", "Before", "While scoring again", "Ratio", "Target");
    page.row(
        "Samples a second",
        Page.fixed(arrived, 0),
        Page.fixed(rescored, 0),
        Page.fixed(rescored / arrived, 2),
        "≥ 1: " + Page.verdict(rescored >= arrived));
    page.row(
        "Live 99th percentile, ms",
        Page.fixed(quiet, 0),
        Page.fixed(busy, 0),
        Page.fixed(busy / quiet, 2),
        "≤ 2: " + Page.verdict(busy <= 2 * quiet));
  }

  private static void export(Page page, ServiceClient client, String table) throws IOException {
    Path file = Files.createTempFile("taxamix-bench", ".tsv");
    try {
      long start = System.nanoTime();
      try (Writer out = Files.newBufferedWriter(file)) {
        client.copy("/export/" + table, out);
      }
      page.row(
          "`export " + table + "`",
          Page.fixed(secondsSince(start), 1),
          Page.fixed((double) Files.size(file) / 1e6, 0));
    } finally {
      Files.delete(file);
    }
  }

  private static byte[] model(Labelled data, int clusters) {
    return Json.bytes(
        ModelWriter.write(
            data.shuffled(1)
                .filter(i -> i < 2000)
                .fit(FitOptions.builder().clusters(clusters, clusters))));
  }

  private static double secondsSince(long start) {
    return (double) (System.nanoTime() - start) / 1e9;
  }
}
