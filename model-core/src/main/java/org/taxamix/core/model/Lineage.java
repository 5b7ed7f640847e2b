package org.taxamix.core.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a model's clusters descend from its predecessor's.
 *
 * @param agreement the adjusted Rand index of the two models on the same samples
 */
public record Lineage(int predecessor, double agreement, List<Event> events) {
  /** What happened to a cluster. */
  public enum Kind {
    KEPT,
    BORN,
    RETIRED,
    SPLIT,
    MERGED
  }

  /** One change; {@code related} is the cluster that it split from or merged into. */
  public record Event(Kind kind, String cluster, @Nullable String related) {}
}
