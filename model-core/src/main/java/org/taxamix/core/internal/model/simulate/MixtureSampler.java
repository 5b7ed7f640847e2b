package org.taxamix.core.internal.model.simulate;

import java.util.List;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.taxamix.core.internal.model.mixture.Cholesky;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.Covariance;
import org.taxamix.core.internal.model.mixture.LogRatios;
import org.taxamix.core.internal.stats.Draws;

/** Draws single samples from a mixture of logistic normal multinomials. Thread-safe. */
public final class MixtureSampler {
  /** Above this K a Cholesky factor is too dear, and draws come from the factors instead. */
  private static final int MAX_ROOT_SIZE = 100;

  private final List<Component> mixture;
  private final List<Function<Draws, double[]>> logRatios;

  public MixtureSampler(List<Component> mixture) {
    this.mixture = mixture;
    logRatios = mixture.stream().map(MixtureSampler::logRatios).toList();
  }

  /** The component at a quantile of the mixture's weights. */
  public int componentAt(double quantile) {
    int component = 0;
    double rest = quantile - mixture.get(0).weight();
    while (rest > 0 && component < mixture.size() - 1) {
      rest -= mixture.get(++component).weight();
    }
    return component;
  }

  /** One sample's counts, the reference last. The depth is asked for after the composition. */
  public long[] counts(int component, LongSupplier reads, Draws draws) {
    double[] ratios = logRatios.get(component).apply(draws);
    return draws.multinomial(reads.getAsLong(), LogRatios.proportions(ratios, 0, ratios.length));
  }

  private static Function<Draws, double[]> logRatios(Component component) {
    double[] mean = component.mean();
    if (mean.length > MAX_ROOT_SIZE && component.covariance() instanceof Covariance.Factor factor) {
      return draws -> fromFactors(mean, factor, draws);
    }
    double[] root = Cholesky.of(component.covariance().matrix(), mean.length).lower();
    return draws -> fromRoot(mean, root, draws);
  }

  private static double[] fromRoot(double[] mean, double[] root, Draws draws) {
    double[] ratios = mean.clone();
    for (int j = 0; j < mean.length; j++) {
      double noise = draws.normal();
      for (int i = j; i < mean.length; i++) {
        ratios[i] += root[i * mean.length + j] * noise;
      }
    }
    return ratios;
  }

  private static double[] fromFactors(double[] mean, Covariance.Factor covariance, Draws draws) {
    double[] ratios = new double[mean.length];
    for (int k = 0; k < mean.length; k++) {
      ratios[k] = mean[k] + Math.sqrt(covariance.variances()[k]) * draws.normal();
    }
    for (int r = 0; r < covariance.factors(); r++) {
      double factor = draws.normal();
      for (int k = 0; k < mean.length; k++) {
        ratios[k] += covariance.loadings()[k * covariance.factors() + r] * factor;
      }
    }
    return ratios;
  }
}
