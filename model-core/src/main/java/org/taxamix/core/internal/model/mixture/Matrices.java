package org.taxamix.core.internal.model.mixture;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Products of row-major arrays, by EJML. */
public final class Matrices {
  private Matrices() {}

  /** A view, not a copy. */
  public static DMatrixRMaj of(double[] cells, int rows) {
    return DMatrixRMaj.wrap(rows, rows == 0 ? 0 : cells.length / rows, cells);
  }

  /** A B, for a square A of this size. */
  public static double[] times(double[] a, double[] b, int size) {
    return CommonOps_DDRM.mult(of(a, size), of(b, size), null).data;
  }

  /** Adds Aᵀ B to the sums, for an A and a B of one shape with this many rows. */
  public static void addTransposeTimes(double[] a, double[] b, int rows, double[] sums) {
    if (a.length > 0) {
      CommonOps_DDRM.multAddTransA(of(a, rows), of(b, rows), of(sums, a.length / rows));
    }
  }
}
