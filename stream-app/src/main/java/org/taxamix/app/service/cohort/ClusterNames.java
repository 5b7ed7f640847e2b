package org.taxamix.app.service.cohort;

import java.util.HashMap;
import java.util.Map;
import org.taxamix.app.service.kafka.records.GivenNames;
import org.taxamix.core.Model;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/** Keeps the names that a lab gives a cohort's clusters. */
final class ClusterNames {
  private final StoredValue<GivenNames> given;

  ClusterNames(String cohort, CohortTask task) {
    given = new StoredValue<>(task.state(), cohort, "names", GivenNames.class, GivenNames.NONE);
  }

  GivenNames all() {
    return given.get();
  }

  Map<String, String> of(int version) {
    return all().of(version);
  }

  /** Notes an import that refits will not continue. */
  void beginLine(int version) {
    given.set(all().with(version, Map.of()));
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
    given.set(all().with(all().line(model.version()), names));
  }
}
