package org.taxamix.core.internal.fitting.em;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.Covariance;
import org.taxamix.core.internal.model.mixture.Precision;
import org.taxamix.core.model.Family;

/** The M-step: π, μ and Σ from responsibilities and variational posteriors. */
public record Maximisation(Shape shape, Prior prior, Workers workers) {
  /** The mixture that best explains a hard partition. */
  public List<Component> from(Partition partition) {
    double[][] responsibilities = new double[partition.clusters()][partition.labels().length];
    for (int i = 0; i < partition.labels().length; i++) {
      responsibilities[partition.labels()[i]][i] = 1;
    }
    return update(
        responsibilities,
        Collections.nCopies(partition.clusters(), partition.posterior()),
        List.of());
  }

  /**
   * One M-step.
   *
   * @param responsibilities by cluster, then sample
   * @param last the mixture to improve on, or empty
   */
  public List<Component> update(
      double[][] responsibilities, List<Posterior> posteriors, List<Component> last) {
    int clusters = responsibilities.length;

    Component[] components = new Component[clusters];
    double[] totals = new double[clusters];
    IntConsumer estimate =
        g -> {
          Scatter scatter =
              new Scatter(responsibilities[g], posteriors.get(g), prior, workers.kernel());
          totals[g] = scatter.total();
          components[g] =
              new Component(
                  scatter.weight(),
                  scatter.mean(),
                  covariance(scatter, last.isEmpty() ? null : last.get(g).covariance()));
        };
    workers.forEach(
        clusters, (double) responsibilities[0].length * prior.centre().length, estimate);
    double samples = 0;
    for (Component component : components) {
      samples += component.weight();
    }
    for (int g = 0; g < clusters; g++) {
      components[g] = components[g].withWeight(components[g].weight() / samples);
    }
    return shape.family() == Family.SHARED
        ? pool(List.of(components), totals)
        : List.of(components);
  }

  private Covariance covariance(Scatter scatter, @Nullable Covariance last) {
    return switch (shape.family()) {
      case DIAGONAL -> Covariance.Factor.diagonal(scatter.diagonal());
      case FACTOR -> FactorAnalysis.fit(scatter, shape.factors(), last);
      default -> new Covariance.Dense(scatter.matrix(), scatter.mean().length);
    };
  }

  private static List<Component> pool(List<Component> separate, double[] totals) {
    int size = separate.get(0).mean().length;
    double total = Arrays.stream(totals).sum();
    double[] pooled = new double[size * size];
    for (int g = 0; g < totals.length; g++) {
      double[] matrix = separate.get(g).covariance().matrix();
      for (int cell = 0; cell < pooled.length; cell++) {
        pooled[cell] += totals[g] / total * matrix[cell];
      }
    }
    Covariance covariance = new Covariance.Dense(pooled, size);
    Precision precision = covariance.invert();
    return separate.stream()
        .map(own -> new Component(own.weight(), own.mean(), covariance, precision))
        .toList();
  }
}
