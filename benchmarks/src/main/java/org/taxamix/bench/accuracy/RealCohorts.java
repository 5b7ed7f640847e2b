package org.taxamix.bench.accuracy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.taxamix.app.json.ModelJson;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.bench.Timed;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.content.ModelContent;
import org.taxamix.core.model.FitOptions;

/** Unsupervised fits of real studies. */
final class RealCohorts {
  /** The peer takes minutes for each thousand samples. */
  private static final int PEER_SAMPLES = 1000;

  private static final Map<String, String> CREDIT =
      new TreeMap<>(
          Map.of(
              "atlas1006",
              "BMI group; Lahti et al. 2014",
              "david2014_travel",
              "before, during and after travel; David et al. 2014",
              "dietswap",
              "nationality; O'Keefe et al. 2015",
              "gibson_mice",
              "perturbation; Gibson et al. 2025",
              "hmp_v35",
              "body area; Human Microbiome Project 2012",
              "shao2019",
              "life stage and birth mode; Shao et al. 2019",
              "twins",
              "weight class; Turnbaugh et al. 2009",
              "valencia",
              "state type; France et al. 2020"));

  private RealCohorts() {}

  static void beside(Page page) throws IOException, InterruptedException {
    page.paragraph("## Real cohorts, beside DirichletMultinomial");
    page.paragraph(
        """
        Both tools get the same table: our default panel, on up to 1,000 randomly chosen samples of 500
        reads or more, and both choose G from 1 to 8 by BIC. "True G" is the number of labels. Most labels
        are not community types, so an ARI near zero for both says little. The `valencia` types are defined
        by which taxon dominates, which a Gaussian on log-ratios does not follow; use `--supervised` for
        such types. The paper's Ferretti and Shi data were not available.
        """);
    page.table(
        "Cohort",
        "Labels and source",
        "Samples",
        "Our G",
        "Our ARI",
        "Peer's G",
        "Peer's ARI",
        "True G",
        "Our ARI there",
        "Peer's ARI there");
    Path scratch = Places.scratch("accuracy");
    for (Map.Entry<String, String> cohort : CREDIT.entrySet()) {
      Labelled data =
          Labelled.cohort(cohort.getKey())
              .deeperThan(500)
              .shuffled(1)
              .filter(i -> i < PEER_SAMPLES)
              .onPanel();
      int truth =
          (int)
              IntStream.range(0, data.table().size())
                  .mapToObj(data::label)
                  .filter(label -> !label.isEmpty())
                  .distinct()
                  .count();
      Timed peer = peer(data.write(scratch.resolve(cohort.getKey() + ".tsv")), truth);
      ModelContent chosen = data.fit(FitOptions.builder());
      page.row(
          "`" + cohort.getKey() + "`",
          cohort.getValue(),
          data.table().size(),
          chosen.clusters().size() + " " + chosen.family(),
          Page.fixed(data.ari(chosen), 2),
          Set.copyOf(peer.labels(1)).size(),
          Page.fixed(data.ari(peer.labels(1)), 2),
          truth,
          Page.fixed(data.ari(data.fit(FitOptions.builder().clusters(truth, truth))), 2),
          Page.fixed(data.ari(peer.labels(2)), 2));
    }
  }

  /** The peer is seeded and slow, so its answer to a table is kept until the build is cleaned. */
  private static Timed peer(Path table, int truth) throws IOException, InterruptedException {
    Path kept =
        Files.createDirectories(Places.ROOT.resolve("benchmarks/target/peer-answers"))
            .resolve(UUID.nameUUIDFromBytes(Files.readAllBytes(table)) + "-" + truth);
    if (!Files.exists(kept)) {
      Files.write(kept, Timed.peer("dirichlet.R", table, 1, 8, truth).lines());
    }
    return new Timed(Double.NaN, Files.readAllLines(kept));
  }

  static void whole(Page page) throws IOException {
    page.paragraph("## Whole cohorts");
    page.paragraph("ARI is over the labelled samples of 500 reads or more.");
    page.table("Cohort", "Options", "Samples", "Chosen", "ARI", "Target");
    Labelled hmp = Labelled.cohort("hmp_v35");
    row(page, "`hmp_v35`", "`--clusters 4`", hmp, FitOptions.builder().clusters(4, 4), 0.93);
    row(
        page,
        "`shao2019`, mothers and day-4 newborns",
        "`--clusters 2`",
        mothersAndNewborns(),
        FitOptions.builder().clusters(2, 2),
        0.81);
    row(page, "`hmp_v35`", "`--taxa 200`", hmp, FitOptions.builder().taxa(200), Double.NaN);
    CREDIT
        .keySet()
        .forEach(
            name ->
                row(
                    page,
                    "`" + name + "`",
                    "",
                    Labelled.cohort(name),
                    FitOptions.builder(),
                    Double.NaN));
  }

  private static void row(
      Page page,
      String name,
      String flags,
      Labelled data,
      FitOptions.Builder options,
      double target) {
    // Reading refuses any number that is not finite.
    ModelContent model = ModelJson.parse(ModelJson.text(data.fit(options)));
    double ari = data.deeperThan(500).ari(model);
    page.row(
        name,
        flags,
        data.table().size(),
        model.clusters().size() + " " + model.family(),
        Page.fixed(ari, 3),
        Double.isNaN(target) ? "" : target + ": " + Page.verdict(ari >= target));
  }

  private static Labelled mothersAndNewborns() throws IOException {
    Map<String, String> stages =
        Files.readAllLines(Places.DATA.resolve("cohorts/shao2019/labels.tsv")).stream()
            .map(line -> line.split("\t", -1))
            .filter(cells -> cells[1].equals("mother") || cells[2].equals("4"))
            .collect(
                Collectors.toMap(
                    cells -> cells[0], cells -> cells[1].equals("mother") ? "mother" : "newborn"));
    CountTable table = Labelled.cohort("shao2019").table();
    return new Labelled(table.filter(i -> stages.containsKey(table.sampleId(i))), stages);
  }
}
