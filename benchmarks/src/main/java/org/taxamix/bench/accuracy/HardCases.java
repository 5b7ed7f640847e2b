package org.taxamix.bench.accuracy;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Score;

/** Community types from few samples, of few members, and in samples of few reads. */
final class HardCases {
  private static final int DRAWS = 10;
  private static final int RARE = 30;
  private static final int THINNED_READS = 50;
  private static final int THINNINGS = 4;

  private HardCases() {}

  static void small(Page page) {
    page.paragraph("## Small cohorts and rare types");
    page.paragraph("Each row is ten random draws from the samples of 500 reads or more.");
    page.table("Draw", "Measure", "Mean", "Worst", "Target for the mean");
    for (String name : List.of("hmp_v35", "moving_pictures", "sourcetracker_habitats")) {
      Labelled cohort = Labelled.cohort(name).deeperThan(500);
      for (int samples : new int[] {60, 150}) {
        DoubleSummaryStatistics ari =
            IntStream.range(0, DRAWS)
                .mapToObj(seed -> cohort.shuffled(seed).filter(i -> i < samples))
                .mapToDouble(data -> data.ari(data.fit(FitOptions.builder())))
                .summaryStatistics();
        row(page, samples + " of `" + name + "`", "ARI", ari, 0.92);
      }
    }
  }

  /** Continues the table of {@link #small}. */
  static void rare(Page page) {
    Labelled hmp = Labelled.cohort("hmp_v35").deeperThan(500);
    for (String area : List.of("stool", "vaginal")) {
      DoubleSummaryStatistics jaccard =
          IntStream.range(0, DRAWS)
              .mapToDouble(seed -> bestJaccard(withFew(hmp.shuffled(seed), area), area))
              .summaryStatistics();
      row(
          page,
          RARE + " " + area + " among 970 others of `hmp_v35`",
          "Jaccard of its type",
          jaccard,
          0.75);
    }
  }

  private static Labelled withFew(Labelled data, String label) {
    int[] seen = new int[2];
    return data.filter(i -> data.label(i).equals(label) ? seen[0]++ < RARE : seen[1]++ < 970);
  }

  private static double bestJaccard(Labelled data, String label) {
    List<String> clusters = data.clusters(data.fit(FitOptions.builder()));
    IntPredicate labelled = i -> data.label(i).equals(label);
    double best = 0;
    for (String id : clusters.stream().distinct().toList()) {
      IntPredicate member = i -> clusters.get(i).equals(id);
      long both = IntStream.range(0, clusters.size()).filter(labelled.and(member)).count();
      long either = IntStream.range(0, clusters.size()).filter(labelled.or(member)).count();
      best = Math.max(best, (double) both / (double) either);
    }
    return best;
  }

  private static void row(
      Page page, String draw, String measure, DoubleSummaryStatistics values, double target) {
    page.row(
        draw,
        measure,
        Page.fixed(values.getAverage(), 3),
        Page.fixed(values.getMin(), 2),
        target + ": " + Page.verdict(values.getAverage() >= target));
  }

  static void shallow(Page page) {
    page.paragraph("## Probabilities of shallow samples");
    page.paragraph(
        """
        A model is fitted on half of up to 4,000 samples. The other half is thinned to 50 reads, four times.
        Thinned samples with a probability from 0.6 to 0.95 should keep their full-depth type that often,
        within 0.1.
        """);
    page.table("Cohort", "Such samples", "Mean probability", "Kept their type", "Target");
    for (String name :
        List.of(
            "hmp_v35",
            "valencia",
            "shao2019",
            "food_types",
            "ecam_infant_age",
            "bog_lakes",
            "gibson_mice")) {
      Labelled data = Labelled.cohort(name).deeperThan(500).shuffled(1).filter(i -> i < 4000);
      ModelContent model = data.filter(i -> i % 2 == 0).fit(FitOptions.builder());
      Labelled heldOut = data.filter(i -> i % 2 == 1);
      List<String> full = heldOut.clusters(model);
      DoubleSummaryStatistics promised = new DoubleSummaryStatistics();
      DoubleSummaryStatistics kept = new DoubleSummaryStatistics();
      for (int seed = 0; seed < THINNINGS; seed++) {
        List<Score> scores = heldOut.thinned(THINNED_READS, seed).score(model);
        for (int i = 0; i < scores.size(); i++) {
          Score score = scores.get(i);
          if (score.probability() >= 0.6 && score.probability() <= 0.95) {
            promised.accept(score.probability());
            kept.accept(score.cluster().equals(full.get(i)) ? 1 : 0);
          }
        }
      }
      page.row(
          "`" + name + "`",
          kept.getCount(),
          Page.fixed(promised.getAverage(), 2),
          Page.fixed(kept.getAverage(), 2),
          Page.verdict(Math.abs(promised.getAverage() - kept.getAverage()) <= 0.1));
    }
  }
}
