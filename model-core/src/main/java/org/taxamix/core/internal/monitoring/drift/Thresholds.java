package org.taxamix.core.internal.monitoring.drift;

import org.taxamix.core.model.DriftStatus;

/** Turns a test's outcome into a status. */
final class Thresholds {
  private static final double DRIFT_LEVEL = 0.005;
  private static final double WARNING_LEVEL = 0.05;

  private Thresholds() {}

  /** Drift needs significance and a material effect; a warning needs less of each. */
  static DriftStatus judge(double adjustedP, double effect, double material) {
    if (adjustedP < DRIFT_LEVEL && effect >= material) {
      return DriftStatus.DRIFT;
    }
    return adjustedP < WARNING_LEVEL && effect >= material / 2
        ? DriftStatus.WARNING
        : DriftStatus.STABLE;
  }

  static DriftStatus worse(DriftStatus first, DriftStatus second) {
    return first.compareTo(second) >= 0 ? first : second;
  }
}
