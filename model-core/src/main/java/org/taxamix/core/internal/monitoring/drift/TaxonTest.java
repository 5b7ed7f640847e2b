package org.taxamix.core.internal.monitoring.drift;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.statistics.distribution.TDistribution;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.model.SubjectNorms;
import org.taxamix.core.internal.monitoring.subjects.Series;
import org.taxamix.core.internal.monitoring.subjects.Visits;
import org.taxamix.core.internal.stats.MultipleTests;
import org.taxamix.core.model.DriftResult;

/**
 * A t-test of each taxon's centred log-ratio, in which each subject gives one change: a known
 * subject from its own mean, any other from its clusters' centres. Each counts by its precision.
 */
final class TaxonTest {
  /** The material effect: a doubling. */
  private static final double LOG2_FOLD = 1;

  private static final double LEAST_VARIANCE = 1e-12;

  /**
   * One subject's change and its expected variance, by taxon.
   *
   * @param clusterShares of its samples; all zero if it is compared with itself
   */
  private record Change(double[] mean, double[] variance, double[] clusterShares) {}

  private final Baseline baseline;
  private final List<Change> changes = new ArrayList<>();
  private final int freedom;

  TaxonTest(Baseline baseline, PlacedSamples samples, Visits visits) {
    this.baseline = baseline;
    SubjectNorms norms = baseline.subjectNorms();
    int known = 0;
    for (Visits.Subject subject : visits.subjects()) {
      SubjectNorms.Norm own = norms == null ? null : norms.find(subject.id()).orElse(null);
      if (norms == null || own == null) {
        changes.add(fromClusters(samples, subject));
      } else {
        changes.add(fromItself(samples.logRatios(subject), own, norms));
        known++;
      }
    }
    int behindVariances =
        norms != null && 2 * known > changes.size()
            ? norms.repeated() + known - 1
            : baseline.units() - 1;
    freedom = Math.max(1, Math.min(changes.size() + 10, behindVariances));
  }

  /** Every taxon, the surest and largest change first. */
  List<DriftResult.TaxonMove> moves(List<String> taxa, int multiplicity) {
    double[] means = new double[taxa.size()];
    double[] p = new double[taxa.size()];
    TDistribution student = TDistribution.of(freedom);
    for (int k = 0; k < p.length; k++) {
      double[] weights = weights(k);
      for (int s = 0; s < weights.length; s++) {
        means[k] += weights[s] * changes.get(s).mean()[k];
      }
      double variance = windowError(weights, means[k], k) + baselineError(weights, k);
      p[k] =
          2
              * student.survivalProbability(
                  Math.abs(means[k]) / Math.sqrt(variance + LEAST_VARIANCE));
    }
    double[] adjusted = MultipleTests.holm(p);
    List<DriftResult.TaxonMove> moves = new ArrayList<>();
    for (int k = 0; k < p.length; k++) {
      // A centred log-ratio includes the taxon in its own denominator; this takes it out.
      double change = means[k] * taxa.size() / (taxa.size() - 1) / Math.log(2);
      double adjustedP = Math.min(1, multiplicity * adjusted[k]);
      moves.add(
          new DriftResult.TaxonMove(
              taxa.get(k),
              change,
              adjustedP,
              Thresholds.judge(adjustedP, Math.abs(change), LOG2_FOLD)));
    }
    moves.sort(
        Comparator.comparing(DriftResult.TaxonMove::status)
            .thenComparingDouble(move -> Math.abs(move.log2FoldChange()))
            .reversed());
    return moves;
  }

  /** More visits may say nothing new, so its variance stays that of one sample. */
  private Change fromClusters(PlacedSamples samples, Visits.Subject subject) {
    double[] mean = samples.logRatios(subject).mean();
    double[] variance = new double[mean.length];
    double[] shares = new double[baseline.clusters().size()];
    double weight = 1.0 / subject.rows().length;
    for (int row : subject.rows()) {
      int cluster = samples.placements().get(row).cluster();
      Baseline.Norm norm = baseline.clusters().get(cluster);
      shares[cluster] += weight;
      Arrays.setAll(mean, k -> mean[k] - weight * norm.centre()[k]);
      Arrays.setAll(variance, k -> variance[k] + weight * norm.variance()[k]);
    }
    return new Change(mean, variance, shares);
  }

  private Change fromItself(Series now, SubjectNorms.Norm own, SubjectNorms norms) {
    double[] mean = now.mean();
    double[] variance = new double[mean.length];
    double noise = 1.0 / now.length() + 1.0 / own.visits();
    Arrays.setAll(mean, k -> mean[k] - own.centre()[k]);
    Arrays.setAll(variance, k -> norms.slowVariance()[k] + noise * norms.visitVariance()[k]);
    return new Change(mean, variance, new double[baseline.clusters().size()]);
  }

  /** They sum to one. The mean variance is added so that no tight cluster takes all the weight. */
  private double[] weights(int taxon) {
    double usual = 0;
    for (Change change : changes) {
      usual += change.variance()[taxon] / changes.size();
    }
    double[] weights = new double[changes.size()];
    double total = 0;
    for (int s = 0; s < weights.length; s++) {
      weights[s] = 1 / (changes.get(s).variance()[taxon] + usual + LEAST_VARIANCE);
      total += weights[s];
    }
    for (int s = 0; s < weights.length; s++) {
      weights[s] /= total;
    }
    return weights;
  }

  /**
   * The larger of the expected and the seen, so that one wild subject widens it as it moves the
   * mean.
   */
  private double windowError(double[] weights, double mean, int taxon) {
    double expected = 0;
    double seen = 0;
    for (int s = 0; s < weights.length; s++) {
      expected += weights[s] * weights[s] * changes.get(s).variance()[taxon];
      seen += Math.pow(weights[s] * (changes.get(s).mean()[taxon] - mean), 2);
    }
    return Math.max(expected, seen * weights.length / Math.max(1, weights.length - 1));
  }

  /** The variance of the baseline's centres, mixed in the window's proportions. */
  private double baselineError(double[] weights, int taxon) {
    double variance = 0;
    for (int c = 0; c < baseline.clusters().size(); c++) {
      double share = 0;
      for (int s = 0; s < weights.length; s++) {
        share += weights[s] * changes.get(s).clusterShares()[c];
      }
      Baseline.Norm norm = baseline.clusters().get(c);
      variance +=
          share * share * norm.variance()[taxon] / Math.max(1, norm.share() * baseline.units());
    }
    return variance;
  }
}
