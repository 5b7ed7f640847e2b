package org.taxamix.bench.faults;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.taxamix.app.cli.client.Fields;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.bench.Timed;
import org.taxamix.bench.process.Server;

/**
 * Holds the all-in-one service at a steady load, and watches its heap and stores. Argument:
 * minutes.
 */
public final class Soak {
  private static final int SAMPLES_A_SECOND = 300;
  private static final int READINGS = 12;

  private Soak() {}

  public static void main(String[] args)
      throws IOException, InterruptedException, ExecutionException {
    Duration length = Duration.ofMinutes(args.length > 0 ? Long.parseLong(args[0]) : 60);
    Page page = new Page("Soak", "soak");
    page.paragraph(
        """
        The all-in-one process takes 300 simulated samples a second, with a refit every 10,000 and
        `retention.age=2m`. Resident memory is the median of 60 readings since the row before. Local stores shrink in steps, as
        RocksDB compacts. Without a retention age, samples and assignments are kept for
        ever, by design.
        """);
    page.table(
        "Minutes",
        "Samples sent",
        "Resident, MB",
        "Window",
        "Assignments held",
        "Local stores, MB",
        "Backlog");
    List<Double> heaps = new ArrayList<>();
    List<Double> held = new ArrayList<>();
    List<Double> resident = new ArrayList<>();
    try (Server service =
            Server.instance(
                Places.scratch("soak").resolve("data"),
                List.of(
                    "broker.port=0",
                    "retention.age=2m",
                    "refit.every-samples=10000",
                    "fit.clusters=1-3"));
        Load load = new Load(List.of(service))) {
      service.start().awaitReady();
      load.start(SAMPLES_A_SECOND, length.plusMinutes(2));
      for (int reading = 1; reading <= READINGS; reading++) {
        resident.add(medianResident(service, length.dividedBy(READINGS)));
        Fields status = service.client(Load.COHORT).get("");
        held.add(status.number("assignments"));
        page.row(
            Page.fixed((double) length.toSeconds() * reading / READINGS / 60, 1),
            Page.fixed(load.acknowledged().size(), 0),
            Page.fixed(resident.get(reading - 1), 0),
            Page.fixed(status.number("windowSamples"), 0),
            Page.fixed(status.number("assignments"), 0),
            Page.fixed(
                Places.bytes(service.folder().resolve("state"), path -> true) / (1 << 20), 0),
            Page.fixed(service.metric("taxamix_backlog"), 0));
        // Not in between, since a full collection also shrinks the process.
        if (reading == READINGS / 4 || reading == READINGS) {
          heaps.add(leastLiveHeap(service));
        }
      }
      load.finish();
    }
    boolean flat =
        heaps.get(1) <= 1.15 * heaps.get(0)
            && Collections.min(held.subList(READINGS - 3, READINGS))
                <= 1.15 * Collections.min(held.subList(2, 5));
    page.paragraph(
        """
        A full collection leaves %.0f MB of heap after the first quarter, and %.0f MB at the end. That and the
        assignments held grow by under 15%%: %s.
        """
            .formatted(heaps.get(0), heaps.get(1), Page.verdict(flat)));
    List<Double> late = resident.subList(READINGS / 2 - 1, READINGS);
    double spread = Collections.max(late) / Collections.min(late) - 1;
    page.paragraph(
        "Over the second half, resident memory spans "
            + Page.percent(spread)
            + "; the target is 5%: "
            + Page.verdict(spread <= 0.05)
            + ".");
    page.save("soak.md");
    System.exit(flat && spread <= 0.05 ? 0 : 1);
  }

  private static double medianResident(Server service, Duration period)
      throws IOException, InterruptedException {
    double[] readings = new double[60];
    for (int i = 0; i < readings.length; i++) {
      Thread.sleep(period.toMillis() / readings.length);
      readings[i] = service.residentMegabytes();
    }
    Arrays.sort(readings);
    return readings[readings.length / 2];
  }

  /** The least of three, because a refit under way holds its window for a moment. */
  private static double leastLiveHeap(Server service) throws IOException, InterruptedException {
    double least = Double.MAX_VALUE;
    for (int i = 0; i < 3; i++) {
      Thread.sleep(5000);
      least = Math.min(least, liveHeapMegabytes(service));
    }
    return least;
  }

  /** A class histogram collects first, and its last line is the total. */
  private static double liveHeapMegabytes(Server service) throws IOException, InterruptedException {
    List<String> lines =
        Timed.run(
                List.of(
                    Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                    Long.toString(service.pid()),
                    "GC.class_histogram"))
            .lines();
    return Double.parseDouble(lines.get(lines.size() - 1).replaceFirst(".*\\s", "")) / (1 << 20);
  }
}
