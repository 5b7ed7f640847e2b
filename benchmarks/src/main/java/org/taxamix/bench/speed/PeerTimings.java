package org.taxamix.bench.speed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.bench.Timed;
import org.taxamix.core.internal.model.simulate.Study;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Grouping;

/** Fits beside DirichletMultinomial, mclust and scikit-learn. */
final class PeerTimings {
  private static final int PROCESS_RUNS = 3;

  private record Time(double process, double fit) {}

  private final Page page;
  private final Labelled data;
  private final Path table;
  private final int most;

  private PeerTimings(Page page, String title, Labelled data, int most) throws IOException {
    this.page = page;
    this.data = data;
    this.most = most;
    table = data.write(Places.scratch("speed").resolve("table.tsv"));
    page.paragraph("### " + title + ", G from 1 to " + most);
    page.table("Tool", "Threads", "Whole process, s", "Fit alone, s", "G", "ARI");
  }

  static void measure(Page page) throws IOException, InterruptedException {
    page.paragraph("## Beside the peers");
    page.paragraph(
        """
        Every tool gets the same table: HMP on the default panel, K = 20, and the paper's study 1, with 1,000 samples and K = 3.
        "Full" is `--grouping mixture --covariance full`, and "auto" the defaults. The peers run once, on one thread. mclust and scikit-learn fit Gaussians to log-ratios and ignore
        counting noise. Our whole process is `./taxamix fit`, the median of three, with scoring and the report;
        our fit alone is in a warm JVM, with calibration.
        """);
    PeerTimings hmp = new PeerTimings(page, "HMP", SpeedPage.hmp(), 6);
    Time hmpDirichlet = hmp.peer("DirichletMultinomial", "dirichlet.R", 1);
    Time mclust = hmp.peer("mclust VVV", "mclust.R", 1);
    hmp.peer("scikit-learn, 3 starts", "gaussian.py", 1);
    List<Time> full = List.of(hmp.ours(Family.FULL, 1, 3), hmp.ours(Family.FULL, 2, 3));
    List<Time> auto = List.of(hmp.ours(Family.AUTO, 1, 1), hmp.ours(Family.AUTO, 2, 1));
    PeerTimings study =
        new PeerTimings(
            page, "Study 1", Labelled.of(Study.one().simulator().draw(1000, "s", 1)), 5);
    Time studyDirichlet = study.peer("DirichletMultinomial", "dirichlet.R", 1);
    study.peer("mclust VVV", "mclust.R", 1);
    Time scikit = study.peer("scikit-learn, 3 starts (fit: median of 7)", "gaussian.py", 7);
    List<Time> studyFull = List.of(study.ours(Family.FULL, 1, 30), study.ours(Family.FULL, 2, 30));
    List<Time> studyAuto = List.of(study.ours(Family.AUTO, 1, 10), study.ours(Family.AUTO, 2, 10));

    page.paragraph("### Ratios");
    page.paragraph("The peer's time over ours. The verdict is for two threads, the default here.");
    page.table("Work", "Peer", "One thread", "Two threads", "Target");
    ratio(
        page,
        "HMP, full, whole process",
        "DirichletMultinomial",
        hmpDirichlet,
        full,
        Time::process,
        25);
    ratio(page, "HMP, full, whole process", "mclust", mclust, full, Time::process, 1.2);
    ratio(
        page,
        "HMP, auto, whole process",
        "DirichletMultinomial",
        hmpDirichlet,
        auto,
        Time::process,
        10);
    ratio(page, "Study 1, full, fit alone", "scikit-learn", scikit, studyFull, Time::fit, 1);
    ratio(
        page,
        "Study 1, auto, whole process",
        "DirichletMultinomial",
        studyDirichlet,
        studyAuto,
        Time::process,
        8);
    ratio(page, "HMP, full, fit alone", "taxamix on one thread", full.get(0), full, Time::fit, 1.7);
    ratio(page, "HMP, auto, fit alone", "taxamix on one thread", auto.get(0), auto, Time::fit, 1.7);
  }

  private static void ratio(
      Page page,
      String work,
      String peerName,
      Time peer,
      List<Time> ours,
      ToDoubleFunction<Time> part,
      double target) {
    double[] ratios =
        ours.stream()
            .mapToDouble(time -> part.applyAsDouble(peer) / part.applyAsDouble(time))
            .toArray();
    page.row(
        work,
        peerName,
        Page.fixed(ratios[0], 2),
        Page.fixed(ratios[1], 2),
        "≥ " + target + ": " + Page.verdict(ratios[1] >= target));
  }

  private Time peer(String name, String script, int repeats)
      throws IOException, InterruptedException {
    Timed once =
        script.endsWith(".R")
            ? Timed.peer(script, table, 1, most)
            : Timed.peer(script, table, 1, most, 1);
    Time time =
        new Time(
            once.seconds(),
            repeats == 1
                ? once.fitSeconds()
                : Timed.peer(script, table, 1, most, repeats).fitSeconds());
    return row(name, 1, time, Set.copyOf(once.labels(1)).size(), data.ari(once.labels(1)));
  }

  private Time ours(Family family, int threads, int warmRuns)
      throws IOException, InterruptedException {
    Grouping grouping = family == Family.AUTO ? Grouping.AUTO : Grouping.MIXTURE;
    WholeFit whole =
        WholeFit.run(
            List.of(Places.launcher()),
            table,
            PROCESS_RUNS,
            "--clusters=1-" + most,
            "--grouping=" + grouping,
            "--covariance=" + family,
            "--threads=" + threads);
    double warm =
        Stopwatch.median(
            warmRuns,
            Math.max(3, warmRuns),
            () ->
                data.fit(
                    FitOptions.builder()
                        .clusters(1, most)
                        .grouping(grouping)
                        .family(family)
                        .threads(threads)));
    return row(
        "taxamix, " + family,
        threads,
        new Time(whole.seconds(), warm),
        whole.model().clusters().size(),
        data.ari(whole.model()));
  }

  private Time row(String name, int threads, Time time, int clusters, double ari) {
    page.row(
        name,
        threads,
        Page.fixed(time.process(), 2),
        Page.fixed(time.fit(), 3),
        clusters,
        Page.fixed(ari, 2));
    return time;
  }
}
