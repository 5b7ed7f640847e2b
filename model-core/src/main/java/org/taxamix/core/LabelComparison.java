package org.taxamix.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.taxamix.core.internal.stats.Agreement;
import org.taxamix.core.model.CommunityType;
import org.taxamix.core.model.Score;

/**
 * Assignments against known labels.
 *
 * @param crossTable sample counts by label, then cluster id
 */
public record LabelComparison(
    int samples, double ari, Map<String, Map<String, Integer>> crossTable) {
  /** Over the samples that have a label; empty if none has. */
  public static Optional<LabelComparison> of(List<Score> scores, Map<String, String> labels) {
    List<String> known = new ArrayList<>();
    List<String> assigned = new ArrayList<>();
    Map<String, Map<String, Integer>> table = new TreeMap<>();
    for (Score score : scores) {
      String label = labels.get(score.sampleId());
      if (label != null) {
        known.add(label);
        assigned.add(score.cluster());
        table
            .computeIfAbsent(label, row -> new TreeMap<>(CommunityType.ID_ORDER))
            .merge(score.cluster(), 1, Integer::sum);
      }
    }
    return known.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new LabelComparison(known.size(), Agreement.adjustedRand(known, assigned), table));
  }
}
