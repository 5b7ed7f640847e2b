package org.taxamix.core.internal.fitting.composition;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.taxamix.core.internal.kernel.Observations;

/**
 * Samples as sparse rows of coordinates.
 *
 * @param columns by sample, those in which it is not zero, rising
 * @param values by sample, its values in those columns
 */
public record SampleRows(int width, int[][] columns, float[][] values) {
  /** Half a read stands in for none. */
  private static final double PSEUDO_COUNT = 0.5;

  /** The centred log-ratios of a panel, in which one cluster of the paper's model is a Gaussian. */
  public static SampleRows ofLogRatios(Observations data) {
    return dense(
        data.size(),
        data.dimension() + 1,
        i -> {
          double[] logs =
              Arrays.stream(data.counts(i)).map(count -> Math.log(count + PSEUDO_COUNT)).toArray();
          double mean = Arrays.stream(logs).average().orElseThrow();
          return Arrays.stream(logs).map(log -> log - mean).toArray();
        });
  }

  public static SampleRows dense(int size, int width, IntFunction<double[]> row) {
    int[][] columns = new int[size][];
    Arrays.fill(columns, IntStream.range(0, width).toArray());
    float[][] values = new float[size][width];
    for (int i = 0; i < size; i++) {
      double[] exact = row.apply(i);
      for (int k = 0; k < width; k++) {
        values[i][k] = (float) exact[k];
      }
    }
    return new SampleRows(width, columns, values);
  }

  int size() {
    return columns.length;
  }
}
