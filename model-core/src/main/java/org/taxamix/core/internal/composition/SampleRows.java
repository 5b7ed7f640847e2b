package org.taxamix.core.internal.composition;

import java.util.Arrays;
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
    int width = data.dimension() + 1;
    int[][] columns = new int[data.size()][];
    Arrays.fill(columns, IntStream.range(0, width).toArray());
    float[][] values = new float[data.size()][width];
    for (int i = 0; i < values.length; i++) {
      double[] logs =
          Arrays.stream(data.counts(i)).map(count -> Math.log(count + PSEUDO_COUNT)).toArray();
      double mean = Arrays.stream(logs).average().orElseThrow();
      for (int k = 0; k < width; k++) {
        values[i][k] = (float) (logs[k] - mean);
      }
    }
    return new SampleRows(width, columns, values);
  }

  int size() {
    return columns.length;
  }
}
