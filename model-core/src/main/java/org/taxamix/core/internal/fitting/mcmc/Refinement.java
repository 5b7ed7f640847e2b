package org.taxamix.core.internal.fitting.mcmc;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.taxamix.core.internal.fitting.em.Expectation;
import org.taxamix.core.internal.fitting.em.Maximisation;
import org.taxamix.core.internal.fitting.em.Partition;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.stats.Draws;

/**
 * The paper's hybrid step: exact posterior draws of each sample's log-ratios within its assigned
 * cluster, then one more estimate of π, μ and Σ from them.
 *
 * @param mixing of each sample's chains
 */
public record Refinement(List<Component> mixture, List<Mixing> mixing) {
  private static final int DRAWS_PER_CHAIN = 150;

  /** Draws kept over all samples, in values; each sample keeps an evenly thinned share. */
  private static final int KEPT_VALUES = 4_000_000;

  public static Refinement run(
      Observations data,
      List<Component> mixture,
      Maximisation maximisation,
      long seed,
      Consumer<String> progress) {
    Expectation expectation =
        new Expectation(data, mixture.size(), Posterior.fromCounts(data), maximisation.workers());
    expectation.update(mixture, 1e-4);
    Partition assigned = expectation.partition(data.size());
    int size = data.dimension();
    int kept = Math.max(2, Math.min(100, KEPT_VALUES / size / data.size()));
    // Each draw enters the M-step as a sample with no variance and a part of the weight. The
    // weights
    // stay soft: hard ones would cut off the clusters' tails and shrink Σ.
    Posterior draws = Posterior.empty(data.size() * kept, size);
    double[][] weights = new double[mixture.size()][data.size() * kept];
    Mixing[] mixing = new Mixing[data.size()];
    AtomicInteger finished = new AtomicInteger();
    maximisation
        .workers()
        .forEach(
            data.size(),
            i -> {
              double[][][] chains =
                  new LatentSampler(
                          data,
                          i,
                          mixture.get(assigned.labels()[i]),
                          assigned.posterior(),
                          new Draws(seed, i))
                      .sample(DRAWS_PER_CHAIN);
              mixing[i] = Mixing.of(chains);
              for (int d = 0; d < kept; d++) {
                System.arraycopy(
                    chains[d % chains.length][d * DRAWS_PER_CHAIN / kept],
                    0,
                    draws.means(),
                    (i * kept + d) * size,
                    size);
              }
              for (int g = 0; g < weights.length; g++) {
                Arrays.fill(
                    weights[g],
                    i * kept,
                    (i + 1) * kept,
                    expectation.responsibilities()[g][i] / kept);
              }
              if (finished.incrementAndGet() % 500 == 0) {
                progress.accept("Sampled " + finished.get() + " of " + data.size() + " posteriors");
              }
            });
    return new Refinement(
        maximisation.update(weights, Collections.nCopies(mixture.size(), draws), mixture),
        List.of(mixing));
  }
}
