package org.taxamix.bench.accuracy;

import static java.util.Map.entry;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.document.ModelReader;
import org.taxamix.core.internal.model.document.ModelWriter;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Grouping;
import org.taxamix.core.model.Separation;

/** Unsupervised fits of real studies. */
final class RealCohorts {
  private static final Map<String, String> CREDIT =
      Map.ofEntries(
          entry("bog_lakes", "lake and layer; Linz et al. 2017"),
          entry("dietswap", "nationality; O'Keefe et al. 2015"),
          entry("ecam_infant_age", "age; Bokulich et al. 2016"),
          entry("food_types", "food group; FoodMicrobionet"),
          entry("gibson_mice", "perturbation; Gibson et al. 2025"),
          entry("hmp_v35", "body area; Human Microbiome Project 2012"),
          entry("moving_pictures", "body site; Caporaso et al. 2011"),
          entry("ravel_nugent", "Nugent score; Ravel et al. 2011"),
          entry("rice_root", "root compartment; Santos-Medellín et al. 2017"),
          entry("schubert_cdi", "diagnosis; Schubert et al. 2014"),
          entry("shao2019", "life stage and birth mode; Shao et al. 2019"),
          entry("sourcetracker_habitats", "habitat; Knights et al. 2011"),
          entry("tara_depth", "depth layer; Sunagawa et al. 2015"),
          entry("valencia", "state type; France et al. 2020"));

  private RealCohorts() {}

  static void beside(Page page) throws IOException, InterruptedException {
    page.paragraph("## Real cohorts, beside PAM and DirichletMultinomial");
    page.paragraph(
        """
        Each cohort has up to 1,000 samples of 500 reads or more. Each cell is the ARI against the study's
        own labels, with the chosen number of clusters in brackets. PAM uses the root of the Jensen-Shannon
        divergence and the best silhouette from 2 to 8. DirichletMultinomial gets 30 taxa and Other, and
        chooses from 1 to 8 by the Laplace approximation. Labels such as a diagnosis are tied only loosely
        to composition, so no method comes near 1 there. Our method's settings were chosen on these
        cohorts, which flatters it a little. The paper's Ferretti and Shi data were not available.
        """);
    page.table(
        "Cohort",
        "Labels and source",
        "Samples",
        "Ours",
        "Separation",
        "`--grouping mixture`",
        "PAM",
        "DirichletMultinomial",
        "G given",
        "Ours there",
        "PAM there",
        "DirichletMultinomial there");
    List<String> names = Labelled.benchmarkNames();
    double[] means = new double[7];
    for (String name : names) {
      double[] ari = compare(page, name);
      Arrays.setAll(means, column -> means[column] + ari[column] / names.size());
    }
    List<String> shown = Arrays.stream(means).mapToObj(mean -> Page.fixed(mean, 3)).toList();
    page.row(
        "Mean",
        "",
        "",
        shown.get(0),
        "",
        shown.get(1),
        shown.get(2),
        shown.get(3),
        "",
        shown.get(4),
        shown.get(5),
        shown.get(6));
    page.paragraph(
        "Targets for the mean: 0.47 and above PAM, %s; the aim of 0.52, %s; 0.49 with G given, %s."
            .formatted(
                Page.verdict(means[0] >= 0.47 && means[0] > means[2]),
                Page.verdict(means[0] >= 0.52),
                Page.verdict(means[4] >= 0.49)));
  }

  /** Writes a cohort's row, and returns its ARIs in order. */
  private static double[] compare(Page page, String name) throws IOException, InterruptedException {
    Labelled data = Labelled.benchmark(name);
    int known = PeerAnswer.knownClusters(data);
    ModelContent ours = data.fit(FitOptions.builder());
    PeerAnswer pam = PeerAnswer.pam(data);
    PeerAnswer dirichlet = PeerAnswer.dirichletMultinomial(data);
    List<List<String>> answers =
        List.of(
            data.clusters(ours),
            data.clusters(data.fit(FitOptions.builder().grouping(Grouping.MIXTURE))),
            pam.chosen(),
            dirichlet.chosen(),
            data.clusters(data.fit(FitOptions.builder().clusters(known, known))),
            pam.known(),
            dirichlet.known());
    double[] ari = answers.stream().mapToDouble(data::ari).toArray();
    IntFunction<String> counted =
        column -> Page.fixed(ari[column], 2) + " (" + Set.copyOf(answers.get(column)).size() + ")";
    page.row(
        "`" + name + "`",
        CREDIT.getOrDefault(name, ""),
        data.table().size(),
        counted.apply(0),
        separation(ours),
        counted.apply(1),
        counted.apply(2),
        counted.apply(3),
        known,
        Page.fixed(ari[4], 2),
        Page.fixed(ari[5], 2),
        Page.fixed(ari[6], 2));
    return ari;
  }

  private static String separation(ModelContent model) {
    Separation separation = requireNonNull(model.evidence()).separation();
    return separation.verdict() + " " + Page.fixed(separation.figure(), 2);
  }

  static void whole(Page page) throws IOException {
    page.paragraph("## Whole cohorts");
    page.paragraph(
        """
        ARI is over the labelled samples of 500 reads or more. The last three cohorts played no part in
        choosing the method. Their labels are BMI group (Lahti et al. 2014), weight class (Turnbaugh et al.
        2009) and time around a journey (David et al. 2014); the first two have little to do with types.
        """);
    page.table("Cohort", "Options", "Samples", "Chosen", "Separation", "ARI", "Target");
    Labelled hmp = Labelled.cohort("hmp_v35");
    row(page, "`hmp_v35`", "", hmp.deeperThan(500), FitOptions.builder(), 0.93);
    row(page, "`hmp_v35`", "`--clusters 4`", hmp, FitOptions.builder().clusters(4, 4), 0.93);
    row(page, "`hmp_v35`", "`--taxa 200`", hmp, FitOptions.builder().taxa(200), Double.NaN);
    row(
        page,
        "`shao2019`, mothers and day-4 newborns",
        "`--clusters 2`",
        mothersAndNewborns(),
        FitOptions.builder().clusters(2, 2),
        0.81);
    for (String name : List.of("shao2019", "valencia", "atlas1006", "twins", "david2014_travel")) {
      row(page, "`" + name + "`", "", Labelled.cohort(name), FitOptions.builder(), Double.NaN);
    }
  }

  private static void row(
      Page page,
      String name,
      String flags,
      Labelled data,
      FitOptions.Builder options,
      double target) {
    // Reading refuses any number that is not finite.
    ModelContent model = ModelReader.read(ModelWriter.write(data.fit(options)));
    double ari = data.deeperThan(500).ari(model);
    page.row(
        name,
        flags,
        data.table().size(),
        model.clusters().size() + " by " + model.grouping(),
        separation(model),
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
