package org.taxamix.core.internal.model.document;

import static org.taxamix.core.internal.model.document.Tree.object;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.taxamix.core.internal.model.Cluster;
import org.taxamix.core.internal.model.Explanation;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.Provenance;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.Covariance;
import org.taxamix.core.model.Candidate;
import org.taxamix.core.model.Lineage;

/** Lays a model out as the tree of {@code model.json}. */
public final class ModelWriter {
  /** Raise this only with a migration in {@link ModelReader} and a fixture of the old form. */
  public static final int FORMAT_VERSION = 1;

  private ModelWriter() {}

  public static Map<String, Object> write(ModelContent model) {
    return model.hasCentroids() ? CentroidDocument.write(model) : mixture(model);
  }

  private static Map<String, Object> mixture(ModelContent model) {
    List<String> offTarget = model.matcher().offTarget().names();
    Map<String, String> synonyms = model.panel().synonyms();
    Map<String, Object> tree =
        object(
            "formatVersion",
            FORMAT_VERSION,
            "version",
            model.version(),
            "family",
            model.family().toString(),
            "supervised",
            model.supervised(),
            "minReads",
            model.minReads(),
            "taxa",
            model.panel().taxa(),
            "clusters",
            model.clusters().stream().map(ModelWriter::cluster).toList(),
            "lineage",
            model.lineage() == null ? null : lineage(model.lineage()),
            "warnings",
            model.warnings(),
            "provenance",
            provenance(model.provenance()),
            "selection",
            model.selection().stream().map(ModelWriter::candidate).toList(),
            "offTarget",
            offTarget.isEmpty() ? null : offTarget,
            "baseline",
            BaselineDocument.write(model.baseline()),
            "pooledTaxa",
            model.panel().pooled(),
            "synonyms",
            synonyms.isEmpty() ? null : synonyms);
    tree.putAll(RulesDocument.write(model.rules()));
    tree.putAll(EvidenceDocument.write(model.evidence()));
    return tree;
  }

  static Map<String, Object> provenance(Provenance provenance) {
    return object(
        "productVersion",
        provenance.productVersion(),
        "seed",
        provenance.seed(),
        "samples",
        provenance.samples(),
        "options",
        provenance.options(),
        "credit",
        provenance.credit());
  }

  /** A cluster without its parameters. */
  static Map<String, Object> describe(Cluster cluster) {
    Explanation explanation = cluster.explanation();
    return object(
        "id",
        cluster.id(),
        "name",
        explanation.name(),
        "weight",
        cluster.weight(),
        "stability",
        cluster.stability(),
        "composition",
        explanation.composition(),
        "drivers",
        explanation.drivers().stream()
            .map(
                driver ->
                    object(
                        "taxon",
                        driver.taxon(),
                        "share",
                        driver.share(),
                        "shareElsewhere",
                        driver.shareElsewhere()))
            .toList());
  }

  private static Map<String, Object> cluster(Cluster cluster) {
    Map<String, Object> tree = describe(cluster);
    if (cluster.components().size() == 1) {
      tree.putAll(component(cluster, 0));
    } else {
      tree.putAll(gaussian(cluster.mean(), cluster.covariance()));
      tree.put(
          "components",
          IntStream.range(0, cluster.components().size())
              .mapToObj(g -> component(cluster, g))
              .toList());
    }
    return tree;
  }

  private static Map<String, Object> component(Cluster cluster, int index) {
    Component component = cluster.components().get(index);
    Map<String, Object> tree = object("weight", component.weight());
    tree.putAll(gaussian(component.mean(), component.covariance()));
    tree.putAll(
        object("profile", cluster.profiles().isEmpty() ? null : cluster.profiles().get(index)));
    return tree;
  }

  private static Map<String, Object> gaussian(double[] mean, Covariance covariance) {
    if (covariance instanceof Covariance.Factor factor) {
      return object(
          "mean",
          mean,
          "loadings",
          factor.factors() == 0 ? null : Tree.rows(factor.loadings(), mean.length),
          "variances",
          factor.variances());
    }
    return object("mean", mean, "covariance", Tree.rows(covariance.matrix(), mean.length));
  }

  private static Map<String, Object> lineage(Lineage lineage) {
    return object(
        "predecessor",
        lineage.predecessor(),
        "agreement",
        lineage.agreement(),
        "events",
        lineage.events().stream()
            .map(
                event ->
                    object(
                        "kind",
                        event.kind().name().toLowerCase(Locale.ROOT),
                        "cluster",
                        event.cluster(),
                        "related",
                        event.related()))
            .toList());
  }

  private static Map<String, Object> candidate(Candidate candidate) {
    return object(
        "clusters",
        candidate.clusters(),
        "family",
        candidate.family().toString(),
        "factors",
        candidate.factors(),
        "bound",
        candidate.bound(),
        "parameters",
        candidate.parameters(),
        "bic",
        candidate.bic(),
        "icl",
        candidate.icl(),
        "iterations",
        candidate.iterations(),
        "converged",
        candidate.converged(),
        "problem",
        candidate.problem());
  }
}
