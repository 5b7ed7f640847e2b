package org.taxamix.core.internal.model.mixture;

/** The inverse P of a covariance, in the form that makes a Newton step cheapest. */
public sealed interface Precision {
  double[] diagonal();

  double logDeterminant();

  /** Writes P x to {@code out}. */
  void times(double[] x, double[] out);

  /** xᵀ P x. */
  default double quadratic(double[] x) {
    double[] image = new double[x.length];
    times(x, image);
    double sum = 0;
    for (int k = 0; k < x.length; k++) {
      sum += x[k] * image[k];
    }
    return sum;
  }

  /** Any P, row-major. A step costs O(K³). */
  record Dense(double[] matrix, double[] diagonal, double logDeterminant) implements Precision {
    @Override
    public void times(double[] x, double[] out) {
      int size = diagonal.length;
      for (int i = 0; i < size; i++) {
        double sum = 0;
        for (int j = 0; j < size; j++) {
          sum += matrix[i * size + j] * x[j];
        }
        out[i] = sum;
      }
    }
  }

  /**
   * P = diag(base) − Uᵀ U. A step costs O(K q²).
   *
   * @param rows U, q × K
   * @param columns Uᵀ, K × q
   * @param pairs the elementwise product of rows r and s of U for each s ≤ r, in that order
   */
  record LowRank(
      double[] base,
      int rank,
      double[] rows,
      double[] columns,
      double[] pairs,
      double[] diagonal,
      double logDeterminant)
      implements Precision {
    static LowRank of(double[] base, int rank, double[] columns, double logDeterminant) {
      int size = base.length;
      double[] rows = new double[rank * size];
      double[] pairs = new double[rank * (rank + 1) / 2 * size];
      double[] diagonal = base.clone();
      for (int k = 0; k < size; k++) {
        for (int r = 0, pair = 0; r < rank; r++) {
          double u = columns[k * rank + r];
          rows[r * size + k] = u;
          diagonal[k] -= u * u;
          for (int s = 0; s <= r; s++, pair++) {
            pairs[pair * size + k] = u * columns[k * rank + s];
          }
        }
      }
      return new LowRank(base, rank, rows, columns, pairs, diagonal, logDeterminant);
    }

    @Override
    public void times(double[] x, double[] out) {
      int size = base.length;
      for (int k = 0; k < size; k++) {
        out[k] = base[k] * x[k];
      }
      for (int r = 0; r < rank; r++) {
        double projection = 0;
        for (int k = 0; k < size; k++) {
          projection += rows[r * size + k] * x[k];
        }
        for (int k = 0; k < size; k++) {
          out[k] -= rows[r * size + k] * projection;
        }
      }
    }
  }
}
