package org.taxamix.core.model;

import java.util.Map;
import java.util.Optional;

/**
 * One sample's assignment.
 *
 * @param cluster the id of the most probable cluster
 * @param typicality a p-value; small means unlike every cluster. For centroids, the fourth power of
 *     the similarity
 * @param logBound log Σ π exp F, multinomial coefficient included; zero for centroids
 * @param matchedShare the share of the reads on target in taxa that the model has seen, after any
 *     translation
 * @param probabilities by cluster id, in the model's order
 * @param offTargetShare the share of all reads in taxa that the model ignores
 */
public record Score(
    String sampleId,
    String cluster,
    double probability,
    Status status,
    double typicality,
    double logBound,
    long reads,
    double matchedShare,
    Map<String, Double> probabilities,
    Naming naming,
    double offTargetShare,
    Optional<NearestCentroid> centroid) {
  /**
   * What a table of centroids adds.
   *
   * @param similarity the Yue-Clayton index, from 0 to 1
   * @param parent the broader type that the cluster is part of; its own id if there is none
   */
  public record NearestCentroid(double similarity, String parent) {}

  /** A sample under a mixture. */
  public Score(
      String sampleId,
      String cluster,
      double probability,
      Status status,
      double typicality,
      double logBound,
      long reads,
      double matchedShare,
      Map<String, Double> probabilities,
      Naming naming,
      double offTargetShare) {
    this(
        sampleId,
        cluster,
        probability,
        status,
        typicality,
        logBound,
        reads,
        matchedShare,
        probabilities,
        naming,
        offTargetShare,
        Optional.empty());
  }

  /** A sample in the model's own naming, with all its reads on target. */
  public Score(
      String sampleId,
      String cluster,
      double probability,
      Status status,
      double typicality,
      double logBound,
      long reads,
      double matchedShare,
      Map<String, Double> probabilities) {
    this(
        sampleId,
        cluster,
        probability,
        status,
        typicality,
        logBound,
        reads,
        matchedShare,
        probabilities,
        Naming.SAME,
        0);
  }
}
