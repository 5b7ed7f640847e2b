package org.taxamix.core.internal.model.document;

import static org.taxamix.core.internal.model.document.ModelReader.LARGEST;
import static org.taxamix.core.internal.model.document.Tree.object;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.ScoringRules;
import org.taxamix.core.internal.model.SourceLimits;
import org.taxamix.core.internal.scoring.classifier.CompositionClassifier;
import org.taxamix.core.internal.scoring.classifier.Logistic;
import org.taxamix.core.internal.scoring.classifier.Vote;
import org.taxamix.core.internal.scoring.translation.GenusClassifier;
import org.taxamix.core.internal.scoring.translation.GenusProfiles;
import org.taxamix.core.internal.scoring.translation.PlainTaxa;
import org.taxamix.core.internal.scoring.translation.Translation;
import org.taxamix.core.internal.scoring.typicality.Calibration;
import org.taxamix.core.internal.scoring.typicality.Tail;

/**
 * The fields of {@code model.json} that say how new samples are scored. Each is optional, so a
 * model goes on as it was fitted, and an earlier release can read one that has them all.
 */
final class RulesDocument {
  private RulesDocument() {}

  static Map<String, Object> write(ScoringRules rules) {
    Calibration calibration = rules.calibration();
    Vote vote = rules.vote();
    CompositionClassifier classifier = rules.classifier();
    Translation translation = rules.translation();
    SourceLimits sources = rules.sources();
    return object(
        "depthLimit", rules.depthLimit() == CountTable.MAX_READS ? null : rules.depthLimit(),
        "calibration",
            calibration == null
                ? null
                : calibration.levels().stream().map(RulesDocument::level).toList(),
        "vote",
            vote == null || classifier != null
                ? null
                : object(
                    "likelihoodWeight", vote.levels().get(0).mixture(),
                    "compositionWeight", vote.levels().get(0).composition()),
        "classifier",
            vote == null || classifier == null ? null : classifier(classifier.regression(), vote),
        "translation", translation == null ? null : translation(translation),
        "sources", sources == null ? null : sources(sources));
  }

  private static Map<String, Object> sources(SourceLimits limits) {
    return object(
        "ceilings", limits.ceilings().stream().map(Tree::numbers).toList(),
        "blends", limits.blends().stream().map(Tree::numbers).toList(),
        "foreign", limits.foreign(),
        "reagents", limits.reagents());
  }

  private static SourceLimits sources(Node node, int types) {
    return new SourceLimits(
        node.get("ceilings").items(types).stream()
            .map(row -> row.numbers(row.items().size(), 0, 1.001))
            .toList(),
        node.get("blends").items(types).stream().map(row -> row.numbers(types, 0, 1)).toList(),
        node.get("foreign").numbers(types, 0, 1),
        node.get("reagents").numbers(types, 0, 1));
  }

  private static Map<String, Object> level(Calibration.Level level) {
    return object(
        "reads", level.reads(),
        "latent", level.latent().quantiles(),
        "composition", level.composition().quantiles(),
        "combined", level.combined().quantiles());
  }

  private static Map<String, Object> classifier(Logistic regression, Vote vote) {
    return object(
        "weights",
        Tree.rows(regression.weights(), regression.features() + 1),
        "vote",
        vote.levels().stream()
            .map(
                level ->
                    object(
                        "reads", level.reads(),
                        "mixture", level.mixture(),
                        "composition", level.composition(),
                        "classifier", level.classifier()))
            .toList());
  }

  private static Map<String, Object> translation(Translation translation) {
    List<Map<String, Object>> classifiers = new ArrayList<>();
    for (Translation.Rule rule : translation.rules()) {
      Map<String, Object> tree = object("centres", rule.classifier().centres());
      tree.putAll(classifier(rule.classifier().regression(), rule.vote()));
      classifiers.add(tree);
    }
    return object(
        "genera",
        translation.taxa().genera(),
        "species",
        translation.taxa().species(),
        "profiles",
        translation.profiles().profiles().stream().map(Tree::numbers).toList(),
        "ceilings",
        translation.profiles().ceilings().stream().map(Tree::numbers).toList(),
        "classifiers",
        classifiers,
        "calibration",
        translation.typicality().stream()
            .map(
                level ->
                    object(
                        "reads",
                        level.reads(),
                        "scales",
                        level.scales(),
                        "tail",
                        level.tail().quantiles()))
            .toList());
  }

