package org.taxamix.core.internal.fitting.em;

import static java.util.Objects.requireNonNull;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.model.mixture.Cholesky;
import org.taxamix.core.internal.model.mixture.Covariance;
import org.taxamix.core.internal.model.mixture.Matrices;

/** Fits Λ Λᵀ + Ψ to a scatter S by parameter-expanded EM. No step lowers the likelihood. */
final class FactorAnalysis {
  private static final int STEPS = 2;
  private static final int COLD_STEPS = 12;

  private FactorAnalysis() {}

  /** Improves on the last estimate, or starts afresh when there is none. */
  static Covariance.Factor fit(Scatter scatter, int factors, @Nullable Covariance last) {
    double[] diagonal = scatter.diagonal();
    boolean warm = last instanceof Covariance.Factor factor && factor.factors() == factors;
    Covariance.Factor estimate =
        warm ? (Covariance.Factor) requireNonNull(last) : start(diagonal, factors);
    for (int step = 0; step < (warm ? STEPS : COLD_STEPS); step++) {
      estimate = step(scatter, diagonal, estimate);
    }
    return estimate;
  }

  /** The first steps act as subspace iteration, which any generic loadings will seed. */
  private static Covariance.Factor start(double[] diagonal, int factors) {
    SplittableRandom random = new SplittableRandom(factors);
    double[] loadings = new double[diagonal.length * factors];
    double[] variances = new double[diagonal.length];
    for (int k = 0; k < diagonal.length; k++) {
      variances[k] = diagonal[k] / 2;
      for (int r = 0; r < factors; r++) {
        loadings[k * factors + r] = (random.nextDouble() - 0.5) * Math.sqrt(diagonal[k]);
      }
    }
    return new Covariance.Factor(loadings, factors, variances);
  }

  private static Covariance.Factor step(
      Scatter scatter, double[] diagonal, Covariance.Factor from) {
    int size = diagonal.length;
    int q = from.factors();
    Cholesky core = from.core();
    // B = Σ⁻¹ Λ regresses the factors on the log-ratios.
    double[] regression = new double[size * q];
    double[] row = new double[q];
    for (int k = 0; k < size; k++) {
      for (int r = 0; r < q; r++) {
        row[r] = from.loadings()[k * q + r] / from.variances()[k];
      }
      core.solve(row);
      System.arraycopy(row, 0, regression, k * q, q);
    }
    double[] loadings = scatter.times(regression, q);
    double[] factorMoments = core.inverse();
    Matrices.addTransposeTimes(regression, loadings, size, factorMoments);
    // Whitening the factors is the expansion: it cures plain EM's crawl in the scale of Λ.
    Cholesky whitening = Cholesky.of(factorMoments, q);
    double[] variances = diagonal.clone();
    for (int k = 0; k < size; k++) {
      System.arraycopy(loadings, k * q, row, 0, q);
      whitening.forward(row);
      System.arraycopy(row, 0, loadings, k * q, q);
      for (double loading : row) {
        variances[k] -= loading * loading;
      }
    }
    return new Covariance.Factor(loadings, q, variances);
  }
}
