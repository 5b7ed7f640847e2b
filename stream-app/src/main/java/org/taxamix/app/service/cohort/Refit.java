package org.taxamix.app.service.cohort;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.app.json.ModelJson;
import org.taxamix.app.service.kafka.records.Commands;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.ModelVersions;
import org.taxamix.avro.ModelVersion;
import org.taxamix.core.Overview;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.content.ModelContent;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.lineage.IdInheritance;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Lineage;

/**
 * A finished refit, ready to publish.
 *
 * @param lastKey the window key of the newest sample that it saw
 * @param hasty whether it left out part of the window, to be ready sooner
 */
record Refit(ModelVersion record, int nextClusterId, byte[] lastKey, boolean hasty) {
  /** All that a refit needs, copied out of the stores so that it can run on another thread. */
  record Request(
      String cohort,
      List<SampleWindow.Entry> window,
      boolean hasty,
      FitOptions options,
      Versions versions,
      @Nullable ModelContent ancestor) {
    Refit run(RefitPool.Fitting fitting, Encodings encodings) {
      CountTable table = SampleWindow.table(window, encodings);
      ModelContent fitted = fitting.fit(table, options, ancestor);
      int nextId = versions.nextClusterId() + fitted.clusters().size();
      List<String> ids =
          IntStream.range(versions.nextClusterId(), nextId).mapToObj(Integer::toString).toList();
      Lineage lineage = null;
      if (ancestor != null) {
        try (Workers workers = new Workers(options.threads())) {
          IdInheritance succession =
              IdInheritance.between(
                  ancestor,
                  fitted,
                  table.filter(i -> table.reads(i) >= options.minReads()),
                  versions.nextClusterId(),
                  workers);
          ids = succession.ids();
          nextId = succession.nextId();
          lineage = succession.lineage();
        }
      }
      ModelContent model = fitted.published(versions.latest() + 1, ids, lineage);
      ModelVersion record =
          ModelVersions.of(
              cohort,
              model,
              Commands.REFIT,
              Json.text(Overview.of(model, table, options.threads())),
              Instant.EPOCH);
      // A model that scorers would refuse must fail here, while the current one still serves.
      ModelJson.parse(record.getDocument());
      return new Refit(record, nextId, window.get(window.size() - 1).key(), hasty);
    }
  }
}
