package org.taxamix.app.service.cohort;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.app.json.ModelJson;
import org.taxamix.app.service.kafka.records.Commands;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.ModelVersions;
import org.taxamix.app.settings.CohortSettings;
import org.taxamix.avro.ModelVersion;
import org.taxamix.core.Model;
import org.taxamix.core.Overview;
import org.taxamix.core.Succession;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.model.FitOptions;
import org.taxamix.io.Reading;

/**
 * A finished refit, ready to publish.
 *
 * @param lastKey the window key of the newest sample that it saw
 * @param hasty whether it left out part of the window, to be ready sooner
 * @param full whether it had as many samples as fit in its memory
 */
record Refit(ModelVersion record, int nextClusterId, byte[] lastKey, boolean hasty, boolean full) {
  /**
   * All that a refit needs beside its samples, copied out of the stores so that it can run on
   * another thread.
   */
  record Request(
      String cohort,
      byte[] lastKey,
      boolean hasty,
      CohortSettings settings,
      Versions versions,
      @Nullable Model ancestor) {
    Refit run(WindowTable window, RefitPool.Fitting fitting, Encodings encodings) {
      if (window.isFull() && window.size() < settings.minSamples()) {
        throw new InputException(
            "Only %d samples fit in the memory of a refit, and it needs %d. Collapse their features with --taxonomy or --rank, or give the service more heap, as in JAVA_OPTS=-Xmx4g."
                .formatted(window.size(), settings.minSamples()));
      }
      FitOptions options = settings.fit();
      Reading samples = window.build();
      CountTable table =
          ancestor == null
              ? samples.table()
              : ContaminatedSamples.leftOut(samples.table(), ancestor, options.threads());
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
      List<String> warnings = new ArrayList<>(record.getWarnings());
      if (window.isFull()) {
        warnings.add(
            "The refit saw %d samples, as many as fit in its memory. Collapse their features, or give the service more heap."
                .formatted(window.size()));
      }
      if (table.size() < window.size()) {
        warnings.add(
            "Samples that are largely of reagents' taxa were left out of the refit: %d."
                .formatted(window.size() - table.size()));
      }
      record.setWarnings(warnings);
      // A model that scorers or Kafka would refuse must fail here, while the current one still
      // serves.
      ModelJson.parse(record.getDocument());
      encodings.output(record);
      return new Refit(record, next.nextClusterId(), lastKey, hasty, window.isFull());
    }
  }
}
