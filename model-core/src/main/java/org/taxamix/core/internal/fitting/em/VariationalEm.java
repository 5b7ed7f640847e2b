package org.taxamix.core.internal.fitting.em;

import java.util.List;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.model.NumericalFailure;

/**
 * Variational EM for one mixture of logistic normal multinomials from one start (Fang and Subedi,
 * arXiv:2011.06682). It can be paused and resumed, so that starts can race. Not thread-safe.
 */
public final class VariationalEm {
  /** Warm starts are close, so this usually means one Newton step. */
  private static final double STEP_TOLERANCE = 0.5;

  private static final double EXACT_TOLERANCE = 1e-4;
  private static final int MAX_ITERATIONS = 1000;

  private final Maximisation maximisation;
  private final Expectation expectation;
  private final Extrapolation extrapolation = new Extrapolation();
  private List<Component> mixture;
  private double bound;
  private double objective;
  private int iterations;

  /** Runs the first E-step. */
  public VariationalEm(
      Observations data, List<Component> start, Posterior posterior, Maximisation maximisation) {
    this.maximisation = maximisation;
    expectation = new Expectation(data, start.size(), posterior, maximisation.workers());
    mixture = start;
    expect(start, STEP_TOLERANCE);
    expectation.schedule(mixture);
  }

  /** One iteration of the paper's algorithm: an M-step, then an E-step. */
  public void iterate() {
    expect(maximise(), STEP_TOLERANCE);
    expectation.schedule(mixture);
  }

  /** Two iterations and a jump along their path, which is kept only if the objective rises. */
  public void accelerate() {
    List<Component> first = mixture;
    iterate();
    List<Component> second = mixture;
    List<Component> third = maximise();
    double floor = objective;
    try {
      expect(extrapolation.jump(first, second, third).orElse(third), STEP_TOLERANCE);
    } catch (NumericalFailure overshoot) {
      objective = Double.NEGATIVE_INFINITY;
    }
    if (objective >= floor) {
      extrapolation.accepted();
    } else {
      extrapolation.rejected();
      // The jump has moved the warm starts, so one step would not win the ground back.
      expect(third, EXACT_TOLERANCE);
    }
    expectation.schedule(mixture);
    iterate();
  }

  /** Iterates until Aitken's criterion sees less than {@code tolerance} nats left to gain. */
  public boolean converge(double tolerance) {
    double earlierGain = 0;
    while (iterations < MAX_ITERATIONS) {
      double before = objective;
      accelerate();
      if (Aitken.remaining(earlierGain, objective - before) < tolerance) {
        return true;
      }
      earlierGain = objective - before;
    }
    return false;
  }

  /** Solves every pair closely, so that {@link #bound} is that of the current mixture. */
  public void settle() {
    expectation.wakeAll();
    expect(mixture, EXACT_TOLERANCE);
  }

  private List<Component> maximise() {
    return maximisation.update(expectation.responsibilities(), expectation.posteriors(), mixture);
  }

  private void expect(List<Component> next, double tolerance) {
    mixture = next;
    iterations++;
    bound = expectation.update(next, tolerance);
    objective = bound + maximisation.prior().logDensity(next);
  }

  public List<Component> mixture() {
    return mixture;
  }

  public Expectation expectation() {
    return expectation;
  }

  /** Σ log Σ π exp F. */
  public double bound() {
    return bound;
  }

  /** The bound plus the log prior. It never falls. */
  public double objective() {
    return objective;
  }

  /** E-steps so far. */
  public int iterations() {
    return iterations;
  }
}
