package org.taxamix.core.internal.kernel;

/** The backtracking rules that both kernels follow. */
final class LineSearch {
  static final int MAX_STEPS = 200;

  /** Keeps Σt positive for a sample with no reads on the panel. */
  static final double TINY = 1e-100;

  /** Far from the optimum the curvature of exp vanishes and Newton overshoots without limit. */
  private static final double MAX_MOVE = 10;

  private static final double MIN_LENGTH = 1e-10;

  private LineSearch() {}

  /** The first step length to try, given the largest change that a full step makes in m. */
  static double first(double largestMove) {
    return largestMove > MAX_MOVE ? MAX_MOVE / largestMove : 1;
  }

  /** The next length to try, or zero when there is nothing left to gain. */
  static double shorter(double length) {
    return length < MIN_LENGTH ? 0 : length / 2;
  }

  /** Armijo's rule, allowing for rounding: F is a small difference of terms of order N. */
  static boolean accepts(double gain, double length, double decrement, double reads) {
    return gain >= 0.01 * length * decrement - 2e-14 * (reads + 100);
  }
}
