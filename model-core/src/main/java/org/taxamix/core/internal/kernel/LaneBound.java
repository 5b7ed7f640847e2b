package org.taxamix.core.internal.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.taxamix.core.internal.kernel.Lanes.SPECIES;
import static org.taxamix.core.internal.kernel.Lanes.WIDTH;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import org.taxamix.core.internal.model.mixture.Component;

/**
 * The bound and its Newton direction for one sample in each lane: the formulas of {@link
 * PlainNewton}. Row k of an array holds taxon k of every lane.
 */
final class LaneBound {
  /** This many variances can be multiplied without underflow, to share one log. */
  private static final int PRODUCT_RUN = 16;

  final double[] w;
  final double[] reads = Lanes.rows(1);

  /** The accepted point. */
  final double[] fromM;

  final double[] fromV;

  /** The trial point, and F there less its constant. */
  final double[] m;

  final double[] v;
  final double[] bound = Lanes.rows(1);

  final double[] decrement = Lanes.rows(1);
  final double[] largestMove = Lanes.rows(1);

  private final int size;
  private final LanePrecision precision;
  private final double[] a;
  private final double[] t;
  private final double[] deviation;
  private final double[] pull;
  private final double[] gradientM;

  /** 2 v ∂F/∂v, and Δv / v: in these units no step divides by v. */
  private final double[] gradientV;

  private final double[] dv;
  private final double[] dm;
  private final double[] logs;
  private final double[] shift = Lanes.rows(1);
  private final double[] readsPerUnit = Lanes.rows(1);
  private final double[] reciprocal = Lanes.rows(1);
  private final double[] centre = Lanes.rows(1);

  LaneBound(int size) {
    this.size = size;
    precision = new LanePrecision(size);
    w = Lanes.rows(size);
    fromM = Lanes.rows(size);
    fromV = Lanes.rows(size);
    m = Lanes.rows(size);
    v = Lanes.rows(size);
    a = Lanes.rows(size + 1);
    t = Lanes.rows(size + 1);
    deviation = Lanes.rows(size);
    pull = Lanes.rows(size);
    gradientM = Lanes.rows(size);
    gradientV = Lanes.rows(size);
    dm = Lanes.rows(size);
    dv = Lanes.rows(size);
    logs = Lanes.rows(1 + (size + PRODUCT_RUN - 1) / PRODUCT_RUN);
  }

  /** Computes {@link #bound} at the trial point. */
  void evaluate(Component component) {
    exponents(component.mean());
    Lanes.exp(a, a.length);
    precision.times(component.precision(), deviation, pull);
    accumulate(component.precision().diagonal());
    Lanes.log(logs, logs.length);
    addLogs();
  }

  private void exponents(double[] mu) {
    DoubleVector largest = broadcast(SPECIES, 0);
    for (int k = 0; k < size; k++) {
      int at = k * WIDTH;
      DoubleVector exponent =
          fromArray(SPECIES, v, at).fma(broadcast(SPECIES, 0.5), fromArray(SPECIES, m, at));
      exponent.intoArray(a, at);
      largest = largest.max(exponent);
      fromArray(SPECIES, m, at).sub(broadcast(SPECIES, mu[k])).intoArray(deviation, at);
    }
    largest.intoArray(shift, 0);
    broadcast(SPECIES, 0).intoArray(a, size * WIDTH);
    for (int at = 0; at != a.length; at += WIDTH) {
      fromArray(SPECIES, a, at).sub(largest).intoArray(a, at);
    }
  }

  private void accumulate(double[] diagonal) {
    DoubleVector sum = fromArray(SPECIES, a, size * WIDTH);
    DoubleVector linear = broadcast(SPECIES, 0);
    DoubleVector penalty = linear;
    Arrays.fill(logs, 1);
    for (int k = 0; k < size; k++) {
      int at = k * WIDTH;
      int run = (1 + k / PRODUCT_RUN) * WIDTH;
      sum = sum.add(fromArray(SPECIES, a, at));
      linear = fromArray(SPECIES, w, at).fma(fromArray(SPECIES, m, at), linear);
      penalty =
          penalty.add(
              fromArray(SPECIES, deviation, at)
                  .fma(
                      fromArray(SPECIES, pull, at),
                      fromArray(SPECIES, v, at).mul(broadcast(SPECIES, diagonal[k]))));
      fromArray(SPECIES, logs, run).mul(fromArray(SPECIES, v, at)).intoArray(logs, run);
    }
    sum.intoArray(logs, 0);
    fromArray(SPECIES, reads, 0).div(sum).intoArray(readsPerUnit, 0);
    penalty.fma(broadcast(SPECIES, -0.5), linear).intoArray(bound, 0);
  }

  private void addLogs() {
    DoubleVector sum =
        fromArray(SPECIES, bound, 0)
            .sub(
                fromArray(SPECIES, reads, 0)
                    .mul(fromArray(SPECIES, shift, 0).add(fromArray(SPECIES, logs, 0))));
    for (int at = WIDTH; at != logs.length; at += WIDTH) {
      sum = fromArray(SPECIES, logs, at).fma(broadcast(SPECIES, 0.5), sum);
    }
    sum.intoArray(bound, 0);
  }

