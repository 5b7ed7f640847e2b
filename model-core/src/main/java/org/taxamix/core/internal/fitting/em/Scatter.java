package org.taxamix.core.internal.fitting.em;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.kernel.Kernel;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.model.mixture.Matrices;

/**
 * One cluster's expected mean and covariance S, prior included. S is held as WᵀW plus a diagonal,
 * so that the factor family never forms a K × K matrix.
 */
final class Scatter {
  /** Samples with less responsibility than this cannot move the estimates. */
  private static final double NEGLIGIBLE = 1e-9;

  /** W is cut into blocks of this many samples, which fit in cache. */
  private static final int BLOCK = 256;

  /** Up to this K, forming S once is cheaper than repeated products with W. */
  private static final int SMALL = 32;

  private final Kernel kernel;
  private final int size;
  private final double[] mean;
  private final double[] extra;
  private final List<double[][]> blocks = new ArrayList<>();
  private final double weight;
  private final double total;
  private double @Nullable [] matrix;

  Scatter(double[] responsibilities, Posterior posterior, Prior prior, Kernel kernel) {
    this.kernel = kernel;
    size = posterior.dimension();
    mean = new double[size];
    extra = new double[size];
    int[] members = new int[responsibilities.length];
    int count = 0;
    double sum = prior.centreWeight();
    for (int i = 0; i < responsibilities.length; i++) {
      if (responsibilities[i] > NEGLIGIBLE) {
        members[count++] = i;
        sum += responsibilities[i];
        addMoments(responsibilities[i], posterior, i);
      }
    }
    weight = sum;
    total = sum + prior.strength();
    double[][] pseudoSample = new double[size][1];
    for (int k = 0; k < size; k++) {
      mean[k] = (mean[k] + prior.centreWeight() * prior.centre()[k]) / weight;
      extra[k] = (extra[k] + prior.strength() * prior.scatter()[k]) / total;
      pseudoSample[k][0] = Math.sqrt(prior.centreWeight() / total) * (prior.centre()[k] - mean[k]);
    }
    blocks.add(pseudoSample);
    for (int first = 0; first < count; first += BLOCK) {
      double[][] block = new double[size][Math.min(BLOCK, count - first)];
      for (int row = 0; row < block[0].length; row++) {
        int sample = members[first + row];
        addDeviation(
            Math.sqrt(responsibilities[sample] / total), posterior.means(), sample, block, row);
      }
      blocks.add(block);
    }
  }

  private void addMoments(double responsibility, Posterior posterior, int sample) {
    for (int k = 0; k < size; k++) {
      mean[k] += responsibility * posterior.means()[sample * size + k];
      extra[k] += responsibility * posterior.variances()[sample * size + k];
    }
  }

  private void addDeviation(double scale, double[] means, int sample, double[][] block, int row) {
    for (int k = 0; k < size; k++) {
      block[k][row] = scale * (means[sample * size + k] - mean[k]);
    }
  }

  /** The cluster's share of the samples, as a count. */
  double weight() {
    return weight;
  }

  /** The number of samples, real and prior, behind S. */
  double total() {
    return total;
  }

  double[] mean() {
    return mean;
  }

  double[] diagonal() {
    double[] diagonal = extra.clone();
    for (double[][] block : blocks) {
      for (int k = 0; k < size; k++) {
        diagonal[k] += kernel.dot(block[k], block[k]);
      }
    }
    return diagonal;
  }

  /** S, row-major. */
  double[] matrix() {
    if (matrix == null) {
      double[] sums = new double[size * size];
      for (double[][] block : blocks) {
        addProducts(block, sums);
      }
      for (int k = 0; k < size; k++) {
        sums[k * size + k] += extra[k];
      }
      matrix = sums;
    }
    return matrix;
  }

  private void addProducts(double[][] block, double[] sums) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        sums[i * size + j] += kernel.dot(block[i], block[j]);
        sums[j * size + i] = sums[i * size + j];
      }
    }
  }

  /** S B, for a row-major B of K rows. */
  double[] times(double[] b, int columns) {
    if (size <= SMALL) {
      return Matrices.times(matrix(), b, size);
    }
    double[] product = new double[size * columns];
    for (int cell = 0; cell < product.length; cell++) {
      product[cell] = extra[cell / columns] * b[cell];
    }
    for (double[][] block : blocks) {
      for (int r = 0; r < columns; r++) {
        double[] projection = new double[block[0].length];
        for (int k = 0; k < size; k++) {
          addScaled(block[k], b[k * columns + r], projection);
        }
        for (int k = 0; k < size; k++) {
          product[k * columns + r] += kernel.dot(block[k], projection);
        }
      }
    }
    return product;
  }

  private static void addScaled(double[] values, double scale, double[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += scale * values[i];
    }
  }
}
