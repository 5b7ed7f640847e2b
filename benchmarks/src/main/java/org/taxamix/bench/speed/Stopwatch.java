package org.taxamix.bench.speed;

import java.util.stream.IntStream;
import org.taxamix.core.internal.stats.Quantiles;

/** Times work in this JVM. */
final class Stopwatch {
  private Stopwatch() {}

  /** The median seconds of some runs, after as many unmeasured ones to warm up. */
  static double median(int warmUps, int runs, Runnable work) {
    IntStream.range(0, warmUps).forEach(run -> work.run());
    return Quantiles.median(
        IntStream.range(0, runs)
            .mapToDouble(
                run -> {
                  long start = System.nanoTime();
                  work.run();
                  return (double) (System.nanoTime() - start) / 1e9;
                })
            .toArray());
  }
}
