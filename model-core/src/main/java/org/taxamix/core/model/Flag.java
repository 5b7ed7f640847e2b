package org.taxamix.core.model;

import java.util.Locale;

/** Something that is wrong with a sample or a control. */
public enum Flag {
  NO_READS,
  LOW_DEPTH,
  /** Half of its reads or more are the host's or an organelle's. */
  OFF_TARGET,
  UNMATCHED,
  /** Unlike every type, or with a large share of taxa that its type does not have. */
  ATYPICAL,
  /** Part of it looks like another type. */
  MIXED,
  REAGENTS,
  UNLIKE_SUBJECT,
  CONTROL_LIKE_SAMPLE,
  MOCK_OFF;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