  /** Accepts the trial point, which must just have been evaluated, and finds the step from it. */
  void direction(Component component) {
    System.arraycopy(m, 0, fromM, 0, m.length);
    System.arraycopy(v, 0, fromV, 0, v.length);
    gradients(component.precision().diagonal());
    rightHandSide();
    precision.solve(component.precision(), t, reciprocal, dm);
    project();
    varianceStep();
  }

  /** Leaves c in {@code dv}, and the t-weighted mean of c in {@code centre}. */
  private void gradients(double[] diagonal) {
    DoubleVector scale = fromArray(SPECIES, readsPerUnit, 0);
    DoubleVector sum = fromArray(SPECIES, a, size * WIDTH).mul(scale);
    sum.intoArray(t, size * WIDTH);
    DoubleVector weighted = broadcast(SPECIES, 0);
    for (int k = 0; k < size; k++) {
      int at = k * WIDTH;
      DoubleVector expected = fromArray(SPECIES, a, at).mul(scale);
      DoubleVector variance = fromArray(SPECIES, v, at);
      DoubleVector half = variance.mul(broadcast(SPECIES, 0.5));
      DoubleVector slope =
          broadcast(SPECIES, 1).sub(variance.mul(expected.add(broadcast(SPECIES, diagonal[k]))));
      DoubleVector c = slope.mul(half);
      DoubleVector damped = expected.div(expected.mul(variance).fma(half, broadcast(SPECIES, 1)));
      fromArray(SPECIES, w, at)
          .sub(expected)
          .sub(fromArray(SPECIES, pull, at))
          .intoArray(gradientM, at);
      slope.intoArray(gradientV, at);
      c.intoArray(dv, at);
      damped.intoArray(t, at);
      sum = sum.add(damped);
      weighted = damped.fma(c, weighted);
    }
    DoubleVector inverse = broadcast(SPECIES, 1).div(sum.add(broadcast(SPECIES, LineSearch.TINY)));
    inverse.intoArray(reciprocal, 0);
    weighted.mul(inverse).intoArray(centre, 0);
  }

  private void rightHandSide() {
    DoubleVector mean = fromArray(SPECIES, centre, 0);
    for (int at = 0; at != dm.length; at += WIDTH) {
      fromArray(SPECIES, t, at)
          .fma(mean.sub(fromArray(SPECIES, dv, at)), fromArray(SPECIES, gradientM, at))
          .intoArray(dm, at);
    }
  }

  /** Moves {@code centre} to the t-weighted mean of Δm + c. */
  private void project() {
    DoubleVector weighted = broadcast(SPECIES, 0);
    DoubleVector largest = weighted;
    for (int at = 0; at != dm.length; at += WIDTH) {
      weighted = fromArray(SPECIES, t, at).fma(fromArray(SPECIES, dm, at), weighted);
      largest = largest.max(fromArray(SPECIES, dm, at).abs());
    }
    weighted
        .fma(fromArray(SPECIES, reciprocal, 0), fromArray(SPECIES, centre, 0))
        .intoArray(centre, 0);
    largest.intoArray(largestMove, 0);
  }

  private void varianceStep() {
    DoubleVector mean = fromArray(SPECIES, centre, 0);
    DoubleVector sum = broadcast(SPECIES, 0);
    for (int at = 0; at != dm.length; at += WIDTH) {
      DoubleVector slope = fromArray(SPECIES, gradientV, at);
      DoubleVector step =
          fromArray(SPECIES, v, at)
              .mul(fromArray(SPECIES, t, at))
              .fma(mean.sub(fromArray(SPECIES, dm, at)).sub(fromArray(SPECIES, dv, at)), slope);
      step.intoArray(dv, at);
      sum =
          sum.add(
              fromArray(SPECIES, gradientM, at)
                  .fma(fromArray(SPECIES, dm, at), slope.mul(step).mul(broadcast(SPECIES, 0.5))));
    }
    sum.intoArray(decrement, 0);
  }

  /** Sets the trial point to the accepted one plus each lane's length times its step. */
  void move(double[] lengths) {
    DoubleVector length = fromArray(SPECIES, lengths, 0);
    for (int at = 0; at != dm.length; at += WIDTH) {
      fromArray(SPECIES, dm, at).fma(length, fromArray(SPECIES, fromM, at)).intoArray(m, at);
      DoubleVector change = fromArray(SPECIES, dv, at).mul(length);
      DoubleVector rise = change.add(change.abs()).mul(broadcast(SPECIES, 0.5));
      fromArray(SPECIES, fromV, at)
          .mul(rise.add(broadcast(SPECIES, 1)))
          .div(rise.sub(change).add(broadcast(SPECIES, 1)))
          .intoArray(v, at);
    }
  }
}
