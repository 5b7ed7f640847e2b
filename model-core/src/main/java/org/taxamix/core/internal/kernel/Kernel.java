package org.taxamix.core.internal.kernel;

/**
 * The numerical inner loops. Implementations are thread-safe, and a sample's result does not depend
 * on which samples are solved beside it.
 */
public interface Kernel {
  /** The fastest kernel that this JVM can run. */
  static Kernel best() {
    return KernelLoader.BEST;
  }

  /**
   * Maximises the bound F(m, v) of each listed sample under one component, by joint Newton steps
   * from the (m, v) already in {@code task}. F never falls.
   *
   * @param samples indexes of the samples; the first {@code count} are used
   * @return a number of steps that no sample exceeded
   */
  int maximise(BoundTask task, int[] samples, int count);

  /** Replaces each value by its exponential; results under 1e-300 need not be exact. */
  void exp(double[] values);

  /** The dot product of two arrays of one length. */
  double dot(double[] a, double[] b);
}
