package org.taxamix.core.internal.kernel;

class VectorKernelTest extends KernelTest {
  @Override
  Kernel kernel() {
    return new VectorKernel();
  }
}
