package org.taxamix.core.model;

import java.util.Locale;

/** What a window says about its cohort, from least to most serious. */
public enum DriftStatus {
  STABLE,
  WARNING,
  DRIFT;

  private static final double DRIFT_LEVEL = 0.005;
  private static final double WARNING_LEVEL = 0.05;

  /** Drift needs significance and a material effect; a warning needs less of each. */
  static DriftStatus of(double adjustedP, double effect, double material) {
    if (adjustedP < DRIFT_LEVEL && effect >= material) {
      return DRIFT;
    }
    return adjustedP < WARNING_LEVEL && effect >= material / 2 ? WARNING : STABLE;
  }

  DriftStatus worse(DriftStatus other) {
    return compareTo(other) >= 0 ? this : other;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
