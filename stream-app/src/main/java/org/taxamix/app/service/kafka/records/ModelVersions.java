package org.taxamix.app.service.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.taxamix.app.json.Json;
import org.taxamix.avro.ClusterSummary;
import org.taxamix.avro.LineageEvent;
import org.taxamix.avro.ModelVersion;
import org.taxamix.core.Model;
import org.taxamix.core.data.InputException;
import org.taxamix.core.model.Lineage;

/** Builds model version records. */
public final class ModelVersions {
  /** Leaves room in a record for the summary and for JSON's escapes. */
  private static final int MAX_DOCUMENT = Topics.MAX_RECORD_BYTES * 3 / 4;

  private ModelVersions() {}

  /**
   * The record of a numbered model.
   *
   * @throws InputException if it is too large to publish
   */
  public static ModelVersion of(
      String cohort, Model model, String origin, String overview, Instant now) {
    Lineage lineage = model.lineage().orElse(null);
    return new ModelVersion(
        cohort,
        model.version(),
        now,
        origin,
        model.trainingSamples(),
        model.hasCentroids() ? "centroids" : model.family().toString(),
        model.taxa(),
        model.clusters().stream()
            .map(cluster -> new ClusterSummary(cluster.id(), cluster.name(), cluster.weight()))
            .toList(),
        lineage == null ? null : lineage.predecessor(),
        lineage == null ? null : lineage.agreement(),
        lineage == null
            ? List.of()
            : lineage.events().stream()
                .map(
                    event ->
                        new LineageEvent(
                            event.kind().name().toLowerCase(Locale.ROOT),
                            event.cluster(),
                            event.related()))
                .toList(),
        model.warnings(),
        document(model),
        overview);
  }

  /** The text of a model that is small enough to publish. */
  public static String document(Model model) {
    byte[] document = Json.bytes(model.toDocument());
    if (document.length > MAX_DOCUMENT) {
      throw new InputException(
          "The model takes %d MiB and the limit is %d. Use fewer taxa or the factor family."
              .formatted(document.length >> 20, MAX_DOCUMENT >> 20));
    }
    return new String(document, UTF_8);
  }
}
