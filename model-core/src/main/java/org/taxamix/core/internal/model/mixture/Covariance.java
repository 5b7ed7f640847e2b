package org.taxamix.core.internal.model.mixture;

import java.util.Arrays;
import org.taxamix.core.model.NumericalFailure;

/** The covariance Σ of a cluster's K log-ratios. Arrays are row-major and never changed. */
public sealed interface Covariance {
  int size();

  double get(int row, int column);

  /**
   * Inverts Σ.
   *
   * @throws NumericalFailure if it is not positive definite
   */
  Precision invert();

  /** Coordinates in which every point is a valid covariance, so that EM can extrapolate. */
  double[] coordinates();

  /** The covariance of the same form at other {@link #coordinates}. */
  Covariance at(double[] coordinates);

  /** The covariance once a taxon and the reference have changed places. */
  Covariance withReference(int taxon);

  /** Σ with these variances added to its diagonal. */
  Covariance plus(double[] noise);

  /** Σ written out in full. */
  default double[] matrix() {
    double[] matrix = new double[size() * size()];
    Arrays.setAll(matrix, cell -> get(cell / size(), cell % size()));
    return matrix;
  }

  /** Any Σ: the full and shared families. */
  record Dense(double[] matrix, int size) implements Covariance {
    @Override
    public double get(int row, int column) {
      return matrix[row * size + column];
    }

    @Override
    public Precision invert() {
      Cholesky factor = Cholesky.of(matrix, size);
      double[] inverse = factor.inverse();
      double[] diagonal = new double[size];
      for (int k = 0; k < size; k++) {
        diagonal[k] = inverse[k * size + k];
      }
      return new Precision.Dense(inverse, diagonal, -factor.logDeterminant());
    }

    @Override
    public Covariance plus(double[] noise) {
      double[] sum = matrix.clone();
      for (int k = 0; k < size; k++) {
        sum[k * size + k] += noise[k];
      }
      return new Dense(sum, size);
    }

    @Override
    public Covariance withReference(int taxon) {
      double[] moved = new double[matrix.length];
      for (int i = 0; i < size; i++) {
        for (int j = 0; j <= i; j++) {
          double own = i == taxon || j == taxon ? 0 : get(i, j);
          moved[i * size + j] =
              own
                  - (i == taxon ? 0 : get(i, taxon))
                  - (j == taxon ? 0 : get(j, taxon))
                  + get(taxon, taxon);
          moved[j * size + i] = moved[i * size + j];
        }
      }
      return new Dense(moved, size);
    }

    @Override
    public double[] coordinates() {
      double[] lower = Cholesky.of(matrix, size).lower();
      for (int k = 0; k < size; k++) {
        lower[k * size + k] = Math.log(lower[k * size + k]);
      }
      return lower;
    }

    @Override
    public Covariance at(double[] coordinates) {
      double[] lower = coordinates.clone();
      for (int k = 0; k < size; k++) {
        lower[k * size + k] = Math.exp(lower[k * size + k]);
      }
      return new Dense(new Cholesky(lower, size).product(), size);
    }
  }

  /**
   * Σ = Λ Λᵀ + Ψ: the factor family, and with no factors the diagonal one.
   *
   * @param loadings Λ, K × q
   * @param variances the diagonal of Ψ
   */
  record Factor(double[] loadings, int factors, double[] variances) implements Covariance {
    public static Factor diagonal(double[] variances) {
      return new Factor(new double[0], 0, variances);
    }

    @Override
    public int size() {
      return variances.length;
    }

    @Override
    public double get(int row, int column) {
      double sum = row == column ? variances[row] : 0;
      for (int r = 0; r < factors; r++) {
        sum += loadings[row * factors + r] * loadings[column * factors + r];
      }
      return sum;
    }

    @Override
    public Covariance plus(double[] noise) {
      double[] sum = new double[size()];
      Arrays.setAll(sum, k -> variances[k] + noise[k]);
      return new Factor(loadings, factors, sum);
    }

    /** The new reference's own variance enters every ratio, and so becomes one more factor. */
    @Override
    public Covariance withReference(int taxon) {
      double[] moved = new double[size() * (factors + 1)];
      for (int k = 0; k < size(); k++) {
        for (int r = 0; r < factors; r++) {
          moved[k * (factors + 1) + r] =
              (k == taxon ? 0 : loadings[k * factors + r]) - loadings[taxon * factors + r];
        }
        moved[k * (factors + 1) + factors] = Math.sqrt(variances[taxon]);
      }
      double[] rest = variances.clone();
      // Exactly, this is zero, which Ψ⁻¹ cannot hold.
      rest[taxon] *= 1e-4;
      return new Factor(moved, factors + 1, rest);
    }

    /** Factors I + Λᵀ Ψ⁻¹ Λ, the precision of the factors given the log-ratios. */
    public Cholesky core() {
      double[] core = new double[factors * factors];
      for (int r = 0; r < factors; r++) {
        core[r * factors + r] = 1;
      }
      double[] scaled = new double[loadings.length];
      Arrays.setAll(scaled, cell -> loadings[cell] / variances[cell / factors]);
      Matrices.addTransposeTimes(scaled, loadings, size(), core);
      return Cholesky.of(core, factors);
    }

    @Override
    public Precision invert() {
      Cholesky core = core();
      double[] base = new double[size()];
      double[] columns = new double[loadings.length];
      double[] row = new double[factors];
      double logDeterminant = -core.logDeterminant();
      for (int k = 0; k < size(); k++) {
        base[k] = 1 / variances[k];
        logDeterminant -= Math.log(variances[k]);
        for (int r = 0; r < factors; r++) {
          row[r] = loadings[k * factors + r] * base[k];
        }
        core.forward(row);
        System.arraycopy(row, 0, columns, k * factors, factors);
      }
      if (!Double.isFinite(logDeterminant)) {
        throw new NumericalFailure("a variance is not positive");
      }
      return Precision.LowRank.of(base, factors, columns, logDeterminant);
    }

    @Override
    public double[] coordinates() {
      double[] coordinates = Arrays.copyOf(loadings, loadings.length + size());
      for (int k = 0; k < size(); k++) {
        coordinates[loadings.length + k] = Math.log(variances[k]);
      }
      return coordinates;
    }

    @Override
    public Covariance at(double[] coordinates) {
      double[] moved = new double[size()];
      for (int k = 0; k < size(); k++) {
        moved[k] = Math.exp(coordinates[loadings.length + k]);
      }
      return new Factor(Arrays.copyOf(coordinates, loadings.length), factors, moved);
    }
  }
}
