package org.taxamix.core.internal.kernel;

import java.util.Arrays;
import org.taxamix.core.internal.model.mixture.Cholesky;
import org.taxamix.core.internal.model.mixture.Precision;
import org.taxamix.core.model.NumericalFailure;

/**
 * Joint Newton ascent on one sample's bound, in the letters of docs/method.md.
 *
 * <pre>
 * F = w·m − N log(1 + Σ exp(m + v/2)) − ½ (m−μ)ᵀP(m−μ) − ½ Σ P_kk v + ½ Σ log v + constant
 * </pre>
 */
final class PlainNewton {
  private final BoundTask task;
  private final int size;
  private final double[] mu;
  private final Precision precision;
  private final double[] m;
  private final double[] v;
  private final double[] a;
  private final double[] deviation;
  private final double[] pull;
  private final double[] t;
  private final double[] c;
  private final double[] dm;
  private final double[] dv;
  private final double[] system;
  private final Cholesky.Workspace cholesky;
  private double referenceA;

  PlainNewton(BoundTask task) {
    this.task = task;
    size = task.data().dimension();
    mu = task.component().mean();
    precision = task.component().precision();
    m = new double[size];
    v = new double[size];
    a = new double[size];
    deviation = new double[size];
    pull = new double[size];
    t = new double[size];
    c = new double[size];
    dm = new double[size];
    dv = new double[size];
    int order = precision instanceof Precision.LowRank lowRank ? lowRank.rank() + 1 : size;
    system = new double[order * order];
    cholesky = new Cholesky.Workspace(order);
  }

  /** Solves one sample in place and returns the number of steps. */
  int maximise(int sample) {
    double[] w = task.data().counts(sample);
    double reads = task.data().total(sample);
    System.arraycopy(task.posterior().means(), sample * size, m, 0, size);
    System.arraycopy(task.posterior().variances(), sample * size, v, 0, size);
    double bound = evaluate(w, reads);
    int steps = 0;
    boolean done = false;
    while (!done) {
      double decrement = direction(w);
      if (!Double.isFinite(decrement)) {
        throw new NumericalFailure("a Newton step is not finite");
      }
      double length = LineSearch.first(largestMove());
      double next = tryStep(sample, length);
      while (length > 0 && !LineSearch.accepts(next - bound, length, decrement, reads)) {
        length = LineSearch.shorter(length);
        next = tryStep(sample, length);
      }
      bound = next;
      System.arraycopy(m, 0, task.posterior().means(), sample * size, size);
      System.arraycopy(v, 0, task.posterior().variances(), sample * size, size);
      steps++;
      done = decrement / 2 < task.tolerance() || length == 0 || steps == LineSearch.MAX_STEPS;
    }
    task.bounds()[sample] = bound + task.constant(sample);
    return steps;
  }

  private double largestMove() {
    double largest = 0;
    for (double move : dm) {
      largest = Math.max(largest, Math.abs(move));
    }
    return largest;
  }

  /** Moves from the stored point. A falling v follows a curve that cannot reach zero. */
  private double tryStep(int sample, double length) {
    for (int k = 0; k < size; k++) {
      double from = task.posterior().variances()[sample * size + k];
      double change = length * dv[k] / from;
      m[k] = task.posterior().means()[sample * size + k] + length * dm[k];
      v[k] = change < 0 ? from / (1 - change) : from * (1 + change);
    }
    return evaluate(task.data().counts(sample), task.data().total(sample));
  }

