package org.taxamix.core;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.internal.model.Centroid;
import org.taxamix.core.internal.model.Cluster;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Status;

/** One type of a model, within which to look for sub-types. Immutable. */
public final class ParentType {
  private final Model model;
  private final String id;
  private final Set<String> clusters;
  private final String name;

  /**
   * Finds a type of the model.
   *
   * @param id of a cluster, or the parent of some centroids
   * @throws InputException if the model has no such type
   */
  public ParentType(Model model, String id) {
    this.model = model;
    this.id = id;
    List<Cluster> own =
        model.content.clusters().stream().filter(one -> ids(one).anyMatch(id::equals)).toList();
    if (own.isEmpty()) {
      throw new InputException(
          "The model has no type '%s'. Its types are %s."
              .formatted(
                  id,
                  model.content.clusters().stream()
                      .flatMap(ParentType::ids)
                      .distinct()
                      .collect(Collectors.joining(", "))));
    }
    clusters = own.stream().map(Cluster::id).collect(Collectors.toSet());
    name =
        own.size() == 1
            ? own.get(0).explanation().name()
            : own.stream().map(Cluster::id).collect(Collectors.joining(", "));
  }

  private static Stream<String> ids(Cluster cluster) {
    Centroid centroid = cluster.centroid();
    return centroid == null ? Stream.of(cluster.id()) : Stream.of(centroid.parent(), cluster.id());
  }

  /** The samples that the model gives to the type. An unmatched sample is of no type. */
  public CountTable members(CountTable table) {
    Set<String> members =
        new Scorer(model)
            .score(table).stream()
                .filter(
                    score ->
                        clusters.contains(score.cluster()) && score.status() != Status.UNMATCHED)
                .map(Score::sampleId)
                .collect(Collectors.toSet());
    return table.filter(i -> members.contains(table.sampleId(i)));
  }

  /**
   * The fit of its members, with a model and a methods paragraph that say whose sub-types they are.
   *
   * @param modelName what the user calls the parent's model
   */
  public FitResult asSubTypes(FitResult fit, String modelName) {
    Map<String, String> options = new LinkedHashMap<>();
    options.put("within", id);
    options.put("within-name", name);
    options.put("within-model", modelName);
    return fit.withOptions(options);
  }
}
