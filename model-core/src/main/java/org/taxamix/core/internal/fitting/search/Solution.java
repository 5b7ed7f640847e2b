package org.taxamix.core.internal.fitting.search;

import java.util.List;
import org.taxamix.core.internal.fitting.em.Expectation;
import org.taxamix.core.internal.fitting.em.Partition;
import org.taxamix.core.internal.fitting.em.Shape;
import org.taxamix.core.internal.fitting.em.VariationalEm;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.model.Candidate;
import org.taxamix.core.model.Criterion;

/**
 * A fitted mixture and how well it fits.
 *
 * @param samples how many samples {@code bound} sums over
 * @param partition of the search's subsample, from which further starts are made
 * @param sliced whether {@link ReferenceNoiseCheck} has ruled it out
 */
public record Solution(
    Shape shape,
    List<Component> mixture,
    double bound,
    double uncertainty,
    int samples,
    int iterations,
    boolean converged,
    Partition partition,
    boolean sliced) {
  /** Fewer samples than this are outliers, not a community type. */
  private static final double MIN_CLUSTER_SIZE = 2.5;

  static Solution of(
      Shape shape, VariationalEm em, boolean converged, int partitionSize, int earlierIterations) {
    Expectation expectation = em.expectation();
    return new Solution(
        shape,
        em.mixture(),
        em.bound(),
        expectation.uncertainty(),
        expectation.responsibilities()[0].length,
        earlierIterations + em.iterations(),
        converged,
        expectation.partition(partitionSize),
        false);
  }

  static boolean isDegenerate(List<Component> mixture, int samples) {
    return mixture.size() > 1
        && mixture.stream().anyMatch(component -> component.weight() * samples < MIN_CLUSTER_SIZE);
  }

  boolean isDegenerate() {
    return isDegenerate(mixture, samples);
  }

  boolean isSound() {
    return !sliced && !isDegenerate();
  }

  Solution markSliced() {
    return new Solution(
        shape, mixture, bound, uncertainty, samples, iterations, converged, partition, true);
  }

  public int clusters() {
    return mixture.size();
  }

  int parameters() {
    return shape.parameters(clusters(), mixture.get(0).mean().length);
  }

  /**
   * The bound on {@code total} samples. From a subsample it is an estimate, which must not scale up
   * the d/2 nats that fitting gains by chance.
   */
  private double boundOn(int total) {
    double scale = (double) total / samples;
    return scale * bound - (scale - 1) * parameters() / 2;
  }

  /** The criterion on {@code total} samples; lower is better. */
  double score(Criterion criterion, int total) {
    double bic = -2 * boundOn(total) + parameters() * Math.log(total);
    return criterion == Criterion.ICL ? bic + 2.0 * total / samples * uncertainty : bic;
  }

  public Candidate describe(int total) {
    return new Candidate(
        clusters(),
        shape.family(),
        shape.factors(),
        boundOn(total),
        parameters(),
        score(Criterion.BIC, total),
        score(Criterion.ICL, total),
        iterations,
        converged && samples == total,
        isDegenerate()
            ? "a cluster has fewer than three samples"
            : sliced ? "its extra clusters only follow the reference's counting noise" : "");
  }
}
