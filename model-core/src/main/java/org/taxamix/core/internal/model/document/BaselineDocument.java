package org.taxamix.core.internal.model.document;

import static org.taxamix.core.internal.model.document.ModelReader.LARGEST;
import static org.taxamix.core.internal.model.document.Tree.object;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.SubjectNorms;

/** A drift baseline as it is stored, in {@code model.json} or apart from it. */
public final class BaselineDocument {
  private static final List<String> OWN = List.of(Baseline.OWN_NAMING);

  private BaselineDocument() {}

  public static Map<String, Object> write(Baseline baseline) {
    return object(
        "samples",
        baseline.samples(),
        "subjects",
        baseline.subjects(),
        "oddness",
        baseline.oddness(),
        "atypicalShare",
        baseline.atypicalShare(),
        "clusters",
        baseline.clusters().stream()
            .map(
                norm ->
                    object(
                        "share",
                        norm.share(),
                        "centre",
                        norm.centre(),
                        "variance",
                        norm.variance()))
            .toList(),
        "subjectNorms",
        baseline.subjectNorms() == null ? null : write(baseline.subjectNorms()),
        "namings",
        baseline.namings().equals(OWN) ? null : baseline.namings(),
        "taxa",
        baseline.taxa() == null ? null : write(baseline.taxa()));
  }

  private static Map<String, Object> write(Baseline.Taxa taxa) {
    return object(
        "onPanel", taxa.onPanel(),
        "names", List.copyOf(taxa.byName().keySet()),
        "shares", taxa.byName().values().stream().map(Baseline.Abundance::share).toList(),
        "plentiful", taxa.byName().values().stream().map(Baseline.Abundance::plentiful).toList());
  }

  private static Baseline.Taxa taxa(Node node, int panel) {
    List<String> names = node.get("names").each(Node::text);
    double[] shares = node.get("shares").numbers(names.size(), 0, 1.001);
    double[] plentiful = node.get("plentiful").numbers(names.size(), 0, 1.001);
    Map<String, Baseline.Abundance> byName = new TreeMap<>();
    for (int at = 0; at < shares.length; at++) {
      byName.put(names.get(at), new Baseline.Abundance(shares[at], plentiful[at]));
    }
    return new Baseline.Taxa(node.get("onPanel").numbers(panel, 0, 1.001), byName);
  }

  private static Map<String, Object> write(SubjectNorms norms) {
    return object(
        "salt", norms.salt(),
        "repeated", norms.repeated(),
        "visitVariance", norms.visitVariance(),
        "slowVariance", norms.slowVariance(),
        "usualWander", norms.usualWander(),
        "subjects",
            norms.byDigest().entrySet().stream()
                .map(own -> write(own.getKey(), own.getValue()))
                .toList());
  }

  private static Map<String, Object> write(String digest, SubjectNorms.Norm norm) {
    return object(
        "digest",
        digest,
        "visits",
        norm.visits(),
        "centre",
        norm.centre(),
        "rootShares",
        norm.rootShares(),
        "wander",
        norm.wander());
  }

  /** Reads a baseline that was stored apart from its model. */
  public static Baseline read(Object document, ModelContent model) {
    return read(
        new Node(document, "baseline"), model.clusters().size(), model.panel().taxa().size());
  }

  static Baseline read(Node node, int clusters, int taxa) {
    return new Baseline(
        (int) node.get("samples").number(1, 1e9),
        node.get("subjects").isPresent() ? (int) node.get("subjects").number(1, 1e9) : null,
        node.get("oddness").number(),
        node.get("atypicalShare").number(0, 1),
        node.get("clusters").items(clusters).stream()
            .map(
                norm ->
                    new Baseline.Norm(
                        norm.get("share").number(0, 1.001),
                        norm.get("centre").numbers(taxa, -LARGEST, LARGEST),
                        norm.get("variance").numbers(taxa, 0, LARGEST)))
            .toList(),
        node.get("subjectNorms").isPresent() ? subjectNorms(node.get("subjectNorms"), taxa) : null,
        node.get("namings").isPresent() ? node.get("namings").each(Node::text) : OWN,
        node.get("taxa").isPresent() ? taxa(node.get("taxa"), taxa) : null);
  }

  private static SubjectNorms subjectNorms(Node node, int taxa) {
    Map<String, SubjectNorms.Norm> byDigest = new TreeMap<>();
    for (Node own : node.get("subjects").items()) {
      byDigest.put(
          own.get("digest").text(),
          new SubjectNorms.Norm(
              (int) own.get("visits").number(1, 1e9),
              own.get("centre").numbers(taxa, -LARGEST, LARGEST),
              own.get("rootShares").numbers(taxa, 0, 1.001),
              wander(own.get("wander"))));
    }
    return new SubjectNorms(
        node.get("salt").text(),
        node.get("repeated").count(),
        node.get("visitVariance").numbers(taxa, 0, LARGEST),
        node.get("slowVariance").numbers(taxa, 0, LARGEST),
        wander(node.get("usualWander")),
        byDigest);
  }

  private static double[] wander(Node node) {
    return node.numbers(node.items().size(), 0, LARGEST);
  }
}
