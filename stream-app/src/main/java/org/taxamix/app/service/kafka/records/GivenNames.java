package org.taxamix.app.service.kafka.records;

import java.util.HashMap;
import java.util.Map;

/**
 * The names that a lab gave its clusters. An id means one thing along the cohort's own line of
 * refits, and perhaps another in each import, so each import has names of its own.
 *
 * @param byLine by imported version, or zero for the own line, and then by cluster id
 */
public record GivenNames(Map<Integer, Map<String, String>> byLine) {
  public static final GivenNames NONE = new GivenNames(Map.of());

  private static final int OWN_LINE = 0;

  public Map<String, String> of(int version) {
    return byLine.getOrDefault(line(version), Map.of());
  }

  /** Versions of one line mean the same by an id. */
  public int line(int version) {
    return byLine.containsKey(version) ? version : OWN_LINE;
  }

  public GivenNames with(int line, Map<String, String> names) {
    Map<Integer, Map<String, String>> all = new HashMap<>(byLine);
    all.put(line, names);
    return new GivenNames(all);
  }
}
