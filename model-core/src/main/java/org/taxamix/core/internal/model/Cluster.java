package org.taxamix.core.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.Covariance;
import org.taxamix.core.internal.model.mixture.MomentMatching;

/**
 * One community type. In the paper's mixture it has one component, and as a centroid none.
 *
 * @param components with weights as shares of the whole mixture
 * @param profiles each component's mean composition; empty in a model written by hand
 * @param stability the mean bootstrap Jaccard index, when it was measured
 */
public record Cluster(
    String id,
    double weight,
    List<Component> components,
    List<double[]> profiles,
    Explanation explanation,
    @Nullable Double stability,
    @Nullable Centroid centroid) {
  public static Cluster ofComponents(
      String id,
      List<Component> components,
      List<double[]> profiles,
      Explanation explanation,
      @Nullable Double stability) {
    double weight = components.stream().mapToDouble(Component::weight).sum();
    return new Cluster(id, weight, components, profiles, explanation, stability, null);
  }

  /** The mean of the log-ratios over all components. */
  public double[] mean() {
    if (components.size() == 1) {
      return components.get(0).mean();
    }
    double[] mean = new double[components.get(0).mean().length];
    for (Component component : components) {
      for (int k = 0; k < mean.length; k++) {
        mean[k] += component.weight() / weight * component.mean()[k];
      }
    }
    return mean;
  }

  /** The covariance of the log-ratios over all components, in the components' own form. */
  public Covariance covariance() {
    return components.size() == 1
        ? components.get(0).covariance()
        : MomentMatching.covariance(components, mean());
  }

  public Cluster withId(String newId) {
    return new Cluster(newId, weight, components, profiles, explanation, stability, centroid);
  }
}
