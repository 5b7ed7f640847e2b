package org.taxamix.app.service.kafka.records;

import java.util.Map;
import org.taxamix.avro.ClusterShift;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.DriftTest;
import org.taxamix.avro.RunSummary;
import org.taxamix.avro.TaxonShares;
import org.taxamix.avro.TaxonShift;
import org.taxamix.core.DriftDetector;
import org.taxamix.core.Model;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.model.DriftResult;
import org.taxamix.io.Reading;

/**
 * Runs the drift detector on a window and builds its report, for the service and the command alike.
 */
public final class DriftReports {

  /** A record for the drift topic, and what goes beside it. */
  public record Report(DriftReport record, DriftEvidence evidence) {}

  private final String cohort;
  private final Model model;
  private final DriftDetector detector;
  private final Map<String, String> names;

  /** {@code names} are those that the lab gave, by cluster id. */
  public DriftReports(
      String cohort, Model model, DriftDetector detector, Map<String, String> names) {
    this.names = names;
    this.cohort = cohort;
    this.model = model;
    this.detector = detector;
  }

  /** The report on a window that is not empty. {@code from} is as in {@link DriftEvidence}. */
  public Report report(long number, Reading window, long from) {
    CountTable table = window.table();
    DriftResult whole = detector.compare(table, window.facts());
    DriftReport record =
        new DriftReport(
            cohort,
            number,
            whole.status().toString(),
            table.sampleId(0),
            table.sampleId(table.size() - 1),
            table.size(),
            whole.testedSamples(),
            model.version(),
            whole.atypicalShare(),
            whole.tests().stream()
                .map(
                    test ->
                        new DriftTest(
                            test.name(), test.effect(), test.adjustedP(), test.status().toString()))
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
                            move.status().toString()))
                .toList(),
            whole.taxa().stream()
                .map(
                    move ->
                        new TaxonShift(
                            move.taxon(),
                            move.log2FoldChange(),
                            move.adjustedP(),
                            move.status().toString()))
                .toList(),
            whole.runs().stream()
                .map(
                    run ->
                        new RunSummary(
                            run.runId(),
                            run.testedSamples(),
                            run.atypicalShare(),
                            run.status().toString(),
                            run.taxa()))
                .toList(),
            null,
            null,
            whole.namingChanged(),
            whole.shares().stream()
                .map(
                    one ->
                        new TaxonShares(one.taxon(), one.baselineShare(), one.share(), one.bloom()))
                .toList());
    return new Report(record, DriftEvidence.of(whole, window, from));
  }

  private String name(String id) {
    return Assignments.clusterName(model, names, id);
  }
}
