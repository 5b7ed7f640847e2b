package org.taxamix.core.model;

import java.util.List;

/**
 * A set of samples against the baseline.
 *
 * @param testedSamples those deep enough to test
 * @param clusters every cluster, the largest change first
 * @param taxa the taxa that moved most, the surest and largest first
 */
public record DriftResult(
    int testedSamples,
    double atypicalShare,
    List<Outcome> tests,
    List<ClusterMove> clusters,
    List<TaxonMove> taxa) {
  /** One of the three tests. */
  public record Outcome(String name, double effect, double adjustedP, DriftStatus verdict) {}

  /** A cluster's share then and now. */
  public record ClusterMove(
      String cluster, double baselineShare, double share, double adjustedP, DriftStatus verdict) {
    double change() {
      return Math.abs(share - baselineShare);
    }
  }

  /** A taxon's change within clusters, against the geometric mean of the other taxa. */
  public record TaxonMove(
      String taxon, double log2FoldChange, double adjustedP, DriftStatus verdict) {}

  public DriftStatus verdict() {
    return tests.stream().map(Outcome::verdict).reduce(DriftStatus.STABLE, DriftStatus::worse);
  }
}
