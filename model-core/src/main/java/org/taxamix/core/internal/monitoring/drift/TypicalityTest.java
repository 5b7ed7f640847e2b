package org.taxamix.core.internal.monitoring.drift;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.statistics.distribution.TDistribution;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.monitoring.subjects.Visits;
import org.taxamix.core.internal.scoring.Placement;
import org.taxamix.core.model.DriftResult;
import org.taxamix.core.model.DriftStatus;

/** Catches a general shift away from the clusters, a minority of strangers, and a gross change. */
final class TypicalityTest {
  /** The material effect: half a standard deviation. */
  private static final double ODDNESS = 0.5;

  /** The Bhattacharyya distance at which two compositions overlap by a third. */
  private static final double FOREIGN = Math.log(3);

  private TypicalityTest() {}

  static DriftResult.Outcome of(
      Baseline baseline, PlacedSamples samples, Visits visits, int multiplicity) {
    int units = visits.subjects().size();
    double shift = samples.sumOfMeans(visits, Placement::oddness) / units - baseline.oddness();
    double shiftP =
        TDistribution.of(Math.max(1, baseline.units() - 1))
            .survivalProbability(shift / Math.sqrt(1.0 / units + 1.0 / baseline.units()));
    double atypical = samples.sumOfMeans(visits, sample -> sample.isAtypical() ? 1 : 0);
    double excessP = ProportionTest.excess(atypical, units, baseline.atypicalShare(), baseline);
    DoubleUnaryOperator adjust = p -> Math.min(1, 2 * multiplicity * p);
    DriftStatus status =
        Thresholds.worse(
            Thresholds.judge(adjust.applyAsDouble(shiftP), shift, ODDNESS),
            Thresholds.judge(
                adjust.applyAsDouble(excessP),
                atypical / units - baseline.atypicalShare(),
                ProportionTest.SHARE));
    return new DriftResult.Outcome(
        "typicality", shift, adjust.applyAsDouble(Math.min(shiftP, excessP)), status);
  }

  /** Another kind of community needs no count of subjects to be believed. */
  static boolean isGross(Baseline baseline, PlacedSamples samples) {
    long foreign =
        samples.placements().stream()
            .filter(sample -> sample.isAtypical() && sample.distances().composition() > FOREIGN)
            .count();
    return (double) foreign / samples.size() - baseline.atypicalShare() >= 0.5;
  }
}
