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
    // Loads cost more than arithmetic here, so each one serves two columns.
    for (int j = 0; j < order; j += 2) {
      pivots(j);
      for (int i = j + 2; i <= order; i += 3) {
        eliminate(i, j);
      }
    }
    substituteBack(x);
  }

  /**
   * Factors the 2 × 2 block at column j, and keeps the pivots' reciprocals on the diagonal. With an
   * odd order the last block takes in the right-hand side, whose own pivot means nothing.
   */
  private void pivots(int j) {
    double[] l = cells;
    int upper = row(j);
    int lower = row(j + 1);
    int column = j * WIDTH;
    DoubleVector first = fromArray(SPECIES, l, upper + column);
    DoubleVector between = fromArray(SPECIES, l, lower + column);
    DoubleVector second = fromArray(SPECIES, l, lower + column + WIDTH);
    for (int at = 0; at != column; at += WIDTH) {
      DoubleVector above = fromArray(SPECIES, l, upper + at);
      DoubleVector below = fromArray(SPECIES, l, lower + at);
      first = first.sub(above.mul(above));
      between = between.sub(above.mul(below));
      second = second.sub(below.mul(below));
    }
    first = broadcast(SPECIES, 1).div(first.sqrt());
    between = between.mul(first);
    first.intoArray(l, upper + column);
    between.intoArray(l, lower + column);
    broadcast(SPECIES, 1)
        .div(second.sub(between.mul(between)).sqrt())
        .intoArray(l, lower + column + WIDTH);
  }

  /** Finishes columns j and j + 1 in three rows from i; past the end, a row repeats. */
  private void eliminate(int i, int j) {
    double[] l = cells;
    int upper = row(j);
    int lower = row(j + 1);
    int row0 = row(i);
    int row1 = row(Math.min(i + 1, order));
    int row2 = row(Math.min(i + 2, order));
    int column = j * WIDTH;
    DoubleVector left0 = broadcast(SPECIES, 0);
    DoubleVector left1 = left0;
    DoubleVector left2 = left0;
    DoubleVector right0 = left0;
    DoubleVector right1 = left0;
    DoubleVector right2 = left0;
    for (int at = 0; at != column; at += WIDTH) {
      DoubleVector above = fromArray(SPECIES, l, upper + at);
      DoubleVector below = fromArray(SPECIES, l, lower + at);
      DoubleVector value = fromArray(SPECIES, l, row0 + at);
      left0 = value.fma(above, left0);
      right0 = value.fma(below, right0);
      value = fromArray(SPECIES, l, row1 + at);
      left1 = value.fma(above, left1);
      right1 = value.fma(below, right1);
      value = fromArray(SPECIES, l, row2 + at);
      left2 = value.fma(above, left2);
      right2 = value.fma(below, right2);
    }
    DoubleVector first = fromArray(SPECIES, l, upper + column);
    DoubleVector between = fromArray(SPECIES, l, lower + column);
    DoubleVector second = fromArray(SPECIES, l, lower + column + WIDTH);
    left0 = fromArray(SPECIES, l, row0 + column).sub(left0).mul(first);
    left1 = fromArray(SPECIES, l, row1 + column).sub(left1).mul(first);
    left2 = fromArray(SPECIES, l, row2 + column).sub(left2).mul(first);
    int next = column + WIDTH;
    right0 = fromArray(SPECIES, l, row0 + next).sub(left0.fma(between, right0)).mul(second);
    right1 = fromArray(SPECIES, l, row1 + next).sub(left1.fma(between, right1)).mul(second);
    right2 = fromArray(SPECIES, l, row2 + next).sub(left2.fma(between, right2)).mul(second);
    left0.intoArray(l, row0 + column);
    left1.intoArray(l, row1 + column);
    left2.intoArray(l, row2 + column);
    right0.intoArray(l, row0 + next);
    right1.intoArray(l, row1 + next);
    right2.intoArray(l, row2 + next);
  }

  private void substituteBack(double[] x) {
    double[] l = cells;
    for (int j = order - 1; j >= 0; j--) {
      int at = row(order) + j * WIDTH;
      DoubleVector sum = fromArray(SPECIES, l, at);
      for (int i = order - 1; i != j; i--) {
        at -= (i + 1) * WIDTH;
        sum = sum.sub(fromArray(SPECIES, l, at).mul(fromArray(SPECIES, x, i * WIDTH)));
      }
      sum.mul(fromArray(SPECIES, l, row(j) + j * WIDTH)).intoArray(x, j * WIDTH);
    }
  }
}
