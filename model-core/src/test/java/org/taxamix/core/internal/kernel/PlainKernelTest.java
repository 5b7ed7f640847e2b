package org.taxamix.core.internal.kernel;

class PlainKernelTest extends KernelTest {
  @Override
  Kernel kernel() {
    return new PlainKernel();
  }
}
