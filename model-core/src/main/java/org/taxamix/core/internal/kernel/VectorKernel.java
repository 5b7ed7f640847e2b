package org.taxamix.core.internal.kernel;

import org.jspecify.annotations.Nullable;

/**
 * Solves several samples at once, one to a SIMD lane. Needs the {@code jdk.incubator.vector}
 * module. It beats {@link PlainKernel} once the JIT has compiled it, and allocates only when the
 * shape of the problem changes.
 */
public final class VectorKernel implements Kernel {
  private static final ThreadLocal<@Nullable LaneNewton> WORKSPACE = new ThreadLocal<>();

  /** Without wide registers and fused multiply-add, the vector API is emulated and very slow. */
  static boolean isAccelerated() {
    return Lanes.WIDTH >= 4
        || (Lanes.WIDTH >= 2 && "aarch64".equals(System.getProperty("os.arch")));
  }

  @Override
  public int maximise(BoundTask task, int[] samples, int count) {
    LaneNewton newton = WORKSPACE.get();
    if (newton == null || newton.dimension() != task.data().dimension()) {
      newton = new LaneNewton(task.data().dimension());
      WORKSPACE.set(newton);
    }
    return newton.maximise(task, samples, count);
  }

  @Override
  public void exp(double[] values) {
    int whole = values.length - values.length % Lanes.WIDTH;
    Lanes.exp(values, whole);
    for (int i = whole; i < values.length; i++) {
      values[i] = Math.exp(values[i]);
    }
  }

  @Override
  public double dot(double[] a, double[] b) {
    return Lanes.dot(a, b);
  }
}
