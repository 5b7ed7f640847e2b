package org.taxamix.core.model;

import java.util.Locale;

/** How a fit without known types finds its clusters. */
public enum Grouping {
  /** {@link #MIXTURE} where that passes its model check, otherwise {@link #COMPOSITION}. */
  AUTO,
  /** The paper's procedure: one Gaussian a cluster, chosen by BIC or ICL. */
  MIXTURE,
  /** Types are found by composition, and each gets a mixture of its own. */
  COMPOSITION;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
