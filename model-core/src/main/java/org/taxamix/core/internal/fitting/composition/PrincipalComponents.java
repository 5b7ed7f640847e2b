package org.taxamix.core.internal.fitting.composition;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.interfaces.decomposition.QRDecomposition;
import org.taxamix.core.internal.model.mixture.Matrices;
import org.taxamix.core.internal.stats.Draws;

/**
 * The leading principal components of {@link SampleRows}, by subspace iteration on the sparse rows.
 * Time follows the non-zero cells, and no taxa × taxa matrix is formed.
 */
public final class PrincipalComponents {
  /** Carrying a few axes more than are wanted speeds the convergence of the last ones. */
  private static final int SPARE_AXES = 6;

  private static final int ITERATIONS = 8;

  private final SampleRows rows;
  private final int[] samples;
  private final int axes;
  private final double[] mean;

  /** By taxon, then axis. */
  private double[] basis;

  private PrincipalComponents(SampleRows rows, int[] samples, int axes, long seed) {
    this.rows = rows;
    this.samples = samples;
    this.axes = axes;
    mean = new double[rows.width()];
    for (int sample : samples) {
      int[] columns = rows.columns()[sample];
      for (int cell = 0; cell < columns.length; cell++) {
        mean[columns[cell]] += rows.values()[sample][cell] / (double) samples.length;
      }
    }
    Draws draws = new Draws(seed, 0);
    basis = IntStream.range(0, mean.length * axes).mapToDouble(cell -> draws.normal()).toArray();
  }

  /**
   * The scores of all samples on the leading components of some, by component and then sample.
   *
   * @param fitted the samples whose covariance is decomposed
   */
  public static float[][] scores(SampleRows rows, int[] fitted, int wanted, long seed) {
    int axes = Math.min(rows.width(), wanted + SPARE_AXES);
    PrincipalComponents components = new PrincipalComponents(rows, fitted, axes, seed);
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      components.multiplyByScatter();
      components.orthonormalise();
    }
    return components.project(components.rotation(Math.min(wanted, axes)));
  }

  private void multiplyByScatter() {
    double[] offset = offset();
    double[] product = new double[basis.length];
    for (int sample : samples) {
      // Scores sum to zero, so this side of the product needs no centring.
      double[] score = score(sample, offset);
      int[] columns = rows.columns()[sample];
      float[] values = rows.values()[sample];
      for (int cell = 0; cell < columns.length; cell++) {
        for (int axis = 0; axis < axes; axis++) {
          product[columns[cell] * axes + axis] += values[cell] * score[axis];
        }
      }
    }
    basis = product;
  }

  private void orthonormalise() {
    QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr(mean.length, axes);
    // It reports axes that the data do not fill, and still gives an orthonormal basis.
    qr.decompose(Matrices.of(basis, mean.length));
    basis = qr.getQ(null, true).data;
  }

  /** The directions within the basis that have the most variance, as rows in falling order. */
  private DMatrixRMaj rotation(int wanted) {
    double[] offset = offset();
    DMatrixRMaj scores = new DMatrixRMaj(samples.length, axes);
    for (int row = 0; row < samples.length; row++) {
      System.arraycopy(score(samples[row], offset), 0, scores.data, row * axes, axes);
    }
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(axes, true, true);
    if (!eigen.decompose(CommonOps_DDRM.multInner(scores, null))) {
      throw new IllegalStateException("The scatter of the samples has no eigenvectors");
    }
    return new DMatrixRMaj(
        IntStream.range(0, axes)
            .boxed()
            .sorted(Comparator.comparingDouble(axis -> -eigen.getEigenvalue(axis).real))
            .limit(wanted)
            .map(axis -> eigen.getEigenVector(axis).data)
            .toArray(double[][]::new));
  }

  private float[][] project(DMatrixRMaj rotation) {
    double[] offset = offset();
    float[][] scores = new float[rotation.numRows][rows.size()];
    DMatrixRMaj rotated = new DMatrixRMaj(rotation.numRows, 1);
    for (int sample = 0; sample < rows.size(); sample++) {
      CommonOps_DDRM.mult(rotation, Matrices.of(score(sample, offset), axes), rotated);
      for (int component = 0; component < scores.length; component++) {
        scores[component][sample] = (float) rotated.data[component];
      }
    }
    return scores;
  }

  /** What centring adds to each score. */
  private double[] offset() {
    double[] offset = new double[axes];
    for (int cell = 0; cell < basis.length; cell++) {
      offset[cell % axes] -= mean[cell / axes] * basis[cell];
    }
    return offset;
  }

  private double[] score(int sample, double[] offset) {
    double[] score = offset.clone();
    int[] columns = rows.columns()[sample];
    float[] values = rows.values()[sample];
    for (int cell = 0; cell < columns.length; cell++) {
      for (int axis = 0; axis < axes; axis++) {
        score[axis] += values[cell] * basis[columns[cell] * axes + axis];
      }
    }
    return score;
  }
}
