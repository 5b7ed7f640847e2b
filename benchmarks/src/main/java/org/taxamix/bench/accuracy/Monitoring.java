package org.taxamix.bench.accuracy;

import static org.taxamix.bench.Page.percent;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.core.DriftDetector;
import org.taxamix.core.Model;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.document.ModelWriter;
import org.taxamix.core.internal.model.simulate.Study;
import org.taxamix.core.model.DriftResult;
import org.taxamix.core.model.DriftStatus;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Score;

/** What a model says of samples that it was not fitted on. */
final class Monitoring {
  private Monitoring() {}

  static void supervised(Page page) {
    page.paragraph("## Supervised models");
    page.paragraph(
        "Trained on a random half and scored on the rest. Samples under 100 reads are flagged `low_depth`; some in `hmp_v35` have one read.");
    page.table("Cohort", "Accuracy, 100 reads or more", "Accuracy, all", "Target");
    new TreeMap<>(Map.of("hmp_v35", 0.98, "valencia", 0.92))
        .forEach(
            (name, target) -> {
              Labelled data = Labelled.cohort(name).shuffled(1);
              List<Score> scores =
                  data.filter(i -> i % 2 == 1)
                      .score(
                          data.filter(i -> i % 2 == 0)
                              .fit(FitOptions.builder().labels(data.labels()).supervised(true)));
              Predicate<Score> right =
                  score -> score.cluster().equals(data.labels().get(score.sampleId()));
              double deep =
                  share(scores.stream().filter(score -> score.reads() >= 100).toList(), right);
              double all = share(scores, right);
              page.row(
                  "`" + name + "`",
                  Page.fixed(deep, 3),
                  Page.fixed(all, 3),
                  target
                      + ": "
                      + (all >= target || deep < target
                          ? Page.verdict(all >= target)
                          : "met from 100 reads, **missed** on all"));
            });
  }

  static void typicality(Page page) {
    page.paragraph("## Typicality");
    page.paragraph(
        """
        Trained on a random half of `hmp_v35` without one body area, and scored on all other samples at any
        depth. The targets are an AUROC of 0.95 for the missing area, and 0.3% to 2.5% of the samples from
        known areas under 0.01.
        """);
    page.table("Missing area", "AUROC", "Known areas under 0.01", "Target");
    Labelled hmp = Labelled.cohort("hmp_v35").shuffled(1);
    for (String area : new TreeSet<>(hmp.labels().values())) {
      IntPredicate trains = i -> i % 2 == 0 && !hmp.label(i).equals(area);
      ModelContent model = hmp.filter(trains).fit(FitOptions.builder());
      List<Score> novel = hmp.filter(i -> hmp.label(i).equals(area)).score(model);
      List<Score> known =
          hmp.filter(i -> !trains.test(i) && !hmp.label(i).equals(area)).score(model);
      double auroc =
          novel.stream()
              .mapToDouble(
                  stranger -> share(known, score -> score.typicality() > stranger.typicality()))
              .average()
              .orElseThrow();
      double flagged = share(known, score -> score.typicality() < 0.01);
      page.row(
          area,
          Page.fixed(auroc, 3),
          percent(flagged),
          Page.verdict(auroc >= 0.95 && flagged >= 0.003 && flagged <= 0.025));
    }
  }

  static void drift(Page page) {
    page.paragraph("## Drift");
    page.paragraph(
        """
        Each row is ten shuffles or seeds, with windows of 100. The model is fitted on 2,000 samples of
        `hmp_v35` or 1,000 of study 1. Where nothing changed, the target is `drift` in at most 2% of windows.
        """);
    page.table("Stream", "Windows", "`drift`", "`warning`");
    Labelled hmp = Labelled.cohort("hmp_v35");
    tally(page, "`hmp_v35`, shuffled", seed -> windows(hmp.shuffled(seed), 2000, 100));
    tally(page, "Study 1, unchanged", seed -> after(seed, Study.one(), 4000, counts -> {}));
    tally(
        page,
        "Study 1, from 60/40 to 35/65",
        seed -> after(seed, Study.one().withWeights(0.35, 0.65), 1000, counts -> {}));
    for (String taxon : Study.one().taxa()) {
      List<DriftResult> reports =
          IntStream.range(0, 10)
              .boxed()
              .flatMap(
                  seed ->
                      after(
                          seed,
                          Study.one(),
                          500,
                          counts -> counts.computeIfPresent(taxon, (name, count) -> 4 * count))
                          .stream())
              .toList();
      row(
          page,
          "Study 1, "
              + taxon
              + " fourfold (named first in "
              + percent(share(reports, report -> report.taxa().get(0).taxon().equals(taxon)))
              + ")",
          reports);
    }
  }

  private static List<DriftResult> after(
      int seed, Study changed, int samples, Consumer<Map<String, Long>> edit) {
    return windows(
        Labelled.of(Study.one().simulator().draw(1000, "a", seed))
            .fit(FitOptions.builder().clusters(1, 5)),
        changed.simulator().draw(samples, "b", 100L + seed).table(),
        100,
        edit);
  }

  private static List<DriftResult> windows(Labelled data, int training, int window) {
    return windows(
        data.filter(i -> i < training).fit(FitOptions.builder()),
        data.table().filter(i -> i >= training),
        window,
        counts -> {});
  }

  private static List<DriftResult> windows(
      ModelContent model, CountTable later, int window, Consumer<Map<String, Long>> edit) {
    DriftDetector detector = new DriftDetector(Model.fromDocument(ModelWriter.write(model)));
    CountTable.Builder edited = CountTable.builder();
    for (int i = 0; i < later.size(); i++) {
      Map<String, Long> counts = later.counts(i);
      edit.accept(counts);
      edited.add(later.sampleId(i), counts);
    }
    CountTable table = edited.build();
    return IntStream.range(0, table.size() / window)
        .mapToObj(w -> detector.compare(table.filter(i -> i / window == w)))
        .toList();
  }

  private static void tally(Page page, String name, IntFunction<List<DriftResult>> bySeed) {
    row(page, name, IntStream.range(0, 10).mapToObj(bySeed).flatMap(List::stream).toList());
  }

  private static void row(Page page, String name, List<DriftResult> reports) {
    page.row(
        name,
        reports.size(),
        percent(share(reports, report -> report.status() == DriftStatus.DRIFT)),
        percent(share(reports, report -> report.status() == DriftStatus.WARNING)));
  }

  static <T> double share(List<T> items, Predicate<T> test) {
    return (double) items.stream().filter(test).count() / items.size();
  }
}