  /** {@code owners} has the cluster of each component. */
  static ScoringRules read(Node root, int[] owners) {
    int types = owners[owners.length - 1] + 1;
    Node classifier = root.get("classifier");
    Vote vote = classifier.isPresent() ? vote(classifier) : null;
    if (vote == null && root.get("vote").isPresent()) {
      vote =
          new Vote(
              List.of(
                  new Vote.Level(
                      1,
                      root.get("vote").get("likelihoodWeight").number(0, Vote.MAX_MIXTURE),
                      root.get("vote").get("compositionWeight").number(0, Vote.MAX_COMPOSITION),
                      0)));
    }
    return new ScoringRules(
        root.get("depthLimit").isPresent()
            ? (long) root.get("depthLimit").number(1, (double) CountTable.MAX_READS)
            : CountTable.MAX_READS,
        new Calibration(
            levels(
                root.get("calibration"),
                (reads, level) ->
                    new Calibration.Level(
                        reads,
                        tail(level.get("latent")),
                        tail(level.get("composition")),
                        tail(level.get("combined"))))),
        vote,
        classifier.isPresent()
            ? new CompositionClassifier(
                regression(
                    classifier, Math.max(1, classifier.get("weights").items().size() - 1), types))
            : null,
        root.get("translation").isPresent()
            ? translation(root.get("translation"), owners, types)
            : null,
        root.get("sources").isPresent() ? sources(root.get("sources"), types) : null);
  }

  private static Translation translation(Node node, int[] owners, int types) {
    PlainTaxa taxa =
        new PlainTaxa(node.get("genera").each(Node::name), node.get("species").each(Node::name));
    List<Translation.Rule> rules = new ArrayList<>();
    for (Node rule : node.get("classifiers").items(taxa.species().isEmpty() ? 1 : 2)) {
      int width = taxa.width(!rules.isEmpty());
      rules.add(
          new Translation.Rule(
              new GenusClassifier(
                  rule.get("centres").numbers(width, 0, 1.001), regression(rule, width, types)),
              vote(rule)));
    }
    return new Translation(
        taxa,
        new GenusProfiles(
            node.get("profiles").items(owners.length).stream()
                .map(profile -> profile.numbers(taxa.width(false), 0, 1.001))
                .toList(),
            node.get("ceilings").items(types).stream()
                .map(ceiling -> ceiling.numbers(taxa.width(false), 0, 1.001))
                .toList(),
            owners),
        rules,
        levels(
            node.get("calibration"),
            (reads, level) ->
                new Translation.Level(
                    reads,
                    level.get("scales").numbers(types, 1e-6, LARGEST),
                    tail(level.get("tail")))));
  }

  private static Logistic regression(Node classifier, int features, int types) {
    return new Logistic(
        classifier.get("weights").items(features + 1).stream()
            .flatMapToDouble(row -> Arrays.stream(row.numbers(types, -LARGEST, LARGEST)))
            .toArray(),
        types);
  }

  private static Vote vote(Node classifier) {
    return new Vote(
        levels(
            classifier.get("vote"),
            (reads, level) ->
                new Vote.Level(
                    reads,
                    level.get("mixture").number(0, Vote.MAX_MIXTURE),
                    level.get("composition").number(0, Vote.MAX_COMPOSITION),
                    level.get("classifier").number(0, Vote.MAX_CLASSIFIER))));
  }

  private static <T> List<T> levels(Node node, BiFunction<Double, Node, T> read) {
    double[] depths =
        node.items().stream().mapToDouble(level -> level.get("reads").number(1, 1e12)).toArray();
    if (depths.length == 0 || !rises(depths)) {
      throw node.invalid("levels of rising depth");
    }
    return node.each(level -> read.apply(level.get("reads").number(), level));
  }

  private static Tail tail(Node node) {
    double[] quantiles = node.numbers(Tail.LENGTH, -1e300, 1e300);
    if (!rises(quantiles)) {
      throw node.invalid("rising");
    }
    return new Tail(quantiles);
  }

  private static boolean rises(double[] values) {
    return IntStream.range(1, values.length).allMatch(i -> values[i] > values[i - 1]);
  }
}
