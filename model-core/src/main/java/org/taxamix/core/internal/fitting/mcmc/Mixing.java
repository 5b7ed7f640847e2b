package org.taxamix.core.internal.fitting.mcmc;

/** How well chains have mixed, in their worst coordinate: split R-hat and effective sample size. */
public record Mixing(double rhat, double effectiveSize) {
  /** Takes draws by chain, iteration and coordinate. */
  public static Mixing of(double[][][] draws) {
    int length = draws[0].length / 2;
    double[][] halves = new double[2 * draws.length][length];
    Mixing worst = new Mixing(0, Double.POSITIVE_INFINITY);
    for (int k = 0; k < draws[0][0].length; k++) {
      for (int h = 0; h < halves.length; h++) {
        for (int i = 0; i < length; i++) {
          halves[h][i] = draws[h / 2][h % 2 * length + i][k];
        }
      }
      Mixing own = ofCoordinate(halves);
      worst =
          new Mixing(
              Math.max(worst.rhat, own.rhat), Math.min(worst.effectiveSize, own.effectiveSize));
    }
    return worst;
  }

  /** Centres the chains in place. */
  private static Mixing ofCoordinate(double[][] chains) {
    int length = chains[0].length;
    double[] means = new double[chains.length];
    double grand = 0;
    for (int c = 0; c < chains.length; c++) {
      for (double value : chains[c]) {
        means[c] += value / length;
      }
      for (int i = 0; i < length; i++) {
        chains[c][i] -= means[c];
      }
      grand += means[c] / chains.length;
    }
    double between = 0;
    for (double mean : means) {
      between += (mean - grand) * (mean - grand) / (chains.length - 1);
    }
    double within = autocovariance(chains, 0) * length / (length - 1) + 1e-30;
    double total = within * (length - 1) / length + between;
    // Geyer's rule: sum pairs of autocorrelations while they stay positive.
    double time = -1;
    for (int lag = 0; lag + 1 < length; lag += 2) {
      double pair =
          2 - (2 * within - autocovariance(chains, lag) - autocovariance(chains, lag + 1)) / total;
      if (pair <= 0) {
        break;
      }
      time += 2 * pair;
    }
    return new Mixing(Math.sqrt(total / within), chains.length * length / Math.max(time, 0.5));
  }

  private static double autocovariance(double[][] chains, int lag) {
    double sum = 0;
    for (double[] chain : chains) {
      for (int i = lag; i < chain.length; i++) {
        sum += chain[i] * chain[i - lag];
      }
    }
    return sum / chains.length / chains[0].length;
  }

  public boolean isPoor() {
    return rhat > 1.05 || effectiveSize < 100;
  }
}
