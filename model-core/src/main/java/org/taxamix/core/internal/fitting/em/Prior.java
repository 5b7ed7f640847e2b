package org.taxamix.core.internal.fitting.em;

import java.util.List;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.Precision;

/**
 * A weak conjugate prior that keeps tiny clusters and absent taxa finite. Every cluster gets a
 * fraction of a sample at the centre of the data and one sample's worth of a small diagonal
 * scatter, so its effect fades as 1/n.
 *
 * @param strength scales both parts; zero gives the paper's estimates
 */
public record Prior(double[] centre, double[] scatter, double strength) {
  private static final double CENTRE_WEIGHT = 0.01;
  private static final double SCATTER_SHARE = 0.05;
  private static final double MIN_VARIANCE = 0.01;

  public static Prior from(Posterior start) {
    int size = start.dimension();
    int samples = start.size();
    double[] centre = new double[size];
    double[] scatter = new double[size];
    for (int i = 0; i < samples; i++) {
      for (int k = 0; k < size; k++) {
        centre[k] += start.means()[i * size + k] / samples;
      }
    }
    for (int i = 0; i < samples; i++) {
      for (int k = 0; k < size; k++) {
        double deviation = start.means()[i * size + k] - centre[k];
        scatter[k] += (deviation * deviation + start.variances()[i * size + k]) / samples;
      }
    }
    for (int k = 0; k < size; k++) {
      scatter[k] = SCATTER_SHARE * Math.max(scatter[k], MIN_VARIANCE);
    }
    return new Prior(centre, scatter, 1);
  }

  double centreWeight() {
    return strength * CENTRE_WEIGHT;
  }

  /** The log density up to a constant: what EM climbs on top of the bound. */
  double logDensity(List<Component> mixture) {
    double sum = 0;
    for (Component component : mixture) {
      Precision precision = component.precision();
      sum += (centreWeight() + strength) * precision.logDeterminant();
      sum -= centreWeight() * component.distance(centre, 0);
      sum += 2 * centreWeight() * Math.log(component.weight());
      for (int k = 0; k < centre.length; k++) {
        sum -= strength * scatter[k] * precision.diagonal()[k];
      }
    }
    return sum / 2;
  }
}
