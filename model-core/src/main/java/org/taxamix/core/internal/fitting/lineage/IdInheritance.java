package org.taxamix.core.internal.fitting.lineage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.scoring.Placement;
import org.taxamix.core.internal.scoring.Placer;
import org.taxamix.core.internal.stats.Agreement;
import org.taxamix.core.internal.stats.Vectors;
import org.taxamix.core.model.Lineage;

/**
 * Gives a new model's clusters the ids of their predecessors. Both models place the same samples,
 * so their panels need not agree.
 *
 * @param ids for the new model's clusters, in its order
 * @param nextId the lowest number that has never been an id
 */
public record IdInheritance(List<String> ids, Lineage lineage, int nextId) {
  /** The old model must place a stranger somewhere; below this typicality, that counts for less. */
  private static final double FAMILIAR = 0.05;

  /** An id passes on only if this share of the heir, or of the old cluster, is common to both. */
  private static final double INHERITANCE = 0.25;

  private static final double MAJORITY = 0.5;

  public static IdInheritance between(
      ModelContent previous, ModelContent next, CountTable samples, int nextId, Workers workers) {
    List<Placement> before = Placer.of(previous).place(samples, workers);
    List<Placement> after = Placer.of(next).place(samples, workers);
    int size = Math.max(previous.clusters().size(), next.clusters().size());
    double[][] shared = new double[size][size];
    double[] newSizes = new double[size];
    double[] oldSizes = new double[size];
    for (int i = 0; i < before.size(); i++) {
      double weight = Math.min(1, before.get(i).typicality() / FAMILIAR);
      shared[after.get(i).cluster()][before.get(i).cluster()] += weight;
      newSizes[after.get(i).cluster()]++;
      oldSizes[before.get(i).cluster()] += weight;
    }
    int[] matched = Matching.best(shared);
    List<String> oldIds = previous.clusterIds();
    List<String> ids = new ArrayList<>();
    List<Lineage.Event> events = new ArrayList<>();
    int unused = nextId;
    for (int c = 0; c < next.clusters().size(); c++) {
      double common = shared[c][matched[c]];
      // A few stray matches from a cluster that has died out are not an inheritance.
      boolean inherits =
          common > 0
              && (common >= INHERITANCE * newSizes[c]
                  || (common >= 10 && common >= MAJORITY * oldSizes[matched[c]]));
      ids.add(inherits ? oldIds.get(matched[c]) : Integer.toString(unused++));
      int source = Vectors.largest(shared[c]);
      boolean split = !inherits && newSizes[c] > 0 && shared[c][source] >= MAJORITY * newSizes[c];
      events.add(
          new Lineage.Event(
              inherits ? Lineage.Kind.KEPT : split ? Lineage.Kind.SPLIT : Lineage.Kind.BORN,
              ids.get(c),
              split ? oldIds.get(source) : null));
    }
    for (int old = 0; old < oldIds.size(); old++) {
      if (!ids.contains(oldIds.get(old))) {
        events.add(ending(shared, old, oldSizes[old], oldIds.get(old), ids));
      }
    }
    double agreement =
        Agreement.adjustedRand(
            before.stream().mapToInt(Placement::cluster).toArray(),
            after.stream().mapToInt(Placement::cluster).toArray());
    return new IdInheritance(ids, new Lineage(previous.version(), agreement, events), unused);
  }

  private static Lineage.Event ending(
      double[][] shared, int old, double size, String id, List<String> newIds) {
    int heir = Vectors.largest(Arrays.stream(shared).mapToDouble(row -> row[old]).toArray());
    boolean merged = size >= 3 && shared[heir][old] >= MAJORITY * size;
    return new Lineage.Event(
        merged ? Lineage.Kind.MERGED : Lineage.Kind.RETIRED, id, merged ? newIds.get(heir) : null);
  }
}