  /** Returns F less its constant, and leaves a = N softmax(m + v/2, 0) and P (m − μ). */
  private double evaluate(double[] w, double reads) {
    double shift = 0;
    for (int k = 0; k < size; k++) {
      deviation[k] = m[k] - mu[k];
      shift = Math.max(shift, m[k] + v[k] / 2);
    }
    precision.times(deviation, pull);
    double reference = Math.exp(-shift);
    double sum = reference;
    double bound = 0;
    double product = 1;
    for (int k = 0; k < size; k++) {
      a[k] = Math.exp(m[k] + v[k] / 2 - shift);
      sum += a[k];
      bound += w[k] * m[k] - (deviation[k] * pull[k] + precision.diagonal()[k] * v[k]) / 2;
      // Σ log v as the log of a product, taken before that can leave the range of a double.
      product *= v[k];
      if (product < 1e-200 || product > 1e200 || k == size - 1) {
        bound += Math.log(product) / 2;
        product = 1;
      }
    }
    for (int k = 0; k < size; k++) {
      a[k] *= reads / sum;
    }
    referenceA = reference * reads / sum + LineSearch.TINY;
    return bound - reads * (shift + Math.log(sum));
  }

  /** Finds (Δm, Δv) with v eliminated, and returns the squared Newton decrement. */
  private double direction(double[] w) {
    // Equal to N − Σ(a − t), without its cancellation.
    double denominator = referenceA;
    double tc = 0;
    for (int k = 0; k < size; k++) {
      c[k] = v[k] * v[k] * gradientV(k);
      t[k] = a[k] / (1 + a[k] * v[k] * v[k] / 2);
      denominator += t[k];
      tc += t[k] * c[k];
    }
    for (int k = 0; k < size; k++) {
      dm[k] = w[k] - a[k] - pull[k] - t[k] * (c[k] - tc / denominator);
    }
    if (precision instanceof Precision.LowRank lowRank) {
      solve(lowRank);
    } else {
      solve((Precision.Dense) precision, denominator);
    }
    double ty = 0;
    for (int k = 0; k < size; k++) {
      ty += t[k] * (dm[k] + c[k]);
    }
    double decrement = 0;
    for (int k = 0; k < size; k++) {
      dv[k] = 2 * c[k] - v[k] * v[k] * t[k] * (dm[k] + c[k] - ty / denominator);
      decrement += (w[k] - a[k] - pull[k]) * dm[k] + gradientV(k) * dv[k];
    }
    return decrement;
  }

  private double gradientV(int k) {
    return (1 / v[k] - precision.diagonal()[k] - a[k]) / 2;
  }

  /** Replaces Δm by (P + D)⁻¹ Δm, where D = diag t − t tᵀ / denominator. */
  private void solve(Precision.Dense dense, double denominator) {
    for (int i = 0; i < size; i++) {
      double share = t[i] / denominator;
      for (int j = 0; j < size; j++) {
        system[i * size + j] = dense.matrix()[i * size + j] - share * t[j];
      }
      system[i * size + i] += t[i];
    }
    cholesky.solve(system, dm);
  }

  /** The same by Woodbury's identity: P + D is diagonal less the q + 1 directions U and t. */
  private void solve(Precision.LowRank lowRank) {
    int rank = lowRank.rank();
    int order = rank + 1;
    double[] z = new double[order];
    double[] directions = new double[order];
    Arrays.fill(system, 0);
    double corner = referenceA;
    for (int k = 0; k < size; k++) {
      double inverse = 1 / (lowRank.base()[k] + t[k]);
      System.arraycopy(lowRank.columns(), k * rank, directions, 0, rank);
      directions[rank] = t[k];
      corner += t[k] * lowRank.base()[k] * inverse;
      for (int r = 0; r < order; r++) {
        z[r] += directions[r] * inverse * dm[k];
        for (int s = 0; s < order; s++) {
          system[r * order + s] -= directions[r] * inverse * directions[s];
        }
      }
    }
    for (int r = 0; r < rank; r++) {
      system[r * order + r] += 1;
    }
    system[order * order - 1] = corner;
    cholesky.solve(system, z);
    for (int k = 0; k < size; k++) {
      double sum = dm[k] + t[k] * z[rank];
      for (int r = 0; r < rank; r++) {
        sum += lowRank.columns()[k * rank + r] * z[r];
      }
      dm[k] = sum / (lowRank.base()[k] + t[k]);
    }
  }
}
