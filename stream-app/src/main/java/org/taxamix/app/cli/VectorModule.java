package org.taxamix.app.cli;

import org.slf4j.LoggerFactory;

/**
 * Loads the incubating vector module when the work will repay its warm-up. The usual {@code
 * --add-modules} flag would print a warning on every run, and slow every start.
 */
final class VectorModule {
  private VectorModule() {}

  /** Must come before the first use of a kernel. If it fails, the plain kernel serves. */
  static void load() {
    try {
      // The jar's manifest opens this package to us.
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
    } catch (ReflectiveOperationException absent) {
      LoggerFactory.getLogger(VectorModule.class).debug("Using the plain kernel", absent);
    }
  }

  /** The plain kernel finishes a small job before the vector one has been compiled. */
  static boolean repays(double newtonSolves, int dimension) {
    return newtonSolves * (dimension + 4) * (Math.min(dimension, 20) + 4) > 3e8;
  }
}
