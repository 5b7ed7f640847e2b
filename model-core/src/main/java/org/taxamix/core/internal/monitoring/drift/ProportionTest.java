package org.taxamix.core.internal.monitoring.drift;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.monitoring.subjects.Visits;
import org.taxamix.core.internal.stats.MultipleTests;
import org.taxamix.core.model.DriftResult;

/** Fisher's exact test of each cluster's share of the subjects. */
final class ProportionTest {
  /** The material effect: ten points of share. */
  static final double SHARE = 0.1;

  private ProportionTest() {}

  /** Every cluster, the largest change first. */
  static List<DriftResult.ClusterMove> moves(
      List<String> ids, Baseline baseline, PlacedSamples samples, Visits visits, int multiplicity) {
    int units = visits.subjects().size();
    double[] counts = new double[ids.size()];
    double[] p = new double[ids.size()];
    for (int c = 0; c < p.length; c++) {
      int cluster = c;
      counts[c] = samples.sumOfMeans(visits, sample -> sample.cluster() == cluster ? 1 : 0);
      double share = baseline.clusters().get(c).share();
      p[c] =
          Math.min(
              1,
              2
                  * Math.min(
                      excess(counts[c], units, share, baseline),
                      excess(units - counts[c], units, 1 - share, baseline)));
    }
    // Two clusters make one test, seen from both sides.
    double[] adjusted = p.length == 2 ? p : MultipleTests.holm(p);
    List<DriftResult.ClusterMove> moves = new ArrayList<>();
    for (int c = 0; c < p.length; c++) {
      double before = baseline.clusters().get(c).share();
      double now = counts[c] / units;
      double adjustedP = Math.min(1, multiplicity * adjusted[c]);
      moves.add(
          new DriftResult.ClusterMove(
              ids.get(c),
              before,
              now,
              adjustedP,
              Thresholds.judge(adjustedP, Math.abs(now - before), SHARE)));
    }
    moves.sort(Comparator.comparingDouble(move -> -move.change()));
    return moves;
  }

  /** The chance of at least this count among the window's subjects, to the nearest whole one. */
  static double excess(double count, int units, double baselineShare, Baseline baseline) {
    int whole = (int) Math.round(count);
    int before = (int) Math.round(Math.max(0, Math.min(1, baselineShare)) * baseline.units());
    return HypergeometricDistribution.of(baseline.units() + units, before + whole, units)
        .survivalProbability(whole - 1);
  }
}
