package org.taxamix.bench.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.bench.process.Server;
import org.taxamix.bench.process.Waiting;

/** From launch to ready, beside the last release. */
final class StartTimings {
  private static final int RUNS = 3;
  private static final List<String> OWN_BROKER = List.of("broker.port=0");

  private record Start(double seconds, double megabytes) {}

  private StartTimings() {}

  static void measure(Page page) throws IOException, InterruptedException {
    page.paragraph("## Start-up");
    page.paragraph(
        """
        With its own broker, on an empty data directory. The first start of a build leaves a class-data archive in
        its `lib` folder, if that can be written and the service runs for half a minute. The other rows are the median of three.
        """);
    page.table(
        "Start", "Launch to ready, s", "Resident, MB", "Faster than the release by", "Target");
    Start released = median(Places.releasedLauncher(Places.FIRST_RELEASE));
    row(page, "Release 0.1.0", released, released, "");
    for (Path archive : archives()) {
      Files.delete(archive);
    }
    row(
        page,
        "Without the archive",
        start(Places.launcher(), () -> !archives().isEmpty()),
        released,
        "");
    Start later = median(Places.launcher());
    row(
        page,
        "With it",
        later,
        released,
        "≥ 1.5: " + Page.verdict(released.seconds() >= 1.5 * later.seconds()));
  }

  private static void row(Page page, String name, Start start, Start released, String target) {
    page.row(
        name,
        Page.fixed(start.seconds(), 1),
        Page.fixed(start.megabytes(), 0),
        Page.fixed(released.seconds() / start.seconds(), 2),
        target);
  }

  private static Start median(String launcher) throws IOException, InterruptedException {
    List<Start> starts = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      starts.add(start(launcher, () -> true));
    }
    starts.sort(Comparator.comparingDouble(Start::seconds));
    return starts.get(RUNS / 2);
  }

  private static Start start(String launcher, Waiting.Condition mayStop)
      throws IOException, InterruptedException {
    try (Server service =
        Server.instance(Places.scratch("start").resolve("data"), OWN_BROKER).launchedBy(launcher)) {
      long began = System.nanoTime();
      service.start().awaitReady();
      Start start =
          new Start((double) (System.nanoTime() - began) / 1e9, service.residentMegabytes());
      Waiting.until("the archive", Duration.ofMinutes(3), mayStop);
      return start;
    }
  }

  private static List<Path> archives() throws IOException {
    try (Stream<Path> files = Files.list(Places.ROOT.resolve("stream-app/target/lib"))) {
      return files
          .filter(file -> file.getFileName().toString().startsWith("service-classes-"))
          .toList();
    }
  }
}
