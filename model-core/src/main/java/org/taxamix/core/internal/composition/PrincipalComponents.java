package org.taxamix.core.internal.composition;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.taxamix.core.internal.stats.Draws;

/**
 * The leading principal components of {@link SampleRows}, by subspace iteration on the sparse rows.
 * Time follows the non-zero cells, and no taxa × taxa matrix is formed.
 */
final class PrincipalComponents {
  /** Carrying a few axes more than are wanted speeds the convergence of the last ones. */
  private static final int SPARE_AXES = 6;

  private static final int ITERATIONS = 8;

  /** An axis that shrinks by this much when the earlier ones are taken out is only rounding. */
  private static final double DEPENDENT = 1e-9;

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
  static float[][] scores(SampleRows rows, int[] fitted, int wanted, long seed) {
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

  /** Gram-Schmidt. An axis that the data do not fill becomes zero. */
  private void orthonormalise() {
    for (int axis = 0; axis < axes; axis++) {
      double before = Math.sqrt(dot(axis, axis));
      for (int earlier = 0; earlier < axis; earlier++) {
        double overlap = dot(axis, earlier);
        for (int row = 0; row < basis.length; row += axes) {
          basis[row + axis] -= overlap * basis[row + earlier];
        }
      }
      double length = Math.sqrt(dot(axis, axis));
      double scale = length > DEPENDENT * Math.max(1, before) ? 1 / length : 0;
      for (int row = 0; row < basis.length; row += axes) {
        basis[row + axis] *= scale;
      }
    }
  }

  private double dot(int first, int second) {
    double sum = 0;
    for (int row = 0; row < basis.length; row += axes) {
      sum += basis[row + first] * basis[row + second];
    }
    return sum;
  }

  /** The directions within the basis that have the most variance, in falling order. */
  private double[][] rotation(int wanted) {
    double[] offset = offset();
    DMatrixRMaj scatter = new DMatrixRMaj(axes, axes);
    for (int sample : samples) {
      double[] score = score(sample, offset);
      for (int cell = 0; cell < axes * axes; cell++) {
        scatter.data[cell] += score[cell / axes] * score[cell % axes];
      }
    }
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(axes, true, true);
    if (!eigen.decompose(scatter)) {
      throw new IllegalStateException("The scatter of the samples has no eigenvectors");
    }
    return IntStream.range(0, axes)
        .boxed()
        .sorted(Comparator.comparingDouble(axis -> -eigen.getEigenvalue(axis).real))
        .limit(wanted)
        .map(axis -> eigen.getEigenVector(axis).data)
        .toArray(double[][]::new);
  }

  private float[][] project(double[][] rotation) {
    double[] offset = offset();
    float[][] scores = new float[rotation.length][rows.size()];
    for (int sample = 0; sample < rows.size(); sample++) {
      double[] score = score(sample, offset);
      for (int component = 0; component < rotation.length; component++) {
        double sum = 0;
        for (int axis = 0; axis < axes; axis++) {
          sum += rotation[component][axis] * score[axis];
        }
        scores[component][sample] = (float) sum;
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
