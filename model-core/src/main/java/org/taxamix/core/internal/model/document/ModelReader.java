package org.taxamix.core.internal.model.document;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.model.Cluster;
import org.taxamix.core.internal.model.Explanation;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.Provenance;
import org.taxamix.core.internal.model.ScoringRules;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.Covariance;
import org.taxamix.core.internal.model.mixture.LogRatios;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.model.taxa.Profiles;
import org.taxamix.core.internal.scoring.naming.OffTarget;
import org.taxamix.core.model.Candidate;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Lineage;
import org.taxamix.core.model.NumericalFailure;

/**
 * Reads and checks the tree of {@code model.json}. Only the format version, the taxa and each
 * cluster's id and parameters are required, so that a published model can be typed in.
 */
public final class ModelReader {
  /** Far beyond any fitted value, and well inside what the kernels can solve. */
  static final double LARGEST = 1e6;

  static final long MIN_READS = 100;

  private final Node root;
  private final Panel panel;
  private final int size;

  private ModelReader(Node root) {
    this.root = root;
    List<String> taxa = root.get("taxa").each(Node::name);
    List<String> pooled =
        root.get("pooledTaxa").each(Node::name).stream()
            .filter(Predicate.not(Set.copyOf(taxa)::contains))
            .toList();
    if (taxa.size() < 2
        || taxa.size() > FitOptions.MAX_TAXA + 1
        || new HashSet<>(taxa).size() < taxa.size()) {
      throw root.get("taxa").invalid("2 to " + (FitOptions.MAX_TAXA + 1) + " different names");
    }
    panel = new Panel(taxa, pooled, optional("synonyms", Node::texts, Map.of()));
    if (!Set.copyOf(panel.known()).containsAll(panel.synonyms().values())) {
      throw root.get("synonyms").invalid("names with one of 'taxa' or 'pooledTaxa' for each");
    }
    size = panel.dimension();
  }

  /**
   * Reads a model.
   *
   * @throws InputException naming the first field that is wrong
   */
  public static ModelContent read(@Nullable Object document) {
    Node root = new Node(document, "");
    long format = root.get("formatVersion").whole();
    if (format == CentroidDocument.FORMAT_VERSION && CentroidDocument.describes(root)) {
      return CentroidDocument.read(root);
    }
    if (format != ModelWriter.FORMAT_VERSION) {
      throw new InputException(
          "The model has format version %d and this taxamix reads version %d, and %d for centroids. Upgrade taxamix."
              .formatted(format, ModelWriter.FORMAT_VERSION, CentroidDocument.FORMAT_VERSION));
    }
    return new ModelReader(root).model();
  }

  private ModelContent model() {
    List<Cluster> clusters = root.get("clusters").each(this::cluster);
    if (clusters.stream().map(Cluster::id).distinct().count() < clusters.size()
        || Math.abs(clusters.stream().mapToDouble(Cluster::weight).sum() - 1) > 1e-3) {
      throw root.get("clusters").invalid("clusters with different ids and weights that sum to 1");
    }
    // Calibration and baseline describe fitted clusters; they do not hold for ones typed in.
    boolean fitted =
        root.get("calibration").isPresent()
            && clusters.stream()
                .allMatch(cluster -> cluster.profiles().size() == cluster.components().size());
    if (!fitted) {
      clusters =
          clusters.stream()
              .map(
                  cluster ->
                      Cluster.ofComponents(
                          cluster.id(),
                          cluster.components(),
                          List.of(),
                          cluster.explanation(),
                          cluster.stability()))
              .toList();
    }
    return ModelContent.of(
        optional("version", Node::count, 0),
        panel,
        new OffTarget(root.get("offTarget").each(Node::name)),
        family(clusters),
        optional("supervised", Node::flag, false),
        optional("minReads", Node::whole, MIN_READS),
        clusters,
        fitted ? RulesDocument.read(root, ModelContent.owners(clusters)) : ScoringRules.NONE,
        fitted
            ? BaselineDocument.read(root.get("baseline"), clusters.size(), size + 1)
            : Baseline.implied(clusters),
        root.get("selection").each(ModelReader::candidate),
        EvidenceDocument.read(root),
        provenance(root),
        root.get("lineage").isPresent() ? lineage(root.get("lineage")) : null,
        root.get("warnings").each(Node::text));
  }

  private <T> T optional(String key, Function<Node, T> convert, T fallback) {
    return root.get(key).isPresent() ? convert.apply(root.get(key)) : fallback;
  }

