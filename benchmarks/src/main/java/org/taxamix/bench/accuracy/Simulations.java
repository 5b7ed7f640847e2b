package org.taxamix.bench.accuracy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.document.ModelReader;
import org.taxamix.core.internal.model.document.Tree;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.simulate.Study;
import org.taxamix.core.model.FitOptions;

/** The paper's simulation studies. */
final class Simulations {
  /** A row of the paper's model selection tables. */
  private record Published(int size, int samples, int correct, double ari) {}

  private static final List<Published> SETTINGS =
      List.of(
          new Published(5, 100, 92, 0.9815),
          new Published(5, 200, 98, 0.9897),
          new Published(5, 500, 99, 0.9898),
          new Published(10, 100, 95, 0.9578),
          new Published(10, 200, 100, 0.9849),
          new Published(10, 500, 100, 0.9962),
          new Published(20, 100, 23, 0.7771),
          new Published(20, 200, 99, 0.9942),
          new Published(20, 500, 100, 0.9996));

  private final Page page;

  Simulations(Page page) {
    this.page = page;
  }

  private static List<ModelContent> fit(List<Labelled> replicates, boolean refine) {
    return replicates.parallelStream()
        .map(data -> data.fit(FitOptions.builder().clusters(1, 5).refine(refine).threads(1)))
        .toList();
  }

  void selection() throws IOException {
    page.paragraph("## Choosing the number of clusters");
    page.paragraph(
        """
        Each setting has 100 replicates, fitted with `--clusters 1-5`. The target is the true G in 98 of
        them, with a mean ARI no more than 0.005 under the paper's. "Authors'" replicates are from
        github.com/yuanfang90/LNMVGA; the others are drawn from the paper's parameters. The ceiling is
        the ARI of the true parameters on the same replicates, where the paper prints them.
        """);
    page.table(
        "Setting",
        "Replicates",
        "True G, paper",
        "True G, ours",
        "ARI, paper",
        "ARI, ours (sd)",
        "Ceiling",
        "Target");
    row(
        "Study 1",
        "drawn",
        Replicates.of(Study.one()),
        2,
        new Published(3, 1000, 100, 0.94),
        Study.one());
    row(
        "Study 2",
        "drawn",
        Replicates.of(Study.two()),
        3,
        new Published(5, 900, 94, 0.93),
        Study.two());
    for (Published paper : SETTINGS) {
      row(
          "K=" + paper.size() + ", n=" + paper.samples(),
          Files.exists(Replicates.authorsFile(paper.size(), paper.samples()))
              ? "authors'"
              : "drawn",
          Replicates.of(paper.size(), paper.samples()),
          2,
          paper,
          null);
    }
    row(
        "Dirichlet-multinomial, K=5, n=200",
        "our own parameters",
        Replicates.dirichletMultinomial(),
        2,
        new Published(5, 200, 85, 0.8957),
        null);
    page.paragraph(
        "The paper does not give its Dirichlet-multinomial parameters, so that row is not like for like.");
  }

  void singleClusters() throws IOException {
    List<Long> found = new ArrayList<>();
    for (List<Labelled> setting :
        List.of(
            Replicates.of(Study.one()),
            Replicates.of(5, 200),
            Replicates.of(20, 200),
            Replicates.dirichletMultinomial())) {
      List<Labelled> halves =
          setting.stream().map(data -> data.filter(i -> data.label(i).equals("1"))).toList();
      found.add(fit(halves, false).stream().filter(model -> model.clusters().size() == 1).count());
    }
    page.paragraph(
        """
        Given only the first cluster's samples, the fit finds one cluster in %d replicates of study 1, %d of
        K=5, n=200, %d of K=20, n=200 and %d of the Dirichlet-multinomial. The target is 98: %s.
        """
            .formatted(
                found.get(0),
                found.get(1),
                found.get(2),
                found.get(3),
                Page.verdict(found.stream().allMatch(count -> count >= 98))));
  }

  private void row(
      String name,
      String source,
      List<Labelled> replicates,
      int truth,
      Published paper,
      @Nullable Study study) {
    List<ModelContent> models = fit(replicates, false);
    long correct = models.stream().filter(model -> model.clusters().size() == truth).count();
    double[] ari =
        IntStream.range(0, models.size())
            .mapToDouble(r -> replicates.get(r).ari(models.get(r)))
            .toArray();
    page.row(
        name,
        source,
        paper.correct(),
        correct,
        paper.ari(),
        summary(ari, 4),
        study == null ? "" : Page.fixed(ceiling(study, replicates), 4),
        Page.verdict(correct >= 98 && mean(ari) >= paper.ari() - 0.005));
  }

