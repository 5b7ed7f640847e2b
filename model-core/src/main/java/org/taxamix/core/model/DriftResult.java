package org.taxamix.core.model;

import java.util.List;

/**
 * A window of samples against a baseline.
 *
 * @param testedSamples those deep enough to test
 * @param clusters every cluster, the largest change first
 * @param taxa the taxa that moved most, the surest and largest first
 * @param runs each sequencing run, tested alone
 */
public record DriftResult(
    DriftStatus status,
    int testedSamples,
    double atypicalShare,
    List<Outcome> tests,
    List<ClusterMove> clusters,
    List<TaxonMove> taxa,
    List<Run> runs) {
  /** One of the tests. */
  public record Outcome(String name, double effect, double adjustedP, DriftStatus status) {}

  /** A cluster's share then and now. */
  public record ClusterMove(
      String cluster, double baselineShare, double share, double adjustedP, DriftStatus status) {
    public double change() {
      return Math.abs(share - baselineShare);
    }
  }

  /** A taxon's change within clusters, against the geometric mean of the other taxa. */
  public record TaxonMove(
      String taxon, double log2FoldChange, double adjustedP, DriftStatus status) {}

  /** One run's samples, and the taxa that moved in them. */
  public record Run(
      String runId,
      int testedSamples,
      double atypicalShare,
      DriftStatus status,
      List<String> taxa) {}
}
