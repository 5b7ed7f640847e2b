package org.taxamix.core.internal.kernel;

/** One sample at a time in scalar Java: the readable reference, and the fallback. */
public final class PlainKernel implements Kernel {
  @Override
  public int maximise(BoundTask task, int[] samples, int count) {
    PlainNewton newton = new PlainNewton(task);
    int steps = 0;
    for (int i = 0; i < count; i++) {
      steps = Math.max(steps, newton.maximise(samples[i]));
    }
    return steps;
  }

  @Override
  public void exp(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.exp(values[i]);
    }
  }

  @Override
  public double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
