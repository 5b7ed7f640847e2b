package org.taxamix.bench.accuracy;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.taxamix.app.json.ModelSource;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.Cluster;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.simulate.Study;
import org.taxamix.core.internal.model.simulate.TableSampler;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.model.taxa.TaxonLabel;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Grouping;
import org.taxamix.core.model.Score;
import org.taxamix.io.Labels;

/** What a lab gets with one run and no cohort: published types, body sites, small fits, names. */
final class FirstDay {
  private static final int DRAWS = 50;

  private FirstDay() {}

  static void measure(Page page) throws IOException {
    centroids(page);
    oneRun(page);
    names(page);
  }

  private static void centroids(Page page) throws IOException {
    page.paragraph("## Published centroids");
    Scorer valencia =
        new Scorer(
            ModelSource.read(Places.DATA.resolve("schemes/valencia/CST_centroids_012920.csv")));
    Path sheet = Places.DATA.resolve("other_labs/hugerth_16s/labels.tsv");
    CountTable own = Labelled.otherLab("hugerth_16s").table();
    Map<String, String> subTypes = Labels.read(sheet, "subCST").of(own);
    Map<String, String> types = Labels.read(sheet, "CST").of(own);
    Map<String, String> similarities = Labels.read(sheet, "score").of(own);
    int same = 0;
    double gap = 0;
    for (Score score : valencia.score(own)) {
      Score.NearestCentroid nearest = score.centroid().orElseThrow();
      String id = score.sampleId();
      same +=
          score.cluster().equals(subTypes.get(id)) && nearest.parent().equals(types.get(id))
              ? 1
              : 0;
      gap =
          Math.max(
              gap,
              Math.abs(
                  nearest.similarity() - Double.parseDouble(requireNonNull(similarities.get(id)))));
    }
    page.paragraph(
        """
        Under VALENCIA's centroids (France et al. 2020), %d of the %d samples of `hugerth_16s` get their authors' sub-CST and CST. The similarities differ
        by at most %s, since the authors divide by a read count that the table lacks. The target is all, within 0.001: %s.
        In `ravel_refseq`, which has RefSeq's lineages, CST I goes to %s samples that are over 90%% L. crispatus, and CST III to %s over 90%% L. iners.
        """
            .formatted(
                same,
                own.size(),
                Page.fixed(gap, 4),
                Page.verdict(same == own.size() && gap <= 0.001),
                dominated(valencia, "crispatus", "I"),
                dominated(valencia, "iners", "III")));
  }

  private static String dominated(Scorer valencia, String species, String type) {
    CountTable all = Labelled.otherLab("ravel_refseq").table();
    List<Score> scores =
        valencia.score(
            all.filter(
                i ->
                    (double)
                            all.counts(i).entrySet().stream()
                                .filter(cell -> cell.getKey().endsWith(species))
                                .mapToLong(Map.Entry::getValue)
                                .sum()
                        > 0.9 * (double) all.reads(i)));
    return scores.stream()
            .filter(score -> score.centroid().orElseThrow().parent().equals(type))
            .count()
        + " of "
        + scores.size();
  }

