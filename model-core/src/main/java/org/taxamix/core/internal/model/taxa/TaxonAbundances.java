package org.taxamix.core.internal.model.taxa;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.taxamix.core.data.CountTable;

/**
 * The taxa of a table that have reads, most abundant first. Abundance is the mean share of a
 * sample, so that deep samples do not outvote the rest. Nothing depends on row or column order.
 */
public final class TaxonAbundances {
  /** Shares are summed as integers, whose sum does not depend on their order. */
  private static final double UNIT = 0x1p38;

  private final Map<String, Double> abundance = new LinkedHashMap<>();

  public TaxonAbundances(CountTable table) {
    long[] shares = new long[table.taxa().size()];
    for (int i = 0; i < table.size(); i++) {
      double scale = UNIT / (double) table.reads(i);
      table.forEachCount(i, (taxon, count) -> shares[taxon] += 1 + (long) ((double) count * scale));
    }
    List<Integer> ranked = new ArrayList<>();
    for (int t = 0; t < shares.length; t++) {
      if (shares[t] > 0) {
        ranked.add(t);
      }
    }
    ranked.sort(
        (a, b) ->
            shares[a] != shares[b]
                ? Long.compare(shares[b], shares[a])
                : table.taxa().get(a).compareTo(table.taxa().get(b)));
    Map<Integer, Integer> respelled = Spellings.merge(table, ranked);
    respelled.forEach((variant, main) -> shares[main] += shares[variant]);
    ranked.removeIf(respelled::containsKey);
    ranked.sort((a, b) -> Long.compare(shares[b], shares[a]));
    for (int t : ranked) {
      abundance.put(table.taxa().get(t), (double) shares[t] / UNIT / table.size());
    }
  }

  public List<String> taxa() {
    return List.copyOf(abundance.keySet());
  }

  public double abundance(String taxon) {
    return abundance.getOrDefault(taxon, 0.0);
  }
}
