package org.taxamix.core.internal.fitting.mcmc;

import java.util.Arrays;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.model.mixture.Cholesky;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.LogRatios;
import org.taxamix.core.internal.stats.Draws;

/**
 * Hamiltonian Monte Carlo on one sample's log-ratios within one component. The mass matrix is the
 * curvature at the variational fit, so that the chain sees a nearly standard normal.
 */
public final class LatentSampler {
  private static final int CHAINS = 4;
  private static final int WARM_UP = 50;
  private static final int MAX_LEAPS = 40;
  private static final double TARGET_ACCEPTANCE = 0.85;

  private final double[] counts;
  private final double reads;
  private final Component component;
  private final double[] origin;
  private final int size;
  private final Cholesky mass;
  private final Draws random;
  private final double[] y;
  private final double[] deviation;
  private final double[] pull;
  private final double[] gradient;
  private double stepSize = 0.7;

  public LatentSampler(
      Observations data, int sample, Component component, Posterior posterior, Draws random) {
    this.component = component;
    this.random = random;
    counts = data.counts(sample);
    reads = data.total(sample);
    size = data.dimension();
    origin = Arrays.copyOfRange(posterior.means(), sample * size, (sample + 1) * size);
    y = new double[size];
    deviation = new double[size];
    pull = new double[size];
    gradient = new double[size];
    mass = curvature();
  }

  private Cholesky curvature() {
    double[] shares = LogRatios.proportions(origin, 0, size);
    double[] matrix = new double[size * size];
    for (int i = 0; i < size; i++) {
      Arrays.fill(deviation, 0);
      deviation[i] = 1;
      component.precision().times(deviation, pull);
      for (int j = 0; j < size; j++) {
        matrix[i * size + j] = pull[j] + reads * shares[i] * (deviation[j] - shares[j]);
      }
    }
    return Cholesky.of(matrix, size);
  }

  /** Draws of y, by chain, then iteration. */
  public double[][][] sample(int drawsPerChain) {
    double[][][] draws = new double[CHAINS][drawsPerChain][];
    for (double[][] chain : draws) {
      double[] position = start();
      for (int i = 0; i < WARM_UP; i++) {
        double acceptance = transition(position);
        stepSize =
            Math.min(
                1.2, stepSize * Math.exp((acceptance - TARGET_ACCEPTANCE) * 2 / Math.sqrt(i + 4)));
      }
      for (int i = 0; i < drawsPerChain; i++) {
        transition(position);
        locate(position);
        chain[i] = y.clone();
      }
    }
    return draws;
  }

  /** A random point, pulled in until it is off the steep wall that a zero count puts up. */
  private double[] start() {
    double[] position = new double[size];
    double peak = logDensity(position);
    Arrays.setAll(position, k -> random.normal());
    while (!(logDensity(position) > peak - 2 * size - 10)) {
      for (int k = 0; k < size; k++) {
        position[k] /= 2;
      }
    }
    return position;
  }

  /** One trajectory of about a quarter period, and its Metropolis test. */
  private double transition(double[] position) {
    double step = stepSize * (0.7 + 0.6 * random.uniform());
    int leaps = (int) Math.max(1, Math.min(MAX_LEAPS, Math.round(1.6 / step)));
    double[] proposal = position.clone();
    double[] momentum = new double[size];
    Arrays.setAll(momentum, k -> random.normal());
    double density = logDensity(proposal);
    double before = density - energy(momentum);
    for (int leap = 0; leap < leaps; leap++) {
      for (int k = 0; k < size; k++) {
        momentum[k] += step / 2 * gradient[k];
        proposal[k] += step * momentum[k];
      }
      density = logDensity(proposal);
      for (int k = 0; k < size; k++) {
        momentum[k] += step / 2 * gradient[k];
      }
    }
    double ratio = Math.exp(density - energy(momentum) - before);
    if (random.uniform() < ratio) {
      System.arraycopy(proposal, 0, position, 0, size);
    }
    return Double.isNaN(ratio) ? 0 : Math.min(1, ratio);
  }

  private static double energy(double[] momentum) {
    double sum = 0;
    for (double value : momentum) {
      sum += value * value / 2;
    }
    return sum;
  }

  private void locate(double[] position) {
    System.arraycopy(position, 0, y, 0, size);
    mass.backward(y);
    for (int k = 0; k < size; k++) {
      y[k] += origin[k];
    }
  }

  /** The log posterior at a whitened position; leaves its gradient in those coordinates. */
  private double logDensity(double[] position) {
    locate(position);
    double shift = 0;
    for (int k = 0; k < size; k++) {
      deviation[k] = y[k] - component.mean()[k];
      shift = Math.max(shift, y[k]);
    }
    component.precision().times(deviation, pull);
    double sum = Math.exp(-shift);
    double density = 0;
    for (int k = 0; k < size; k++) {
      gradient[k] = Math.exp(y[k] - shift);
      sum += gradient[k];
      density += counts[k] * y[k] - deviation[k] * pull[k] / 2;
    }
    for (int k = 0; k < size; k++) {
      gradient[k] = counts[k] - reads * gradient[k] / sum - pull[k];
    }
    mass.forward(gradient);
    return density - reads * (shift + Math.log(sum));
  }
}
