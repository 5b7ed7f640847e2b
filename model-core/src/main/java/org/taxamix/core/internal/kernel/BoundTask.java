package org.taxamix.core.internal.kernel;

import org.taxamix.core.internal.model.mixture.Component;

/**
 * What a kernel works on.
 *
 * @param posterior holds the start and receives the optimum
 * @param bounds receives F, multinomial coefficient included, by sample
 * @param tolerance a sample is done after a step that promised less than this gain in F
 */
public record BoundTask(
    Observations data,
    Component component,
    Posterior posterior,
    double[] bounds,
    double tolerance) {
  /** The terms of F that depend on neither m nor v. */
  double constant(int sample) {
    return 0.5 * (component.precision().logDeterminant() + data.dimension())
        + data.logCoefficient(sample);
  }
}
