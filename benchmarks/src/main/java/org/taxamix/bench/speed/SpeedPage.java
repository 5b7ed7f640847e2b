package org.taxamix.bench.speed;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;

/** Times taxamix and its peers on the same tables in one run, and writes docs/speed.md. */
public final class SpeedPage {
  private SpeedPage() {}

  /** The HMP samples of 500 reads or more, on the default panel. */
  static Labelled hmp() {
    return Labelled.cohort("hmp_v35").deeperThan(500).onPanel(20);
  }

  /**
   * With arguments, runs only those sections (release, million, kernel, peers, scaling, service,
   * start, record, runs) and saves nothing.
   */
  public static void main(String[] args) throws Exception {
    Predicate<String> wanted = section -> args.length == 0 || List.of(args).contains(section);
    Page page = new Page("Speed", "speed");
    page.paragraph(
        """
        HMP is `hmp_v35` at 500 reads or more: 5,350 samples. Times on a shared machine vary, the pass-through's up to twofold.
        [method.md](method.md#where-the-time-goes) says what limits each target that is missed.
        """);
    if (wanted.test("release")) {
      ReleaseTimings.measure(page);
    }
    if (wanted.test("million")) {
      MillionTimings.measure(page);
    }
    if (wanted.test("kernel")) {
      kernel(page);
    }
    if (wanted.test("peers")) {
      PeerTimings.measure(page);
    }
    if (wanted.test("scaling")) {
      Scaling.measure(page);
    }
    if (wanted.test("service")) {
      ServiceTimings.measure(page);
    }
    if (wanted.test("start")) {
      StartTimings.measure(page);
    }
    if (wanted.test("record")) {
      RecordTimings.measure(page);
    }
    if (wanted.test("runs")) {
      RunTimings.measure(page);
    }
    if (args.length == 0) {
      page.save("speed.md");
    }
    System.exit(0);
  }

  private static void kernel(Page page) throws RunnerException {
    Map<String, Double> perSecond = new HashMap<>();
    for (RunResult result :
        new Runner(
                new OptionsBuilder()
                    .include(KernelBenchmark.class.getName())
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .run()) {
      perSecond.put(result.getPrimaryResult().getLabel(), result.getPrimaryResult().getScore());
    }
    KernelBenchmark work = new KernelBenchmark();
    double plain = requireNonNull(perSecond.get("plain"));
    double vector = requireNonNull(perSecond.get("vector"));
    double peak =
        requireNonNull(perSecond.get("peak"))
            * KernelBenchmark.PEAK_ROUNDS
            * KernelBenchmark.PEAK_CHAINS
            * KernelBenchmark.SPECIES.length()
            * 2;
    double useful = vector * work.usefulFlops();
    page.paragraph("## The kernel");
    page.paragraph(
        "JMH, scoring HMP on 20 taxa from a cold start under four full-covariance clusters, on one core.");
    page.table(
        "Plain, samples/s",
        "Vector, samples/s",
        "Ratio",
        "Target ≥ 4",
        "Useful GFLOP/s",
        "Measured peak",
        "Share of peak",
        "Target ≥ 25%");
    page.row(
        Page.fixed(plain * work.data.size(), 0),
        Page.fixed(vector * work.data.size(), 0),
        Page.fixed(vector / plain, 1),
        Page.verdict(vector >= 4 * plain),
        Page.fixed(useful / 1e9, 1),
        Page.fixed(peak / 1e9, 1),
        Page.fixed(100 * useful / peak, 0) + "%",
        Page.verdict(useful >= 0.25 * peak));
  }
}