  private Family family(List<Cluster> clusters) {
    if (clusters.get(0).components().get(0).covariance() instanceof Covariance.Factor factor) {
      return factor.factors() == 0 ? Family.DIAGONAL : Family.FACTOR;
    }
    return optional("family", node -> node.choice(Family.class), Family.FULL) == Family.SHARED
        ? Family.SHARED
        : Family.FULL;
  }

  private Cluster cluster(Node node) {
    List<Node> parts =
        node.get("components").isPresent() ? node.get("components").items() : List.of(node);
    if (parts.isEmpty()) {
      throw node.get("components").invalid("a list of at least one");
    }
    List<Component> components = parts.stream().map(this::component).toList();
    List<double[]> profiles =
        parts.stream()
            .map(part -> part.get("profile"))
            .filter(Node::isPresent)
            .map(profile -> profile.numbers(Profiles.length(panel), 0, 1.001))
            .toList();
    String id = node.get("id").name();
    Explanation explanation =
        new Explanation(
            node.get("name").isPresent() ? node.get("name").name() : "Cluster " + id,
            node.get("composition").isPresent()
                ? node.get("composition").numbers(size + 1, 0, 1.001)
                : LogRatios.proportions(components.get(0).mean(), 0, size),
            node.get("drivers")
                .each(
                    driver ->
                        new Explanation.Driver(
                            driver.get("taxon").text(),
                            driver.get("share").number(),
                            driver.get("shareElsewhere").number())));
    return Cluster.ofComponents(
        id,
        components,
        profiles,
        explanation,
        node.get("stability").isPresent() ? node.get("stability").number(0, 1) : null);
  }

  private Component component(Node node) {
    try {
      Component component =
          new Component(
              node.get("weight").number(1e-12, 1.001),
              node.get("mean").numbers(size, -500, 500),
              covariance(node));
      if (Arrays.stream(component.precision().diagonal())
          .anyMatch(entry -> !(entry > 0 && entry < LARGEST * LARGEST))) {
        throw new NumericalFailure("all but singular");
      }
      return component;
    } catch (NumericalFailure failure) {
      throw node.get("covariance").invalid("positive definite");
    }
  }

  private Covariance covariance(Node node) {
    if (node.get("covariance").isPresent() || !node.get("variances").isPresent()) {
      double[] matrix = matrix(node.get("covariance"), size);
      for (int cell = 0; cell < matrix.length; cell++) {
        if (Math.abs(matrix[cell] - matrix[cell % size * size + cell / size])
            > 1e-6 * (1 + Math.abs(matrix[cell]))) {
          throw node.get("covariance").invalid("symmetric");
        }
      }
      return new Covariance.Dense(matrix, size);
    }
    double[] variances = node.get("variances").numbers(size, 1e-12, LARGEST);
    Node loadings = node.get("loadings");
    if (!loadings.isPresent()) {
      return Covariance.Factor.diagonal(variances);
    }
    int factors = loadings.items(size).get(0).items().size();
    if (factors > Math.min(size, 100)) {
      throw loadings.invalid("no more factors than taxa, and at most 100");
    }
    return new Covariance.Factor(matrix(loadings, factors), factors, variances);
  }

  private double[] matrix(Node node, int columns) {
    return node.items(size).stream()
        .flatMapToDouble(row -> Arrays.stream(row.numbers(columns, -LARGEST, LARGEST)))
        .toArray();
  }

  private static Candidate candidate(Node node) {
    return new Candidate(
        node.get("clusters").count(),
        node.get("family").choice(Family.class),
        node.get("factors").count(),
        node.get("bound").numberOrNaN(),
        node.get("parameters").count(),
        node.get("bic").numberOrNaN(),
        node.get("icl").numberOrNaN(),
        node.get("iterations").count(),
        node.get("converged").flag(),
        node.get("problem").text());
  }

  static Provenance provenance(Node root) {
    Node node = root.get("provenance");
    if (!node.isPresent()) {
      return Provenance.UNKNOWN;
    }
    return new Provenance(
        node.get("productVersion").text(),
        node.get("seed").whole(),
        node.get("samples").count(),
        node.get("options").texts(),
        node.get("credit").isPresent() ? node.get("credit").name() : null);
  }

  private static Lineage lineage(Node node) {
    return new Lineage(
        node.get("predecessor").count(),
        node.get("agreement").number(),
        node.get("events")
            .each(
                event ->
                    new Lineage.Event(
                        event.get("kind").choice(Lineage.Kind.class),
                        event.get("cluster").text(),
                        event.get("related").isPresent() ? event.get("related").text() : null)));
  }
}
