package org.taxamix.core.internal.model.document;

import static org.taxamix.core.internal.model.document.Tree.object;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.model.Centroid;
import org.taxamix.core.internal.model.Cluster;
import org.taxamix.core.internal.model.Explanation;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.ScoringRules;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.scoring.naming.OffTarget;
import org.taxamix.core.internal.stats.Vectors;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;

/**
 * The {@code model.json} of a table of centroids. Only the columns and each type's id and shares
 * are required. It has a format version of its own, which releases that know only mixtures refuse.
 */
final class CentroidDocument {
  static final int FORMAT_VERSION = 2;

  /** Drift tests and pictures show this many taxa, and each type's largest. */
  private static final int PANEL = 30;

  private CentroidDocument() {}

  static boolean describes(Node root) {
    return root.get("centroidTaxa").isPresent();
  }

  static Map<String, Object> write(ModelContent model) {
    List<Centroid> centroids = Centroid.of(model.clusters());
    List<Map<String, Object>> clusters = new ArrayList<>();
    for (int c = 0; c < centroids.size(); c++) {
      Map<String, Object> cluster = ModelWriter.describe(model.clusters().get(c));
      cluster.putAll(
          object("parent", centroids.get(c).parent(), "centroid", centroids.get(c).shares()));
      clusters.add(cluster);
    }
    return object(
        "formatVersion", FORMAT_VERSION,
        "version", model.version(),
        "family", "centroids",
        "supervised", true,
        "minReads", model.minReads(),
        "taxa", model.panel().taxa(),
        "clusters", clusters,
        "warnings", model.warnings(),
        "provenance", ModelWriter.provenance(model.provenance()),
        "selection", List.of(),
        "offTarget", model.matcher().offTarget().names(),
        "centroidTaxa", model.panel().known());
  }

  static ModelContent read(Node root) {
    List<String> columns = root.get("centroidTaxa").each(Node::name);
    if (columns.size() < 2 || Set.copyOf(columns).size() < columns.size()) {
      throw root.get("centroidTaxa").invalid("at least 2 different names");
    }
    List<Node> types = root.get("clusters").items();
    if (types.size() < 2
        || types.stream().map(type -> type.get("id").name()).distinct().count() < types.size()) {
      throw root.get("clusters").invalid("at least 2 clusters with different ids");
    }
    List<double[]> rows =
        types.stream().map(type -> shares(type.get("centroid"), columns.size())).toList();
    Panel panel = panel(root.get("taxa"), columns, rows);
    List<Cluster> clusters = clusters(types, panel, byPosition(panel, columns, rows));
    return ModelContent.of(
        root.get("version").isPresent() ? root.get("version").count() : 0,
        panel,
        new OffTarget(
            root.get("offTarget").isPresent()
                ? root.get("offTarget").each(Node::name)
                : FitOptions.DEFAULT_OFF_TARGET),
        Family.AUTO,
        true,
        root.get("minReads").isPresent() ? root.get("minReads").whole() : ModelReader.MIN_READS,
        clusters,
        ScoringRules.NONE,
        Baseline.NONE,
        List.of(),
        null,
        ModelReader.provenance(root),
        null,
        root.get("warnings").each(Node::text));
  }

  private static double[] shares(Node node, int length) {
    double[] shares = node.numbers(length, 0, 1.001);
    if (Arrays.stream(shares).sum() < 0.5) {
      throw node.invalid("shares that sum to 1");
    }
    return shares;
  }

  /** A stored panel is kept, since baselines were measured on it. */
  private static Panel panel(Node stored, List<String> columns, List<double[]> rows) {
    Set<String> taxa =
        new LinkedHashSet<>(stored.isPresent() ? stored.each(Node::name) : largest(columns, rows));
    taxa.remove(Panel.OTHER);
    if (taxa.isEmpty() || !Set.copyOf(columns).containsAll(taxa)) {
      throw stored.invalid("some of 'centroidTaxa'");
    }
    taxa.add(Panel.OTHER);
    return new Panel(
        List.copyOf(taxa), columns.stream().filter(Predicate.not(taxa::contains)).toList());
  }

  private static List<String> largest(List<String> columns, List<double[]> rows) {
    double[] peaks = new double[columns.size()];
    rows.forEach(row -> Arrays.setAll(peaks, t -> Math.max(peaks[t], row[t])));
    return Stream.concat(
            IntStream.range(0, peaks.length)
                .boxed()
                .sorted(Comparator.comparingDouble(t -> -peaks[t]))
                .limit(PANEL),
            rows.stream().map(Vectors::largest))
        .map(columns::get)
        .toList();
  }

  private static double[][] byPosition(Panel panel, List<String> columns, List<double[]> rows) {
    double[][] centroids = new double[rows.size()][panel.known().size()];
    for (int t = 0; t < columns.size(); t++) {
      int position = panel.position(columns.get(t));
      for (int c = 0; c < centroids.length; c++) {
        centroids[c][position] = rows.get(c)[t];
      }
    }
    return centroids;
  }

  /** A table says nothing of how common its types are, so they weigh the same. */
  private static List<Cluster> clusters(List<Node> types, Panel panel, double[][] centroids) {
    double[] weights = new double[centroids.length];
    Arrays.fill(weights, 1.0 / weights.length);
    List<Explanation> explanations = Explanation.of(panel, centroids, weights);
    List<Cluster> clusters = new ArrayList<>();
    for (int c = 0; c < centroids.length; c++) {
      Node type = types.get(c);
      Explanation explanation = explanations.get(c);
      clusters.add(
          new Cluster(
              type.get("id").name(),
              weights[c],
              List.of(),
              List.of(),
              type.get("name").isPresent()
                  ? new Explanation(
                      type.get("name").name(), explanation.composition(), explanation.drivers())
                  : explanation,
              null,
              Centroid.of(
                  centroids[c],
                  type.get(type.get("parent").isPresent() ? "parent" : "id").name())));
    }
    return clusters;
  }
}
