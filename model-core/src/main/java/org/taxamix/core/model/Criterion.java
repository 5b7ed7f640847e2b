package org.taxamix.core.model;

import java.util.Locale;

/** How candidate models are compared. Lower is better. */
public enum Criterion {
  BIC,
  /** BIC plus a penalty for uncertain assignments; it prefers well separated clusters. */
  ICL;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
