package org.taxamix.app.service.cohort;

import java.util.HashMap;
import java.util.Map;
import org.taxamix.core.Model;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/**
 * The names that a lab gave its clusters. An id means one thing along the cohort's own line of
 * refits, and perhaps another in each import, so each import has names of its own.
 */
final class ClusterNames {
  private static final int OWN_LINE = 0;

  /** By imported version, or zero for the own line, and then by cluster id. */
  record Given(Map<Integer, Map<String, String>> byLine) {}

  private final StoredValue<Given> given;

  ClusterNames(String cohort, CohortTask task) {
    given = new StoredValue<>(task.state(), cohort, "names", Given.class, new Given(Map.of()));
  }

  Map<String, String> of(int version) {
    return given.get().byLine().getOrDefault(line(version), Map.of());
  }

  /** Notes an import that refits will not continue. */
  void beginLine(int version) {
    put(version, Map.of());
  }

  /**
   * Names a cluster, or takes its name away if that is empty.
   *
   * @throws InputException if another cluster of the model has the name
   */
  void give(Model model, String cluster, String name) {
    Map<String, String> names = new HashMap<>(of(model.version()));
    for (String other : model.clusterIds()) {
      if (!other.equals(cluster) && name.equalsIgnoreCase(names.get(other))) {
        throw new InputException(
            "Cluster %s is already named %s. Choose another name."
                .formatted(Names.quote(other), Names.quote(name)));
      }
    }
    names.compute(cluster, (id, old) -> name.isEmpty() ? null : name);
    put(line(model.version()), names);
  }

  private int line(int version) {
    return given.get().byLine().containsKey(version) ? version : OWN_LINE;
  }

  private void put(int line, Map<String, String> names) {
    Map<Integer, Map<String, String>> all = new HashMap<>(given.get().byLine());
    all.put(line, names);
    given.set(new Given(all));
  }
}
