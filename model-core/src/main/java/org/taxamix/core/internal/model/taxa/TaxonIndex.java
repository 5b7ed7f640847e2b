package org.taxamix.core.internal.model.taxa;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.TaxonName;

/** Finds a name in a list of taxa: as written if possible, else by another spelling. */
public final class TaxonIndex {
  public static final int ABSENT = -1;

  private final List<String> names;
  private final Map<String, Integer> exact = new HashMap<>();

  /** Built on the first miss, since most data spell their taxa one way. */
  private @Nullable Map<String, List<Integer>> byKey;

  public TaxonIndex(List<String> names) {
    this.names = names;
    for (int i = 0; i < names.size(); i++) {
      exact.put(names.get(i), i);
    }
  }

  /** Whether the list has the name as it is written. */
  public boolean has(String name) {
    return exact.containsKey(name);
  }

  /** The position of the name, or {@link #ABSENT}. Among several that fit, the earliest. */
  public int find(String name) {
    Integer position = exact.get(name);
    if (position != null) {
      return position;
    }
    TaxonName wanted = TaxonName.parse(name);
    for (int candidate : byKey().getOrDefault(wanted.key(), List.of())) {
      if (wanted.agreesWith(TaxonName.parse(names.get(candidate)))) {
        return candidate;
      }
    }
    return ABSENT;
  }

  private synchronized Map<String, List<Integer>> byKey() {
    if (byKey == null) {
      byKey = new HashMap<>();
      for (int i = 0; i < names.size(); i++) {
        byKey.computeIfAbsent(TaxonName.parse(names.get(i)).key(), key -> new ArrayList<>()).add(i);
      }
    }
    return byKey;
  }
}
