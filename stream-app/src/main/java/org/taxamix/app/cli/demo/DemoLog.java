package org.taxamix.app.cli.demo;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.taxamix.app.service.index.Index;
import org.taxamix.avro.ClusterSummary;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.ModelVersion;
import org.taxamix.core.model.DriftStatus;

/** Says what the service has made of the demo cohort since it last looked. */
final class DemoLog {
  private final Index index;
  private final Consumer<String> narrator;
  private int lastVersion;
  private boolean drifting;

  DemoLog(Index index, Consumer<String> narrator) {
    this.index = index;
    this.narrator = narrator;
  }

  void catchUp() {
    for (DriftReport report : index.reports(SimulatedGutCohort.COHORT, Long.MAX_VALUE, 1)) {
      boolean drift = report.getStatus().equals(DriftStatus.DRIFT.toString());
      if (drift && !drifting) {
        narrator.accept(
            "Drift in "
                + report.getFirstSampleId()
                + " to "
                + report.getLastSampleId()
                + "; "
                + report.getTaxa().get(0).getTaxon()
                + " moved most.");
      }
      drifting = drift;
    }
    for (ModelVersion model : index.models(SimulatedGutCohort.COHORT, Long.MAX_VALUE, 5)) {
      if (model.getVersion() > lastVersion) {
        lastVersion = model.getVersion();
        List<ClusterSummary> fresh =
            model.getClusters().stream()
                .filter(
                    cluster ->
                        model.getLineage().stream()
                            .noneMatch(
                                event ->
                                    event.getCluster().equals(cluster.getId())
                                        && event.getKind().equals("kept")))
                .toList();
        if (!fresh.isEmpty()) {
          narrator.accept(
              "Model version "
                  + lastVersion
                  + " finds "
                  + fresh.stream()
                      .map(cluster -> "cluster " + cluster.getId() + " (" + cluster.getName() + ")")
                      .collect(Collectors.joining(", "))
                  + ".");
        }
      }
    }
  }
}
