package org.taxamix.core.internal.scoring;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A sample's probabilities by cluster id. Immutable, and a fifth the size of a hash map. */
final class Probabilities extends AbstractMap<String, Double> {
  private final List<String> ids;
  private final double[] values;

  Probabilities(List<String> ids, double[] values) {
    this.ids = ids;
    this.values = values;
  }

  @Override
  public @Nullable Double get(@Nullable Object id) {
    int at = id == null ? -1 : ids.indexOf(id);
    return at < 0 ? null : values[at];
  }

  @Override
  public Set<Entry<String, Double>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public int size() {
        return values.length;
      }

      @Override
      public Iterator<Entry<String, Double>> iterator() {
        List<Entry<String, Double>> entries = new ArrayList<>(values.length);
        for (int at = 0; at < values.length; at++) {
          entries.add(Map.entry(ids.get(at), values[at]));
        }
        return Collections.unmodifiableList(entries).iterator();
      }
    };
  }
}
