package org.taxamix.core.internal.fitting.lineage;

import java.util.Arrays;

/** The one-to-one matching with the greatest total weight, by the Hungarian method. */
final class Matching {
  private Matching() {}

  /** For each row of a square matrix, its column. */
  static int[] best(double[][] weights) {
    int size = weights.length;
    // Column `size` is where each new row enters.
    int[] rowOf = new int[size + 1];
    Arrays.fill(rowOf, -1);
    double[] rowPrices = new double[size];
    double[] columnPrices = new double[size + 1];
    for (int row = 0; row < size; row++) {
      rowOf[size] = row;
      augment(weights, rowOf, rowPrices, columnPrices);
    }
    int[] columns = new int[size];
    for (int column = 0; column < size; column++) {
      columns[rowOf[column]] = column;
    }
    return columns;
  }

  private static void augment(
      double[][] weights, int[] rowOf, double[] rowPrices, double[] columnPrices) {
    int size = weights.length;
    double[] slack = new double[size];
    Arrays.fill(slack, Double.POSITIVE_INFINITY);
    int[] cameFrom = new int[size];
    boolean[] reached = new boolean[size + 1];
    int current = size;
    while (rowOf[current] >= 0) {
      reached[current] = true;
      int row = rowOf[current];
      int next = -1;
      for (int column = 0; column < size; column++) {
        double cost = -weights[row][column] - rowPrices[row] - columnPrices[column];
        if (!reached[column] && cost < slack[column]) {
          slack[column] = cost;
          cameFrom[column] = current;
        }
        if (!reached[column] && (next < 0 || slack[column] < slack[next])) {
          next = column;
        }
      }
      double change = slack[next];
      for (int column = 0; column <= size; column++) {
        if (reached[column]) {
          rowPrices[rowOf[column]] += change;
          columnPrices[column] -= change;
        } else {
          slack[column] -= change;
        }
      }
      current = next;
    }
    for (; current != size; current = cameFrom[current]) {
      rowOf[current] = rowOf[cameFrom[current]];
    }
  }
}
