package org.taxamix.core.internal.model.mixture;

/** Moves between the K additive log-ratios and the K + 1 taxa, the reference last. */
public final class LogRatios {
  private LogRatios() {}

  /** The proportions of the K + 1 taxa at the log-ratios that start at {@code offset}. */
  public static double[] proportions(double[] ratios, int offset, int size) {
    double shift = 0;
    for (int k = 0; k < size; k++) {
      shift = Math.max(shift, ratios[offset + k]);
    }
    double[] proportions = new double[size + 1];
    double total = 0;
    for (int k = 0; k <= size; k++) {
      proportions[k] = Math.exp((k < size ? ratios[offset + k] : 0) - shift);
      total += proportions[k];
    }
    for (int k = 0; k <= size; k++) {
      proportions[k] /= total;
    }
    return proportions;
  }

  /** The K + 1 centred log-ratios, which treat the reference like any other taxon. */
  public static double[] centred(double[] ratios, int offset, int size) {
    double[] centred = new double[size + 1];
    double mean = 0;
    for (int k = 0; k < size; k++) {
      centred[k] = ratios[offset + k];
      mean += centred[k] / (size + 1);
    }
    for (int k = 0; k <= size; k++) {
      centred[k] -= mean;
    }
    return centred;
  }
}
