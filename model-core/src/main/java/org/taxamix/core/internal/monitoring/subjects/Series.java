package org.taxamix.core.internal.monitoring.subjects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** One subject's visits in order, each a vector. Running sums make any stretch's mean cheap. */
public final class Series {
  private final double[][] sums;

  public Series(int[] rows, IntFunction<double[]> values) {
    sums = new double[rows.length + 1][];
    for (int visit = 0; visit < rows.length; visit++) {
      double[] sum = values.apply(rows[visit]).clone();
      double[] before = visit == 0 ? new double[sum.length] : sums[visit];
      Arrays.setAll(sum, k -> sum[k] + before[k]);
      sums[visit] = before;
      sums[visit + 1] = sum;
    }
  }

  public int length() {
    return sums.length - 1;
  }

  public double[] mean() {
    return mean(0, length());
  }

  public double[] mean(int from, int to) {
    double[] mean = new double[sums[0].length];
    Arrays.setAll(mean, k -> (sums[to][k] - sums[from][k]) / (to - from));
    return mean;
  }

  /**
   * How far the series strays from itself: for stretches of 1, 2, 4, ... visits, the largest
   * squared distance of a stretch's mean from the mean of the rest. The visits next to a stretch
   * resemble it, and are left out where there are enough.
   */
  public double[] wander() {
    List<Double> largest = new ArrayList<>();
    for (int stretch = 1; stretch == 1 ? length() > 1 : 3 * stretch <= length(); stretch *= 2) {
      int gap = Math.min(Math.max(stretch, length() / 6), (length() - stretch) / 4);
      double most = 0;
      for (int from = 0; from + stretch <= length(); from++) {
        double[] rest =
            meanOutside(Math.max(0, from - gap), Math.min(length(), from + stretch + gap));
        most = Math.max(most, squaredDistance(mean(from, from + stretch), rest));
      }
      largest.add(most);
    }
    return largest.stream().mapToDouble(value -> value).toArray();
  }

  public static double squaredDistance(double[] first, double[] second) {
    double sum = 0;
    for (int k = 0; k < first.length; k++) {
      sum += (first[k] - second[k]) * (first[k] - second[k]);
    }
    return sum;
  }

  private double[] meanOutside(int from, int to) {
    double[] mean = new double[sums[0].length];
    Arrays.setAll(
        mean, k -> (sums[length()][k] - sums[to][k] + sums[from][k]) / (length() - to + from));
    return mean;
  }
}
