package org.taxamix.core;

import java.util.List;
import java.util.stream.IntStream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.fitting.lineage.IdInheritance;
import org.taxamix.core.internal.kernel.Workers;

/**
 * A refitted model as the next version of a cohort's line, in which a cluster keeps its id for as
 * long as it lasts and no id is used twice.
 *
 * @param nextClusterId the lowest number that has never been an id
 */
public record Succession(Model model, int nextClusterId) {
  /** Starts a line: the clusters get the numbers from {@code nextClusterId} on. */
  public static Succession first(Model fitted, int version, int nextClusterId) {
    int end = nextClusterId + fitted.clusterIds().size();
    List<String> ids = IntStream.range(nextClusterId, end).mapToObj(Integer::toString).toList();
    return new Succession(new Model(fitted.content.published(version, ids, null)), end);
  }

  /** Passes ids on by how both models place the samples, and records the {@link Model#lineage}. */
  public static Succession after(
      Model previous, Model fitted, CountTable samples, int version, int nextClusterId) {
    CountTable deep = samples.filter(i -> samples.reads(i) >= Math.max(1, fitted.minReads()));
    try (Workers workers = new Workers(1)) {
      IdInheritance ids =
          IdInheritance.between(previous.content, fitted.content, deep, nextClusterId, workers);
      return new Succession(
          new Model(fitted.content.published(version, ids.ids(), ids.lineage())), ids.nextId());
    }
  }
}
