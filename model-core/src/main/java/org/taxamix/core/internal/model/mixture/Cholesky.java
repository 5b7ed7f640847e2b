package org.taxamix.core.internal.model.mixture;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.taxamix.core.model.NumericalFailure;

/**
 * The factor L of a positive definite matrix L Lᵀ.
 *
 * @param lower L, row-major
 */
public record Cholesky(double[] lower, int size) {
  /**
   * Factors a row-major matrix, which is left unchanged.
   *
   * @throws NumericalFailure if it is not positive definite
   */
  public static Cholesky of(double[] matrix, int size) {
    double[] lower = matrix.clone();
    new Workspace(size).factor(lower);
    return new Cholesky(lower, size);
  }

  /** Solves many systems of one size without allocating. Not thread-safe. */
  public static final class Workspace {
    private final CholeskyDecompositionInner_DDRM decomposition =
        new CholeskyDecompositionInner_DDRM(true);
    private final DMatrixRMaj view = new DMatrixRMaj(0, 0);

    public Workspace(int size) {
      view.numRows = size;
      view.numCols = size;
    }

    /** Replaces b by the solution, and the matrix by its factor. */
    public void solve(double[] matrix, double[] b) {
      factor(matrix);
      TriangularSolver_DDRM.solveL(matrix, b, b.length);
      TriangularSolver_DDRM.solveTranL(matrix, b, b.length);
    }

    private void factor(double[] matrix) {
      view.data = matrix;
      // EJML lets NaN through its pivot check, but any NaN reaches the last pivot.
      if (!decomposition.decompose(view)
          || (matrix.length > 0 && !Double.isFinite(matrix[matrix.length - 1]))) {
        throw new NumericalFailure("a covariance is not positive definite");
      }
    }
  }

  public double logDeterminant() {
    double sum = 0;
    for (int k = 0; k < size; k++) {
      sum += Math.log(lower[k * size + k]);
    }
    return 2 * sum;
  }

  /** Replaces b by L⁻¹ b. */
  public void forward(double[] b) {
    TriangularSolver_DDRM.solveL(lower, b, size);
  }

  /** Replaces b by L⁻ᵀ b. */
  public void backward(double[] b) {
    TriangularSolver_DDRM.solveTranL(lower, b, size);
  }

  /** Replaces b by (L Lᵀ)⁻¹ b. */
  public void solve(double[] b) {
    forward(b);
    backward(b);
  }

  /** (L Lᵀ)⁻¹, row-major. */
  public double[] inverse() {
    double[] root = lower.clone();
    TriangularSolver_DDRM.invertLower(root, size);
    return size == 0 ? root : CommonOps_DDRM.multInner(Matrices.of(root, size), null).data;
  }

  /** L Lᵀ, row-major. */
  public double[] product() {
    return CommonOps_DDRM.multOuter(Matrices.of(lower, size), null).data;
  }
}
