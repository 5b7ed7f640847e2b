package org.taxamix.bench.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.bench.Timed;

/** A fit and a scoring of a million samples from one file. */
final class MillionTimings {
  private MillionTimings() {}

  static void measure(Page page) throws IOException, InterruptedException {
    page.paragraph("## A million samples");
    page.paragraph(
        """
        HMP's samples round and round, each with its shares disturbed and its reads drawn anew, as a table with samples in rows. Each row is one run of `./taxamix` with
        its defaults. A fit trains on at most 100,000 samples, and assigns and reports on all. ARI is over all of them, against the body areas.
        """);
    page.table("Work", "Seconds", "MB", "ARI", "Target");
    Path folder = Places.scratch("million");
    Path table = folder.resolve("table.tsv");
    Labelled hmp = Labelled.cohort("hmp_v35").deeperThan(500);
    Labelled data = LargeTables.repeated(hmp, 100_000);
    WholeFit tenth = WholeFit.run(List.of(Places.launcher()), data.write(table), 1);
    row(
        page,
        "`fit` of 100,000",
        tenth.seconds(),
        tenth.peakMegabytes(),
        data.ari(tenth.model()),
        "");
    data = LargeTables.repeated(hmp, 1_000_000);
    WholeFit all = WholeFit.run(List.of(Places.launcher()), data.write(table), 1);
    double ratio = all.seconds() / tenth.seconds();
    row(
        page,
        "`fit` of 1,000,000",
        all.seconds(),
        all.peakMegabytes(),
        data.ari(clusters(Files.readAllLines(folder.resolve("fit/assignments.tsv")))),
        "2,000 MB, and 15 times the time (it is %s): %s"
            .formatted(
                Page.fixed(ratio, 1), Page.verdict(all.peakMegabytes() <= 2000 && ratio <= 15)));
    Timed score =
        Timed.run(
            List.of(
                Places.launcher(),
                "score",
                table.toString(),
                "--model",
                folder.resolve("fit/model.json").toString()));
    row(
        page,
        "`score` of 1,000,000",
        score.seconds(),
        score.peakMegabytes(),
        data.ari(clusters(score.lines())),
        "500 MB: " + Page.verdict(score.peakMegabytes() <= 500));
  }

  private static List<String> clusters(List<String> assignments) {
    return assignments.stream().skip(1).map(line -> line.split("\t", 3)[1]).toList();
  }

  private static void row(
      Page page, String work, double seconds, double megabytes, double ari, String target) {
    page.row(work, Page.fixed(seconds, 1), Page.fixed(megabytes, 0), Page.fixed(ari, 2), target);
  }
}
