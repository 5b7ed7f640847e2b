package org.taxamix.core.model;

import java.util.Locale;

/** Whether a sample or a run can be released, from the best to the worst. */
public enum Verdict {
  PASS,
  WARN,
  FAIL;

  public Verdict or(Verdict worse) {
    return compareTo(worse) >= 0 ? this : worse;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
