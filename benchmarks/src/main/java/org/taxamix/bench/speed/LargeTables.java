package org.taxamix.bench.speed;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.taxamix.bench.Labelled;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.stats.Draws;

/** Tables beyond the size of any public cohort at hand. */
final class LargeTables {
  private static final int TYPES = 4;
  private static final int COMMON_ASVS = 100;
  private static final int RARE_ASVS_A_SAMPLE = 200;

  private LargeTables() {}

  /** The samples round and round, each time with its shares disturbed and its reads drawn anew. */
  static Labelled repeated(Labelled cohort, int samples) {
    CountTable source = cohort.table();
    CountTable.Builder table = CountTable.builder();
    int[] columns = source.taxa().stream().mapToInt(table::taxon).toArray();
    Map<String, String> labels = new HashMap<>();
    Draws draws = new Draws(1, samples);
    for (int i = 0; i < samples; i++) {
      int original = i % source.size();
      double[] shares = new double[columns.length];
      source.forEachCount(
          original,
          (taxon, count) -> shares[taxon] = (double) count * Math.exp(0.3 * draws.normal()));
      table.add("s" + i, columns, draws.multinomial(source.reads(original), shares));
      labels.put("s" + i, cohort.label(original));
    }
    return new Labelled(table.build(), labels);
  }

  /** Four types with a hundred ASVs each, and in every sample 200 more from anywhere. */
  static Labelled sparse(int samples, int asvs) {
    CountTable.Builder table = CountTable.builder();
    IntStream.range(0, asvs).forEach(asv -> table.taxon("asv" + asv));
    Map<String, String> labels = new HashMap<>();
    Draws draws = new Draws(1, asvs);
    for (int i = 0; i < samples; i++) {
      Map<String, Long> counts = new HashMap<>();
      for (int rank = 0; rank < COMMON_ASVS; rank++) {
        counts.put(
            "asv" + (i % TYPES * COMMON_ASVS + rank),
            (long) (1000.0 / (rank + 1) * Math.exp(1.5 * draws.normal())));
      }
      for (int rare = 0; rare < RARE_ASVS_A_SAMPLE; rare++) {
        counts.merge(
            "asv" + (int) (asvs * draws.uniform()), 1 + (long) Math.exp(draws.normal()), Long::sum);
      }
      table.add("s" + i, counts);
      labels.put("s" + i, Integer.toString(i % TYPES));
    }
    return new Labelled(table.build(), labels);
  }
}
