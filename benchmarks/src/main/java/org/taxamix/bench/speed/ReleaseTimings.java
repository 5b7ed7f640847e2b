package org.taxamix.bench.speed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.bench.Timed;
import org.taxamix.core.internal.stats.Quantiles;

/** Whole fits of whole tables, beside the last release and PAM. */
final class ReleaseTimings {
  private static final double TOLERATED = 1.1;

  private final Page page;
  private final Path table;
  private final List<String> released;
  private final List<String> present = List.of(Places.launcher());

  private ReleaseTimings(Page page) throws IOException, InterruptedException {
    this.page = page;
    table = Places.scratch("release").resolve("table.tsv");
    released = List.of(Places.releasedLauncher(Places.LAST_RELEASE));
  }

  static void measure(Page page) throws IOException, InterruptedException {
    new ReleaseTimings(page).measure();
  }

  private void measure() throws IOException, InterruptedException {
    page.paragraph("## Beside release " + Places.LAST_VERSION);
    page.paragraph(
        """
        `./taxamix` as a whole process, taking turns with the release, on HMP's whole table. A fit includes scoring and the report. Ten times HMP has
        each sample's shares disturbed and its reads drawn anew. Times are medians, and memory is the highest resident size. The target is at most 10% more of either.
        """);
    page.table(
        "Work",
        "Runs",
        "Release, s",
        "MB",
        "Now, s",
        "MB",
        "Time, ratio",
        "Memory, ratio",
        "Target");
    Labelled hmp = Labelled.cohort("hmp_v35").deeperThan(500);
    hmp.write(table);
    row("`fit --taxa all`", 3, side -> fit(side, "--taxa", "all"));
    double seconds = row("`fit`", 9, side -> fit(side));
    double ari = hmp.ari(WholeFit.modelIn(results(1)));
    row("`score`", 9, this::score);
    LargeTables.repeated(hmp, 10 * hmp.table().size()).write(table);
    row("`fit` of ten times HMP", 3, side -> fit(side));
    row("`score` of ten times HMP", 5, this::score);
    besidePam(hmp, seconds, ari);
    sparse();
  }

  private Path results(int side) {
    return table.resolveSibling("side" + side);
  }

  private Stream<String> fit(int side, String... flags) {
    return Stream.concat(
        Stream.of("fit", table.toString(), "--out", results(side).toString()), Stream.of(flags));
  }

  /** With the model that this side fitted last. */
  private Stream<String> score(int side) {
    return Stream.of(
        "score", table.toString(), "--model", results(side).resolve("model.json").toString());
  }

  /** Returns our time. */
  private double row(String work, int runs, IntFunction<Stream<String>> words)
      throws IOException, InterruptedException {
    double[][] seconds = new double[2][runs];
    double[] peaks = new double[2];
    for (int run = 0; run < runs; run++) {
      for (int side = 0; side < 2; side++) {
        Timed timed =
            Timed.run(
                Stream.concat((side == 0 ? released : present).stream(), words.apply(side))
                    .toList());
        seconds[side][run] = timed.seconds();
        peaks[side] = Math.max(peaks[side], timed.peakMegabytes());
      }
    }
    double before = Quantiles.median(seconds[0]);
    double now = Quantiles.median(seconds[1]);
    page.row(
        work,
        runs,
        Page.fixed(before, 2),
        Page.fixed(peaks[0], 0),
        Page.fixed(now, 2),
        Page.fixed(peaks[1], 0),
        Page.fixed(now / before, 2),
        Page.fixed(peaks[1] / peaks[0], 2),
        Page.verdict(now <= TOLERATED * before && peaks[1] <= TOLERATED * peaks[0]));
    return now;
  }

  private void besidePam(Labelled hmp, double seconds, double ownAri)
      throws IOException, InterruptedException {
    Timed pam = Timed.peer("pam.R", hmp.write(table), 2, 8);
    double ratio = pam.seconds() / seconds;
    double ari = hmp.ari(pam.labels(1));
    page.paragraph(
        """
        On HMP, PAM in R, with Jensen-Shannon distances and the best silhouette from 2 to 8, takes %.0f s and
        %s MB for an ARI of %.2f. Ours is %.2f, in a time that is %.0f times shorter. The target is 25, at no lower ARI: %s.
        """
            .formatted(
                pam.seconds(),
                Page.fixed(pam.peakMegabytes(), 0),
                ari,
                ownAri,
                ratio,
                Page.verdict(ratio >= 25 && ownAri >= ari)));
  }

  private void sparse() throws IOException, InterruptedException {
    Labelled data = LargeTables.sparse(2000, 50_000);
    WholeFit fit =
        WholeFit.run(List.of("env", "JAVA_OPTS=-Xmx1g", Places.launcher()), data.write(table), 1);
    page.paragraph(
        """
        A simulated table of 2,000 samples by 50,000 ASVs, with some 300 in each sample and four types, fits in a
        heap of 1 GB: %.1f s and %s MB, for an ARI of %.2f.
        """
            .formatted(fit.seconds(), Page.fixed(fit.peakMegabytes(), 0), data.ari(fit.model())));
  }
}
