package org.taxamix.core.internal.kernel;

/** Picks the vector kernel where it can run, without linking to it where it cannot. */
final class KernelLoader {
  static final Kernel BEST = load();

  private KernelLoader() {}

  private static Kernel load() {
    try {
      Class.forName("jdk.incubator.vector.DoubleVector");
      return VectorKernel.isAccelerated() ? new VectorKernel() : new PlainKernel();
    } catch (ClassNotFoundException | LinkageError absent) {
      return new PlainKernel();
    }
  }
}