  private static double ceiling(Study study, List<Labelled> replicates) {
    List<Map<String, Object>> clusters = new ArrayList<>();
    for (Component component : study.mixture()) {
      clusters.add(
          Tree.object(
              "id",
              clusters.size(),
              "weight",
              component.weight(),
              "mean",
              component.mean(),
              "covariance",
              Tree.rows(component.covariance().matrix(), component.mean().length)));
    }
    ModelContent truth =
        ModelReader.read(Map.of("formatVersion", 1, "taxa", study.taxa(), "clusters", clusters));
    return mean(replicates.stream().mapToDouble(data -> data.ari(truth)).toArray());
  }

  void estimates() throws IOException {
    Properties paper = new Properties();
    try (InputStream in = Simulations.class.getResourceAsStream("/paper-estimates.properties")) {
      paper.load(in);
    }
    page.paragraph("## Parameter estimates");
    page.paragraph(
        """
        Means (and standard deviations) over the replicates in which the true G was chosen, against the
        paper's reference taxon. Hybrid is `--refine`. The target is every mean within 0.05 of the truth.
        """);
    estimates(1, Study.one(), paper);
    estimates(2, Study.two(), paper);
  }

  private void estimates(int number, Study study, Properties paper) {
    List<List<ModelContent>> methods =
        Stream.of(false, true)
            .map(
                refine ->
                    fit(Replicates.of(study), refine).stream()
                        .filter(model -> model.clusters().size() == study.mixture().size())
                        .toList())
            .toList();
    page.paragraph("### Study " + number);
    page.table(
        "Cluster",
        "Parameter",
        "True",
        "Variational, paper",
        "Variational, ours",
        "Hybrid, paper",
        "Hybrid, ours");
    List<String> taxa = study.taxa();
    List<String> names =
        new ArrayList<>(IntStream.range(1, taxa.size()).mapToObj(k -> "μ" + k).toList());
    IntStream.range(1, taxa.size())
        .forEach(i -> IntStream.range(i, taxa.size()).forEach(j -> names.add("Σ" + i + j)));
    double[] worst = new double[2];
    for (int g = 0; g < study.mixture().size(); g++) {
      double[] truth = parameters(study.mixture().get(g), taxa, taxa);
      List<List<double[]>> found =
          methods.stream()
              .map(models -> models.stream().map(model -> nearest(model, truth, taxa)).toList())
              .toList();
      for (int p = 0; p < truth.length; p++) {
        int index = p;
        List<Object> cells = new ArrayList<>(List.of(g + 1, names.get(p), Page.fixed(truth[p], 2)));
        for (int method = 0; method < 2; method++) {
          double[] values =
              found.get(method).stream().mapToDouble(estimate -> estimate[index]).toArray();
          worst[method] = Math.max(worst[method], Math.abs(mean(values) - truth[p]));
          cells.add(
              paper.getProperty(
                      "study" + number + (method == 0 ? ".variational." : ".hybrid.") + (g + 1))
                  .split(", ", -1)[p]);
          cells.add(summary(values, 2));
        }
        page.row(cells.toArray());
      }
    }
    page.paragraph(
        "Our largest error is "
            + Page.fixed(worst[0], 3)
            + " variational and "
            + Page.fixed(worst[1], 3)
            + " hybrid: "
            + Page.verdict(Math.max(worst[0], worst[1]) <= 0.05)
            + ".");
  }

  private static double[] nearest(ModelContent model, double[] truth, List<String> taxa) {
    return model.mixture().stream()
        .map(component -> parameters(component, model.panel().taxa(), taxa))
        .min(
            Comparator.comparingDouble(
                estimate ->
                    IntStream.range(0, truth.length)
                        .mapToDouble(p -> Math.abs(estimate[p] - truth[p]))
                        .sum()))
        .orElseThrow();
  }

  /** The mean and the covariance's upper triangle, moved from one order of taxa to another. */
  private static double[] parameters(Component fitted, List<String> own, List<String> wanted) {
    int size = wanted.size() - 1;
    int reference = own.indexOf(wanted.get(size));
    Component moved = reference == size ? fitted : fitted.withReference(reference);
    int[] at =
        wanted.stream()
            .limit(size)
            .mapToInt(own::indexOf)
            .map(k -> k == size ? reference : k)
            .toArray();
    return DoubleStream.concat(
            Arrays.stream(at).mapToDouble(k -> moved.mean()[k]),
            IntStream.range(0, size)
                .boxed()
                .flatMapToDouble(
                    i ->
                        IntStream.range(i, size)
                            .mapToDouble(j -> moved.covariance().get(at[i], at[j]))))
        .toArray();
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  private static String summary(double[] values, int decimals) {
    double mean = mean(values);
    return Page.fixed(mean, decimals)
        + " ("
        + Page.fixed(
            Math.sqrt(
                Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum()
                    / (values.length - 1)),
            decimals)
        + ")";
  }
}
