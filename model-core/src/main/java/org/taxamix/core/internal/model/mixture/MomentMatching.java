package org.taxamix.core.internal.model.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;

/** The covariance of several Gaussians taken together: Σ wᵍ (Σᵍ + dᵍ dᵍᵀ), with dᵍ = μᵍ − μ. */
public final class MomentMatching {
  private MomentMatching() {}

  /** Exact in the dense and factor forms. The diagonal form matches the variances alone. */
  public static Covariance covariance(List<Component> components, double[] mean) {
    double total = components.stream().mapToDouble(Component::weight).sum();
    List<Component> shares =
        components.stream().map(part -> part.withWeight(part.weight() / total)).toList();
    int size = mean.length;
    if (!shares.stream().allMatch(part -> part.covariance() instanceof Covariance.Factor)) {
      return new Covariance.Dense(
          IntStream.range(0, size * size)
              .mapToDouble(cell -> entry(shares, mean, cell / size, cell % size))
              .toArray(),
          size);
    }
    if (shares.stream().allMatch(part -> ((Covariance.Factor) part.covariance()).factors() == 0)) {
      return Covariance.Factor.diagonal(
          IntStream.range(0, size).mapToDouble(k -> entry(shares, mean, k, k)).toArray());
    }
    return factors(shares, mean);
  }

  private static double entry(List<Component> shares, double[] mean, int row, int column) {
    double sum = 0;
    for (Component part : shares) {
      double between = (part.mean()[row] - mean[row]) * (part.mean()[column] - mean[column]);
      sum += part.weight() * (part.covariance().get(row, column) + between);
    }
    return sum;
  }

  /** Every component's factors and its offset become factors of the whole. */
  private static Covariance factors(List<Component> shares, double[] mean) {
    int size = mean.length;
    List<double[]> factors = new ArrayList<>();
    double[] variances = new double[size];
    for (Component part : shares) {
      Covariance.Factor own = (Covariance.Factor) part.covariance();
      double root = Math.sqrt(part.weight());
      Arrays.setAll(variances, k -> variances[k] + part.weight() * own.variances()[k]);
      for (int r = 0; r <= own.factors(); r++) {
        double[] factor = new double[size];
        for (int k = 0; k < size; k++) {
          boolean offset = r == own.factors();
          factor[k] =
              root * (offset ? part.mean()[k] - mean[k] : own.loadings()[k * own.factors() + r]);
        }
        factors.add(factor);
      }
    }
    // With Λᵀ = Q R, Rᵀ gives the same Λ Λᵀ and never has more factors than taxa.
    QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr();
    DMatrixRMaj rows = new DMatrixRMaj(factors.toArray(double[][]::new));
    DMatrixRMaj kept =
        rows.numRows > size && qr.decompose(rows.copy()) ? qr.getR(null, true) : rows;
    return new Covariance.Factor(
        CommonOps_DDRM.transpose(kept, null).data, kept.numRows, variances);
  }
}
