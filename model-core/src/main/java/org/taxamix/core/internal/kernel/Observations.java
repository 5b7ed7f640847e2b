package org.taxamix.core.internal.kernel;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Samples as dense counts over a panel of K + 1 taxa, the reference last. */
public final class Observations {
  private static final double[] SMALL_LOG_FACTORIALS = new double[1024];

  static {
    for (int n = 2; n < SMALL_LOG_FACTORIALS.length; n++) {
      SMALL_LOG_FACTORIALS[n] = SMALL_LOG_FACTORIALS[n - 1] + Math.log(n);
    }
  }

  private final double[][] counts;
  private final int dimension;
  private final double[] totals;
  private final double[] logCoefficients;

  /** Takes one row of K + 1 counts for each sample; the rows are not copied. */
  public Observations(double[][] counts, int dimension) {
    this(counts, dimension, new double[counts.length], new double[counts.length]);
    for (int i = 0; i < counts.length; i++) {
      for (double count : counts[i]) {
        totals[i] += count;
        logCoefficients[i] -= logFactorial(count);
      }
      logCoefficients[i] += logFactorial(totals[i]);
    }
  }

  private Observations(
      double[][] counts, int dimension, double[] totals, double[] logCoefficients) {
    this.counts = counts;
    this.dimension = dimension;
    this.totals = totals;
    this.logCoefficients = logCoefficients;
  }

  private static double logFactorial(double n) {
    if (n < SMALL_LOG_FACTORIALS.length) {
      return SMALL_LOG_FACTORIALS[(int) n];
    }
    // Stirling's series; the next term is below 1e-11 here.
    return (n + 0.5) * Math.log(n) - n + 0.5 * Math.log(2 * Math.PI) + 1 / (12 * n);
  }

  public int size() {
    return counts.length;
  }

  /** K, the number of log-ratios. */
  public int dimension() {
    return dimension;
  }

  public double[] counts(int sample) {
    return counts[sample];
  }

  public double total(int sample) {
    return totals[sample];
  }

  /** The log of the multinomial coefficient. */
  public double logCoefficient(int sample) {
    return logCoefficients[sample];
  }

  public Observations select(int[] samples) {
    Observations chosen =
        new Observations(
            new double[samples.length][],
            dimension,
            new double[samples.length],
            new double[samples.length]);
    for (int i = 0; i < samples.length; i++) {
      chosen.counts[i] = counts[samples[i]];
      chosen.totals[i] = totals[samples[i]];
      chosen.logCoefficients[i] = logCoefficients[samples[i]];
    }
    return chosen;
  }

  /**
   * The column with the largest geometric mean count, after multiplying one column's by a bonus.
   */
  public int bestPopulated(int favoured, double bonus) {
    // Integer sums do not depend on the order of the rows.
    long[] logCounts = new long[dimension + 1];
    for (double[] row : counts) {
      for (int k = 0; k <= dimension; k++) {
        logCounts[k] += row[k] == 0 ? 0 : (long) (1e6 * Math.log(2 * row[k] + 1));
      }
    }
    if (favoured >= 0 && favoured <= dimension) {
      logCounts[favoured] += Math.round(1e6 * Math.log(bonus)) * size();
    }
    int best = 0;
    for (int k = 1; k <= dimension; k++) {
      best = logCounts[k] > logCounts[best] ? k : best;
    }
    return best;
  }

  /** The same samples with another column as the reference. */
  public Observations withReference(int column) {
    double[][] swapped = new double[size()][];
    for (int i = 0; i < size(); i++) {
      swapped[i] = counts[i].clone();
      swapped[i][column] = counts[i][dimension];
      swapped[i][dimension] = counts[i][column];
    }
    return new Observations(swapped, dimension, totals, logCoefficients);
  }

  public Observations filter(IntPredicate keep) {
    return select(IntStream.range(0, size()).filter(keep).toArray());
  }

  /**
   * The samples in an order that depends on their counts alone and is otherwise random. A fit in
   * this order ignores the input's row order, and any prefix of it is a fair subsample.
   */
  public int[] canonicalOrder(long seed) {
    long[] hashes = new long[size()];
    Integer[] order = new Integer[size()];
    for (int i = 0; i < size(); i++) {
      long hash = seed;
      for (double count : counts[i]) {
        hash = (hash + (long) count + 1) * 0x9E3779B97F4A7C15L;
        hash ^= hash >>> 31;
      }
      hashes[i] = hash * 0xBF58476D1CE4E5B9L;
      order[i] = i;
    }
    Arrays.sort(order, (a, b) -> Long.compare(hashes[a], hashes[b]));
    int[] sorted = new int[size()];
    Arrays.setAll(sorted, i -> order[i]);
    return sorted;
  }
}
