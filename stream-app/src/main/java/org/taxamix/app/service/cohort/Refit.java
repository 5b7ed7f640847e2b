package org.taxamix.app.service.cohort;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.app.json.ModelJson;
import org.taxamix.app.service.kafka.records.Commands;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.ModelVersions;
import org.taxamix.avro.ModelVersion;
import org.taxamix.core.Model;
import org.taxamix.core.Overview;
import org.taxamix.core.Succession;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.model.FitOptions;
import org.taxamix.io.Reading;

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
      @Nullable Model ancestor) {
    Refit run(RefitPool.Fitting fitting, Encodings encodings) {
      Reading samples = SampleWindow.table(window, encodings);
      CountTable table = samples.table();
      Model fitted =
          fitting.fit(table, options.toBuilder().facts(samples.factsById()).build(), ancestor);
      int version = versions.next();
      Succession next =
          ancestor == null
              ? Succession.first(fitted, version, versions.nextClusterId())
              : Succession.after(ancestor, fitted, table, version, versions.nextClusterId());
      Model model = next.model();
      ModelVersion record =
          ModelVersions.of(
              cohort,
              model,
              Commands.REFIT,
              Json.text(Overview.of(model, table, options.threads())),
              Instant.EPOCH);
      // A model that scorers or Kafka would refuse must fail here, while the current one still
      // serves.
      ModelJson.parse(record.getDocument());
      encodings.output(record);
      return new Refit(record, next.nextClusterId(), window.get(window.size() - 1).key(), hasty);
    }
  }
}
