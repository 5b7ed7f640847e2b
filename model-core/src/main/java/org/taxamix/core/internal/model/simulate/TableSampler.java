package org.taxamix.core.internal.model.simulate;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.sampling.ArraySampler;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.stats.Draws;

/** Draws count tables from a mixture of logistic normal multinomials. */
public final class TableSampler {
  /** A table, and the component that drew each sample. */
  public record Simulation(CountTable table, int[] components) {}

  private final List<String> taxa;
  private final List<Component> mixture;
  private final MixtureSampler sampler;
  private final long minReads;
  private final long maxReads;

  /** Depths are uniform between the two numbers of reads; the reference is the last taxon. */
  public TableSampler(List<String> taxa, List<Component> mixture, long minReads, long maxReads) {
    this.taxa = taxa;
    this.mixture = mixture;
    this.minReads = minReads;
    this.maxReads = maxReads;
    sampler = new MixtureSampler(mixture);
  }

  /** Samples named prefix1, prefix2, ... in random order, in the mixture's exact proportions. */
  public Simulation draw(int samples, String prefix, long seed) {
    Draws draws = new Draws(seed, 0);
    int[] components = new int[samples];
    double cumulative = 0;
    for (int g = 0; g < mixture.size() - 1; g++) {
      cumulative += mixture.get(g).weight();
      Arrays.fill(
          components, (int) Math.min(samples, Math.round(cumulative * samples)), samples, g + 1);
    }
    ArraySampler.shuffle(draws.source(), components);
    CountTable.Builder table = CountTable.builder();
    int[] columns = taxa.stream().mapToInt(table::taxon).toArray();
    for (int i = 0; i < samples; i++) {
      table.add(prefix + (i + 1), columns, counts(components[i], draws));
    }
    return new Simulation(table.build(), components);
  }

  private long[] counts(int component, Draws draws) {
    return sampler.counts(component, () -> draws.source().nextLong(minReads, maxReads + 1), draws);
  }
}
