package org.taxamix.core.internal.model.taxa;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.TaxonName;

/** Finds columns that are one taxon as different pipelines write it. */
final class Spellings {
  private Spellings() {}

  /**
   * Maps each variant to the most abundant spelling. Two names that share a sample came from one
   * pipeline, which meant them to differ, so they stay apart.
   *
   * @param ranked taxon indexes, most abundant first
   */
  static Map<Integer, Integer> merge(CountTable table, List<Integer> ranked) {
    Map<String, Integer> leaders = new HashMap<>();
    Map<Integer, Integer> variants = new HashMap<>();
    for (int taxon : ranked) {
      TaxonName name = TaxonName.parse(table.taxa().get(taxon));
      Integer leader = leaders.putIfAbsent(name.key(), taxon);
      if (leader != null && name.agreesWith(TaxonName.parse(table.taxa().get(leader)))) {
        variants.put(taxon, leader);
      }
    }
    int[] lastSeenIn = new int[table.taxa().size()];
    for (int i = 0; i < table.size() && !variants.isEmpty(); i++) {
      int stamp = i + 1;
      table.forEachCount(i, (taxon, count) -> lastSeenIn[taxon] = stamp);
      table.forEachCount(
          i,
          (taxon, count) -> {
            Integer leader = variants.get(taxon);
            if (leader != null && lastSeenIn[leader] == stamp) {
              variants.remove(taxon);
            }
          });
    }
    return variants;
  }
}
