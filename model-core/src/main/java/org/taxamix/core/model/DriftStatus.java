package org.taxamix.core.model;

import java.util.Locale;

/** What a window says about its cohort, from least to most serious. */
public enum DriftStatus {
  STABLE,
  WARNING,
  DRIFT;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
