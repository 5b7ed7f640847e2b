package org.taxamix.core.internal.scoring.naming;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.taxamix.core.data.TaxonName;
import org.taxamix.core.internal.stats.Lazy;

/**
 * Taxa that a model ignores, such as the host and organelles. A name of any rank takes in all that
 * a lineage puts under it, and a genus its species.
 */
public final class OffTarget {
  public static final OffTarget NONE = new OffTarget(List.of());

  private final List<String> names;
  private final Supplier<Set<String>> keys;

  public OffTarget(List<String> names) {
    this.names = List.copyOf(names);
    keys =
        new Lazy<>(
            () ->
                this.names.stream()
                    .map(name -> TaxonName.parse(name).key())
                    .collect(Collectors.toSet()));
  }

  public List<String> names() {
    return names;
  }

  public boolean covers(String taxon) {
    if (names.isEmpty()) {
      return false;
    }
    TaxonName name = TaxonName.parse(taxon);
    // A virus is often named after its host.
    return !name.key().contains("virus")
        && (isUnder(name.key()) || !Collections.disjoint(keys.get(), name.ancestors()));
  }

  /** Whether the name, or any run of its first words, is listed. */
  private boolean isUnder(String key) {
    for (int end = key.length(); end > 0; end = key.lastIndexOf(' ', end - 1)) {
      if (keys.get().contains(key.substring(0, end))) {
        return true;
      }
    }
    return false;
  }
}
