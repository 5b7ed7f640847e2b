package org.taxamix.core.internal.scoring.translation;

import java.util.List;
import org.taxamix.core.internal.scoring.classifier.Vote;
import org.taxamix.core.internal.scoring.naming.PlainCounts;
import org.taxamix.core.internal.scoring.typicality.Tail;
import org.taxamix.core.internal.stats.DepthLevels;
import org.taxamix.core.internal.stats.SparseVector;
import org.taxamix.core.internal.stats.Vectors;

/**
 * How a model places a sample of another naming: on plain genera, with probabilities and a
 * typicality that are calibrated for that.
 *
 * @param rules one for genera, and in a model of species a second that also uses those
 * @param typicality by rising depth
 */
public record Translation(
    PlainTaxa taxa, GenusProfiles profiles, List<Rule> rules, List<Level> typicality) {

  /** A classifier, and its weight against the distance from the profiles. */
  public record Rule(GenusClassifier classifier, Vote vote) {}

  /**
   * The distances of held-out samples at one depth.
   *
   * @param scales by type; they keep a diffuse type from setting the limit for a tight one
   * @param tail of the distance over its type's scale, plus the {@linkplain GenusProfiles#excess
   *     excess}
   */
  public record Level(double reads, double[] scales, Tail tail) {}

  /** Where a sample falls; {@code distance} is from its most probable type. */
  public record Result(double[] probabilities, double distance, double typicality) {}

  public Result place(PlainCounts sample) {
    double reads = sample.counts().total();
    SparseVector shares = taxa.shares(sample);
    Rule rule = rules.get(taxa.reachesSpecies(shares) ? rules.size() - 1 : 0);
    double[] distances = profiles.distances(shares);
    double[] probabilities =
        rule.vote().probabilities(evidence(rule.classifier(), shares, distances), reads);
    int type = Vectors.largest(probabilities);
    DepthLevels.Between<Level> near = DepthLevels.around(typicality, Level::reads, reads);
    double scaled =
        distances[type] / near.blend(level -> level.scales()[type]) + profiles.excess(shares, type);
    return new Result(
        probabilities,
        distances[type],
        near.low().tail().above(scaled, near.high().tail(), near.share()));
  }

  /** The mixture has no say: it would take every missing genus for an absent one. */
  static Vote.Evidence evidence(
      GenusClassifier classifier, SparseVector shares, double[] distances) {
    return Vote.Evidence.of(new double[distances.length], distances, classifier.logits(shares));
  }
}
