package org.taxamix.core;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.simulate.TableSampler;
import org.taxamix.core.internal.stats.Draws;

/** Cohorts as awkward as real ones: many taxa, each missing from many samples at random. */
final class Habitats {
  private static final int TAXA_A_HABITAT = 15;
  private static final int HABITATS = 5;

  private Habitats() {}

  /** This many samples of each habitat. Each has taxa of its own, and traces of the others'. */
  static TableSampler.Simulation distinct(long seed, int... sizes) {
    int[] habitats =
        IntStream.range(0, sizes.length)
            .flatMap(habitat -> IntStream.range(0, sizes[habitat]).map(i -> habitat))
            .toArray();
    Draws draws = new Draws(seed, 0);
    CountTable.Builder table = CountTable.builder();
    for (int i = 0; i < habitats.length; i++) {
      int own = habitats[i];
      add(table, "s" + seed + "-" + i, habitat -> habitat == own ? 1 : 0.001, draws);
    }
    return new TableSampler.Simulation(table.build(), habitats);
  }

  /** Every blend of two habitats, evenly spread in log odds. */
  static CountTable gradient(long seed, int samples) {
    Draws draws = new Draws(seed, 0);
    CountTable.Builder table = CountTable.builder();
    for (int i = 0; i < samples; i++) {
      double odds = Math.exp(10 * (draws.uniform() - 0.5));
      add(table, "s" + i, habitat -> habitat == 0 ? odds : habitat == 1 ? 1 : 0, draws);
    }
    return table.build();
  }

  private static void add(
      CountTable.Builder table, String id, IntToDoubleFunction blend, Draws draws) {
    int[] columns =
        IntStream.range(0, HABITATS * TAXA_A_HABITAT).map(k -> table.taxon("t" + k)).toArray();
    double[] weights = new double[columns.length];
    for (int k = 0; k < weights.length; k++) {
      int rank = k % TAXA_A_HABITAT;
      boolean present = rank < 3 || draws.uniform() < 0.7;
      weights[k] =
          present
              ? blend.applyAsDouble(k / TAXA_A_HABITAT)
                  * Math.exp(0.6 * draws.normal())
                  / (rank + 1)
              : 0;
    }
    table.add(id, columns, draws.multinomial(5000, weights));
  }
}
