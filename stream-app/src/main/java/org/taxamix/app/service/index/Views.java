package org.taxamix.app.service.index;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.avro.ModelVersion;
import org.taxamix.serde.RecordCodec;

/** Records as the HTTP API shows them. */
public final class Views {
  private Views() {}

  public static Map<String, @Nullable Object> summary(ModelVersion model) {
    Map<String, @Nullable Object> tree = RecordCodec.toDocument(model);
    tree.remove("document");
    tree.remove("overview");
    return tree;
  }

  public static Map<Object, @Nullable Object> status(Index index, CohortStatus status) {
    Map<Object, @Nullable Object> tree = new LinkedHashMap<>(StoredJson.tree(status));
    List.of(
            "modelCreatedAt",
            "deleted",
            "deletedVersions",
            "deletedReports",
            "removedVersions",
            "givenNames")
        .forEach(tree::remove);
    String cohort = status.cohort();
    KeptIndex kept = index.kept();
    long samples = kept.count(cohort);
    tree.put("assignments", index.assignmentCount(cohort));
    tree.put("keptSamples", samples);
    tree.put("clusterSizes", index.clusterSizes(cohort));
    tree.put("driftState", new DriftView(index, status).state());
    tree.put(
        "setAside",
        Json.object(
            "control", kept.count(cohort, KeptSample.Use.CONTROL),
            "excluded", kept.count(cohort, KeptSample.Use.EXCLUDED),
            "unmatched", kept.count(cohort, KeptSample.Use.UNMATCHED)));
    OptionalLong done = kept.rescored(status);
    tree.put(
        "rescoring",
        done.isEmpty()
            ? null
            : Json.object("done", Math.min(done.getAsLong(), samples), "total", samples));
    return tree;
  }

  /** The same with its namings, which take a pass over its samples. */
  public static Map<Object, @Nullable Object> fullStatus(Index index, CohortStatus status) {
    Map<Object, @Nullable Object> tree = status(index, status);
    tree.put("namings", index.namings().of(status).stream().map(StoredJson::tree).toList());
    return tree;
  }

  /** A version's document or summary, with the names that the lab gave. */
  public static Map<String, @Nullable Object> named(
      Map<String, ? extends @Nullable Object> model, Map<String, String> names) {
    Map<String, @Nullable Object> copy = new LinkedHashMap<>(model);
    List<Object> clusters = new ArrayList<>();
    for (Object cluster : (List<?>) requireNonNull(model.get("clusters"))) {
      Map<Object, Object> fields = new LinkedHashMap<>((Map<?, ?>) cluster);
      Optional.ofNullable(names.get(String.valueOf(fields.get("id"))))
          .ifPresent(name -> fields.put("name", name));
      clusters.add(fields);
    }
    copy.put("clusters", clusters);
    return copy;
  }
}
