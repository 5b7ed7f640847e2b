package org.taxamix.core.internal.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.taxamix.core.internal.kernel.Lanes.SPECIES;
import static org.taxamix.core.internal.kernel.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;

/**
 * Solves one positive definite system in each lane. The caller fills the lower triangle of {@link
 * #cells}; the right-hand side rides along as one more row, which does the forward substitution.
 */
final class LaneCholesky {
  double[] cells = new double[0];
  private int order;

  /** Sets the order of the next system. */
  void resize(int newOrder) {
    order = newOrder;
    if (cells.length < row(order + 1)) {
      cells = new double[row(order + 1)];
    }
  }

  /** Where a row of the packed triangle starts. */
  static int row(int index) {
    return index * (index + 1) / 2 * WIDTH;
  }

  /** Replaces {@code x} by the solution, and the triangle by its factor. */
  void solve(double[] x) {
    System.arraycopy(x, 0, cells, row(order), order * WIDTH);
    for (int j = 0; j < order; j++) {
      for (int i = j; i <= order; i += 4) {
        eliminate(i, j);
      }
      scale(j);
    }
    System.arraycopy(cells, row(order), x, 0, order * WIDTH);
    substituteBack(x);
  }

  /** Subtracts the earlier columns from four cells of column j; past the end, a row repeats. */
  private void eliminate(int i, int j) {
    double[] l = cells;
    int pivot = row(j);
    int row0 = row(i);
    int row1 = row(Math.min(i + 1, order));
    int row2 = row(Math.min(i + 2, order));
    int row3 = row(Math.min(i + 3, order));
    int column = j * WIDTH;
    DoubleVector sum0 = fromArray(SPECIES, l, row0 + column);
    DoubleVector sum1 = fromArray(SPECIES, l, row1 + column);
    DoubleVector sum2 = fromArray(SPECIES, l, row2 + column);
    DoubleVector sum3 = fromArray(SPECIES, l, row3 + column);
    for (int at = 0; at != column; at += WIDTH) {
      DoubleVector factor = broadcast(SPECIES, 0).sub(fromArray(SPECIES, l, pivot + at));
      sum0 = fromArray(SPECIES, l, row0 + at).fma(factor, sum0);
      sum1 = fromArray(SPECIES, l, row1 + at).fma(factor, sum1);
      sum2 = fromArray(SPECIES, l, row2 + at).fma(factor, sum2);
      sum3 = fromArray(SPECIES, l, row3 + at).fma(factor, sum3);
    }
    sum0.intoArray(l, row0 + column);
    sum1.intoArray(l, row1 + column);
    sum2.intoArray(l, row2 + column);
    sum3.intoArray(l, row3 + column);
  }

  /** Divides column j by its pivot, and keeps the pivot's reciprocal on the diagonal. */
  private void scale(int j) {
    double[] l = cells;
    int at = row(j) + j * WIDTH;
    DoubleVector reciprocal = broadcast(SPECIES, 1).div(fromArray(SPECIES, l, at).sqrt());
    reciprocal.intoArray(l, at);
    for (int i = j + 1; i <= order; i++) {
      at += i * WIDTH;
      fromArray(SPECIES, l, at).mul(reciprocal).intoArray(l, at);
    }
  }

  private void substituteBack(double[] x) {
    double[] l = cells;
    for (int i = order - 1; i >= 0; i--) {
      int start = row(i);
      int end = i * WIDTH;
      DoubleVector value = fromArray(SPECIES, x, end).mul(fromArray(SPECIES, l, start + end));
      value.intoArray(x, end);
      DoubleVector negated = broadcast(SPECIES, 0).sub(value);
      for (int at = 0; at != end; at += WIDTH) {
        fromArray(SPECIES, l, start + at).fma(negated, fromArray(SPECIES, x, at)).intoArray(x, at);
      }
    }
  }
}
