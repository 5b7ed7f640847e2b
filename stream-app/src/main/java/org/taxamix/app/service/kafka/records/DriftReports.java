package org.taxamix.app.service.kafka.records;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.taxamix.avro.ClusterShift;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.DriftTest;
import org.taxamix.avro.RunSummary;
import org.taxamix.avro.Sample;
import org.taxamix.avro.TaxonShift;
import org.taxamix.core.internal.content.Baseline;
import org.taxamix.core.internal.content.ModelContent;
import org.taxamix.core.internal.drift.DriftTests;
import org.taxamix.core.internal.scoring.Placement;
import org.taxamix.core.model.DriftResult;
import org.taxamix.core.model.DriftStatus;

/**
 * Runs the drift detector on a window and builds its report, for the service and the command alike.
 */
public final class DriftReports {
  private static final int MAX_RUNS = 100;

  private final String cohort;
  private final ModelContent model;
  private final DriftTests detector;

  public DriftReports(String cohort, ModelContent model, Baseline baseline) {
    this.cohort = cohort;
    this.model = model;
    detector = new DriftTests(model, baseline);
  }

  /**
   * The report on a window that is not empty. A run that drifts alone makes it at least a warning.
   */
  public DriftReport report(long number, List<Sample> window) {
    List<Optional<Placement>> placed = detector.place(Samples.table(window));
    DriftResult whole = detector.compare(placed.stream().flatMap(Optional::stream).toList(), 1);
    Map<String, List<Placement>> byRun = new LinkedHashMap<>();
    for (int i = 0; i < window.size(); i++) {
      String run = window.get(i).getRunId();
      if (run != null && (byRun.size() < MAX_RUNS || byRun.containsKey(run))) {
        placed.get(i).ifPresent(byRun.computeIfAbsent(run, id -> new ArrayList<>())::add);
      }
    }
    DriftStatus verdict = whole.verdict();
    List<RunSummary> runs = new ArrayList<>();
    for (Map.Entry<String, List<Placement>> run : byRun.entrySet()) {
      DriftResult own = detector.compare(run.getValue(), byRun.size());
      verdict =
          verdict == DriftStatus.STABLE && own.verdict() == DriftStatus.DRIFT
              ? DriftStatus.WARNING
              : verdict;
      runs.add(
          new RunSummary(
              run.getKey(),
              own.testedSamples(),
              own.atypicalShare(),
              own.verdict().toString(),
              own.taxa().stream()
                  .filter(move -> move.verdict() != DriftStatus.STABLE)
                  .map(DriftResult.TaxonMove::taxon)
                  .toList()));
    }
    return new DriftReport(
        cohort,
        number,
        verdict.toString(),
        window.get(0).getSampleId(),
        window.get(window.size() - 1).getSampleId(),
        window.size(),
        whole.testedSamples(),
        model.version(),
        whole.atypicalShare(),
        whole.tests().stream()
            .map(
                test ->
                    new DriftTest(
                        test.name(), test.effect(), test.adjustedP(), test.verdict().toString()))
            .toList(),
        whole.clusters().stream()
            .map(
                move ->
                    new ClusterShift(
                        move.cluster(),
                        name(move.cluster()),
                        move.baselineShare(),
                        move.share(),
                        move.adjustedP(),
                        move.verdict().toString()))
            .toList(),
        whole.taxa().stream()
            .map(
                move ->
                    new TaxonShift(
                        move.taxon(),
                        move.log2FoldChange(),
                        move.adjustedP(),
                        move.verdict().toString()))
            .toList(),
        runs,
        null,
        null);
  }

  private String name(String id) {
    return model.clusters().get(model.clusterIds().indexOf(id)).explanation().name();
  }
}
