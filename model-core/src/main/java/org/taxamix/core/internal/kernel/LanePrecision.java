package org.taxamix.core.internal.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.taxamix.core.internal.kernel.Lanes.SPECIES;
import static org.taxamix.core.internal.kernel.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;
import org.taxamix.core.internal.model.mixture.Precision;

/** The two things that a Newton step needs from P, for one sample in each lane. */
final class LanePrecision {
  private final int size;
  private final LaneCholesky cholesky = new LaneCholesky();
  private final double[] inverse;
  private final double[] scaled;
  private final double[] wide;
  private final double[] narrow;
  private final double[] corner = Lanes.rows(2);

  LanePrecision(int size) {
    this.size = size;
    inverse = Lanes.rows(size);
    scaled = Lanes.rows(size);
    wide = Lanes.rows(size);
    narrow = Lanes.rows(size + 1);
  }

  /** Writes P x to {@code out}. */
  void times(Precision precision, double[] x, double[] out) {
    if (precision instanceof Precision.LowRank lowRank) {
      Lanes.multiply(lowRank.rows(), lowRank.rank(), size, x, narrow);
      Lanes.multiply(lowRank.columns(), size, lowRank.rank(), narrow, out);
      subtractFromBase(lowRank.base(), x, out);
    } else {
      Lanes.multiply(((Precision.Dense) precision).matrix(), size, size, x, out);
    }
  }

  private void subtractFromBase(double[] base, double[] x, double[] out) {
    for (int k = 0; k < size; k++) {
      fromArray(SPECIES, x, k * WIDTH)
          .mul(broadcast(SPECIES, base[k]))
          .sub(fromArray(SPECIES, out, k * WIDTH))
          .intoArray(out, k * WIDTH);
    }
  }

  /**
   * Replaces x by (P + D)⁻¹ x, where D = diag t − t tᵀ / Σt over all K + 1 rows of t.
   *
   * @param reciprocal one row, 1 / Σt
   */
  void solve(Precision precision, double[] t, double[] reciprocal, double[] x) {
    if (precision instanceof Precision.LowRank lowRank) {
      solveByWoodbury(lowRank, t, x);
    } else {
      cholesky.resize(size);
      fill(((Precision.Dense) precision).matrix(), t, reciprocal);
      cholesky.solve(x);
    }
  }

  private void fill(double[] matrix, double[] t, double[] reciprocal) {
    double[] cells = cholesky.cells;
    for (int i = 0; i < size; i++) {
      int row = LaneCholesky.row(i);
      DoubleVector own = fromArray(SPECIES, t, i * WIDTH);
      DoubleVector share = broadcast(SPECIES, 0).sub(own.mul(fromArray(SPECIES, reciprocal, 0)));
      for (int j = 0; j <= i; j++) {
        fromArray(SPECIES, t, j * WIDTH)
            .fma(share, broadcast(SPECIES, matrix[i * size + j]))
            .intoArray(cells, row + j * WIDTH);
      }
      fromArray(SPECIES, cells, row + i * WIDTH).add(own).intoArray(cells, row + i * WIDTH);
    }
  }

  private void solveByWoodbury(Precision.LowRank lowRank, double[] t, double[] x) {
    int rank = lowRank.rank();
    int lastRow = LaneCholesky.row(rank);
    cholesky.resize(rank + 1);
    divideByDiagonal(lowRank.base(), t, x);
    Lanes.multiply(lowRank.pairs(), rank * (rank + 1) / 2, size, inverse, cholesky.cells);
    Lanes.multiply(lowRank.rows(), rank, size, scaled, narrow);
    System.arraycopy(narrow, 0, cholesky.cells, lastRow, rank * WIDTH);
    subtractFromIdentity(rank);
    System.arraycopy(corner, 0, cholesky.cells, lastRow + rank * WIDTH, WIDTH);
    Lanes.multiply(lowRank.rows(), rank, size, x, narrow);
    System.arraycopy(corner, WIDTH, narrow, rank * WIDTH, WIDTH);
    cholesky.solve(narrow);
    Lanes.multiply(lowRank.columns(), size, rank, narrow, wide);
    addCorrection(rank, x);
  }

  /** Divides x and t by base + t, and sums the two entries that belong to the direction t. */
  private void divideByDiagonal(double[] base, double[] t, double[] x) {
    DoubleVector pivot =
        fromArray(SPECIES, t, size * WIDTH).add(broadcast(SPECIES, LineSearch.TINY));
    DoubleVector projection = broadcast(SPECIES, 0);
    for (int k = 0; k < size; k++) {
      int at = k * WIDTH;
      DoubleVector reciprocal =
          broadcast(SPECIES, 1).div(fromArray(SPECIES, t, at).add(broadcast(SPECIES, base[k])));
      DoubleVector share = fromArray(SPECIES, t, at).mul(reciprocal);
      pivot = share.fma(broadcast(SPECIES, base[k]), pivot);
      projection = share.fma(fromArray(SPECIES, x, at), projection);
      reciprocal.intoArray(inverse, at);
      share.intoArray(scaled, at);
      fromArray(SPECIES, x, at).mul(reciprocal).intoArray(x, at);
    }
    pivot.intoArray(corner, 0);
    projection.intoArray(corner, WIDTH);
  }

  private void subtractFromIdentity(int rank) {
    double[] cells = cholesky.cells;
    for (int r = 0, at = 0; r <= rank; r++) {
      for (int s = 0; s <= r; s++, at += WIDTH) {
        broadcast(SPECIES, r == s ? 1 : 0).sub(fromArray(SPECIES, cells, at)).intoArray(cells, at);
      }
    }
  }

  private void addCorrection(int rank, double[] x) {
    DoubleVector along = fromArray(SPECIES, narrow, rank * WIDTH);
    for (int at = 0; at != size * WIDTH; at += WIDTH) {
      fromArray(SPECIES, wide, at)
          .fma(
              fromArray(SPECIES, inverse, at),
              fromArray(SPECIES, scaled, at).fma(along, fromArray(SPECIES, x, at)))
          .intoArray(x, at);
    }
  }
}
