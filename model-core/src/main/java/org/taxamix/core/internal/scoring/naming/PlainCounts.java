package org.taxamix.core.internal.scoring.naming;

import java.util.List;
import org.taxamix.core.internal.stats.SparseVector;

/**
 * A sample's reads under plain names.
 *
 * @param counts whose indexes are places in {@code names}; one past its end has no name
 */
public record PlainCounts(List<PlainName> names, SparseVector counts) {
  public PlainName name(int cell) {
    int index = counts.indexes()[cell];
    return index < names.size() ? names.get(index) : PlainName.NONE;
  }

  public PlainCounts with(SparseVector newCounts) {
    return new PlainCounts(names, newCounts);
  }
}
