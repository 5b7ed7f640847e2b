package org.taxamix.core.internal.fit;

import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.em.Prior;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.mixture.Component;
import org.taxamix.core.internal.taxa.Panel;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;

/**
 * The samples to train on, in canonical order, as a table and as counts on the panel.
 *
 * <p>The bound ignores the counting noise of the reference. When that is large, EM finds false
 * optima that slice the data thinly along it. So if the user asks for a sparse reference, the fit
 * uses a well populated one, and the result is converted.
 *
 * @param workingReference the panel's column that is the reference of {@code data}
 */
record Training(
    CountTable table, Panel panel, Observations data, Prior prior, int workingReference) {
  /** Another reference is used only if it is this much better populated. */
  private static final double CLEARLY = 2;

  static Training of(CountTable eligible, Panel panel, FitOptions options) {
    Observations unordered = panel.project(eligible);
    int[] order = unordered.canonicalOrder(options.seed());
    Observations data = unordered.select(order);
    // A diagonal covariance is diagonal under one reference only.
    boolean free = options.reference().isPresent() && options.family() != Family.DIAGONAL;
    int working = free ? data.bestPopulated(data.dimension(), CLEARLY) : data.dimension();
    data = working == data.dimension() ? data : data.withReference(working);
    return new Training(
        eligible.select(order), panel, data, Prior.from(Posterior.fromCounts(data)), working);
  }

  boolean isConverted() {
    return workingReference != data.dimension();
  }

  /** A component of the fit, in the panel's log-ratios. */
  Component onPanel(Component fitted) {
    return isConverted() ? fitted.withReference(workingReference) : fitted;
  }
}