  private static void oneRun(Page page) {
    page.paragraph("## One run");
    page.paragraph(
        """
        Each row is %d draws from the samples of 500 reads or more. The last column is the same k-means, made to find two types or more. It does better
        where types overlap, and finds types where there are none. The rule that chooses was set on other draws of these cohorts.
        """
            .formatted(DRAWS));
    page.table(
        "Draw",
        "Mean ARI",
        "One cluster",
        "Target",
        "ARI with `--grouping composition --clusters 2-8`");
    Labelled hmp = Labelled.cohort("hmp_v35").deeperThan(500);
    Labelled sites = hmp.filter(i -> !hmp.label(i).equals("vaginal"));
    row(
        page,
        "8 each of stool, oral and skin, `hmp_v35`",
        seed -> each(sites.shuffled(seed), 8),
        (ari, ones) -> "0.93 and none: " + Page.verdict(ari >= 0.93 && ones == 0));
    row(page, "5 each of the same", seed -> each(sites.shuffled(seed), 5), (ari, ones) -> "");
    for (String name :
        List.of(
            "moving_pictures",
            "sourcetracker_habitats",
            "tara_depth",
            "ravel_nugent",
            "valencia")) {
      Labelled cohort = Labelled.cohort(name).deeperThan(500);
      row(
          page,
          "24 of `" + name + "`",
          seed -> cohort.shuffled(seed).filter(i -> i < 24),
          (ari, ones) -> "");
    }
    BiFunction<Double, Long, String> none =
        (ari, ones) -> "9 in 10: " + Page.verdict(ones >= 0.9 * DRAWS);
    row(
        page,
        "24 of study 1's first cluster",
        seed -> {
          Labelled both = Labelled.of(Study.one().simulator().draw(40, "s", seed));
          return both.filter(i -> both.label(i).equals("1"));
        },
        none);
    ModelContent stool =
        hmp.filter(i -> hmp.label(i).equals("stool"))
            .fit(FitOptions.builder().clusters(1, 1).grouping(Grouping.MIXTURE));
    TableSampler wide =
        new TableSampler(stool.panel().taxa(), stool.mixture(), Study.MIN_READS, Study.MAX_READS);
    row(
        page,
        "24 of one Gaussian fitted to HMP's stools",
        seed -> Labelled.of(wide.draw(24, "s", seed)),
        none);
  }

  private static Labelled each(Labelled data, int most) {
    Map<String, Integer> seen = new HashMap<>();
    return data.filter(i -> seen.merge(data.label(i), 1, Integer::sum) <= most);
  }

  private static void row(
      Page page, String name, IntFunction<Labelled> draw, BiFunction<Double, Long, String> target) {
    double ari = 0;
    double forced = 0;
    long ones = 0;
    boolean hasTypes = true;
    for (int seed = 101; seed <= 100 + DRAWS; seed++) {
      Labelled data = draw.apply(seed);
      ModelContent model = data.fit(FitOptions.builder());
      hasTypes = data.labelCount() > 1;
      ones += model.clusters().size() == 1 ? 1 : 0;
      if (hasTypes) {
        ari += data.ari(model) / DRAWS;
        forced +=
            data.ari(data.fit(FitOptions.builder().grouping(Grouping.COMPOSITION).clusters(2, 8)))
                / DRAWS;
      }
    }
    page.row(
        name,
        hasTypes ? Page.fixed(ari, 3) : "",
        ones,
        target.apply(ari, ones),
        hasTypes ? Page.fixed(forced, 3) : "");
  }

  private static void names(Page page) throws IOException {
    int types = 0;
    int truthful = 0;
    for (String name : Labelled.benchmarkNames()) {
      Labelled data = Labelled.benchmark(name);
      ModelContent model = data.fit(FitOptions.builder());
      List<String> assigned = data.clusters(model);
      for (Cluster cluster : model.clusters()) {
        Map<String, Double> shares = new HashMap<>();
        for (int i = 0; i < assigned.size(); i++) {
          if (assigned.get(i).equals(cluster.id())) {
            double reads = (double) data.table().reads(i);
            data.table()
                .counts(i)
                .forEach((taxon, count) -> shares.merge(taxon, count / reads, Double::sum));
          }
        }
        shares
            .keySet()
            .removeIf(
                taxon -> taxon.equals(Panel.OTHER) || model.matcher().offTarget().covers(taxon));
        String largest =
            TaxonLabel.of(
                Collections.max(shares.entrySet(), Map.Entry.comparingByValue()).getKey());
        types++;
        truthful += cluster.explanation().name().contains(largest) ? 1 : 0;
        System.err.println(name + ": " + cluster.explanation().name() + " (" + largest + ")");
      }
    }
    page.paragraph(
        "**Names.** On the benchmark cohorts, %d of %d types have in their name the taxon with the largest mean share among the samples assigned to them. The target is all: %s."
            .formatted(truthful, types, Page.verdict(truthful == types)));
  }
}
