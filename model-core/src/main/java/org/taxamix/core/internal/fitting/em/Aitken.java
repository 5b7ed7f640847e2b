package org.taxamix.core.internal.fitting.em;

/** Aitken's estimate of how much a converging sequence has still to gain. */
final class Aitken {
  /** A sequence that is not yet slowing is taken to converge at this rate. */
  private static final double SLOWEST_RATE = 0.9;

  private Aitken() {}

  /** The distance from ℓ(t−1) to the limit, given the last two gains. */
  static double remaining(double earlierGain, double lastGain) {
    if (lastGain <= 0) {
      return 0;
    }
    double rate = earlierGain > 0 ? Math.min(lastGain / earlierGain, SLOWEST_RATE) : SLOWEST_RATE;
    return lastGain / (1 - rate);
  }
}
