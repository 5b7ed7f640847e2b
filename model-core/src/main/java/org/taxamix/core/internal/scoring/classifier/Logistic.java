package org.taxamix.core.internal.scoring.classifier;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;
import org.taxamix.core.internal.stats.Draws;
import org.taxamix.core.internal.stats.SparseVector;

/**
 * Multinomial logistic regression with an L2 penalty, on sparse rows.
 *
 * @param weights one row of {@code types} for each feature, and a last one of intercepts
 */
public record Logistic(double[] weights, int types) {
  private static final int MAX_PASSES = 60;

  /** A pass that moves the samples' probabilities by less than this on average is the last. */
  private static final double SETTLED = 2e-3;

  /**
   * Fits by dual coordinate ascent (Shalev-Shwartz and Zhang 2013). The weights are C Σ (y − α) x,
   * and each step moves one sample's α towards its probabilities; at the optimum they are equal.
   *
   * @param cost C, the weight of the log likelihood against half the squared weights
   */
  public static Logistic fit(
      List<SparseVector> rows, int[] labels, int features, int types, double cost) {
    Logistic model = new Logistic(new double[(features + 1) * types], types);
    double[][] duals = new double[rows.size()][types];
    for (int i = 0; i < duals.length; i++) {
      duals[i][labels[i]] = 1;
    }
    int[] order = IntStream.range(0, duals.length).toArray();
    Draws draws = new Draws(0, 0);
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      ArraySampler.shuffle(draws.source(), order);
      double gap = 0;
      for (int i : order) {
        gap += model.step(rows.get(i), duals[i], cost);
      }

      if (gap < SETTLED * order.length) {
        break;
      }
    }
    // Four decimals keep the stored model short.
    Arrays.setAll(model.weights, w -> Math.rint(model.weights[w] * 1e4) / 1e4);
    return model;
  }

  /** Returns how far the sample's α was from its probabilities. */
  private double step(SparseVector row, double[] dual, double cost) {
    double[] change = softmax(logits(row));
    double curvature = 0;
    double gap = 0;
    for (int c = 0; c < types; c++) {
      double middle =
          Math.max(Math.min(change[c], dual[c]), Math.min(0.5, Math.max(change[c], dual[c])));
      curvature = Math.max(curvature, 2 * middle * (1 - middle));
      change[c] -= dual[c];
      gap += Math.abs(change[c]) / 2;
    }
    double length = 1;
    for (double value : row.values()) {
      length += value * value;
    }
    double rate = 1 / (1 + cost * length * curvature);
    for (int c = 0; c < types; c++) {
      dual[c] += rate * change[c];
      change[c] *= -rate * cost;
      weights[features() * types + c] += change[c];
    }
    for (int cell = 0; cell < row.size(); cell++) {
      int first = row.indexes()[cell] * types;
      for (int c = 0; c < types; c++) {
        weights[first + c] += row.values()[cell] * change[c];
      }
    }
    return gap;
  }

  public int features() {
    return weights.length / types - 1;
  }

  /** Each type's log probability, up to a constant. */
  public double[] logits(SparseVector row) {
    double[] logits = Arrays.copyOfRange(weights, weights.length - types, weights.length);
    for (int cell = 0; cell < row.size(); cell++) {
      int first = row.indexes()[cell] * types;
      for (int c = 0; c < types; c++) {
        logits[c] += row.values()[cell] * weights[first + c];
      }
    }
    return logits;
  }

  /** Turns logits into probabilities, in place. */
  static double[] softmax(double[] logits) {
    double most = Double.NEGATIVE_INFINITY;
    for (double logit : logits) {
      most = Math.max(most, logit);
    }
    double total = 0;
    for (int c = 0; c < logits.length; c++) {
      logits[c] = Math.exp(logits[c] - most);
      total += logits[c];
    }
    for (int c = 0; c < logits.length; c++) {
      logits[c] /= total;
    }
    return logits;
  }
}
