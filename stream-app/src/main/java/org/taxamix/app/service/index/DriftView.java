package org.taxamix.app.service.index;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.DriftEvidence;
import org.taxamix.app.service.kafka.records.DriftSummary;
import org.taxamix.app.service.kafka.records.GivenNames;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.avro.ClusterShift;
import org.taxamix.avro.DriftReport;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.Role;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.model.CommunityType;

/** A cohort's drift reports and state as they stand now: after renames, refits and deletions. */
public record DriftView(Index index, CohortStatus status) {
  private static final String TOO_FEW = "too_few";

  /** The one word that every view shows. */
  String state() {
    if (status.driftStatus() == null) {
      return status.baselineVersion() == 0 ? "no_baseline" : "no_report";
    }
    return index.reports(status.cohort(), Long.MAX_VALUE, 1).stream()
        .filter(latest -> latest.getStatus().equals(status.driftStatus()))
        .map(latest -> finding(latest, index.evidence(latest)))
        .findFirst()
        .orElse(status.driftStatus());
  }

  private static String finding(DriftReport report, @Nullable DriftEvidence evidence) {
    return DriftSummary.hasTooFew(report, evidence) ? TOO_FEW : report.getStatus();
  }

  /** Changes the report, so give it one of its own. */
  public Map<Object, @Nullable Object> document(DriftReport report) {
    report.getClusters().forEach(cluster -> cluster.setName(name(report, cluster)));
    DriftEvidence evidence = index.evidence(report);
    Map<Object, @Nullable Object> document =
        DriftEvidence.document(
            report, evidence, id -> index.facts(status.cohort(), id).map(SampleFacts::subjectId));
    document.put("finding", finding(report, evidence));
    document.put("summary", DriftSummary.of(report, evidence));
    document.put("manyMisfits", DriftSummary.hasMisfits(report));
    if (DriftSummary.moved(report.getStatus())) {
      firstSubmittedAt(report).ifPresent(from -> document.putAll(present(report, from)));
    }
    return document;
  }

  /** Empty for a report of an earlier release. */
  public Optional<Instant> firstSubmittedAt(DriftReport report) {
    return Optional.ofNullable(index.evidence(report))
        .filter(evidence -> evidence.from() > 0)
        .map(evidence -> Micros.instant(evidence.from()));
  }

  /** What has become of its samples. */
  private Map<String, Object> present(DriftReport report, Instant from) {
    List<String> ids = index.submitted(status.cohort(), from, report.getLastSubmittedAt());
    Map<String, Long> inNewClusters = new TreeMap<>(CommunityType.ID_ORDER);
    if (DriftSummary.hasMisfits(report)
        && isOfActiveLine(report)
        && report.getBaselineVersion() < status.activeVersion()) {
      ids.stream()
          .flatMap(id -> index.current(status.cohort(), id).stream())
          .filter(current -> Role.in(current.getMetadata()) == Role.SAMPLE)
          .forEach(current -> inNewClusters.merge(current.getCluster(), 1L, Long::sum));
      report.getClusters().forEach(cluster -> inNewClusters.remove(cluster.getCluster()));
    }
    return Json.object("samplesGone", ids.isEmpty(), "newClusters", inNewClusters);
  }

  private boolean isOfActiveLine(DriftReport report) {
    GivenNames names = status.givenNames();
    return names.line(report.getBaselineVersion()) == names.line(status.activeVersion());
  }

  /** That of the active version, if it still has the cluster. */
  private String name(DriftReport report, ClusterShift cluster) {
    String id = cluster.getCluster();
    return Stream.of(status.activeVersion(), report.getBaselineVersion())
        .skip(isOfActiveLine(report) ? 0 : 1)
        .flatMap(version -> index.scoring(status.cohort(), version).stream())
        .map(Scorer::model)
        .filter(model -> model.clusterIds().contains(id))
        .map(
            model ->
                Assignments.clusterName(
                    model, status.givenNames().of(report.getBaselineVersion()), id))
        .findFirst()
        .orElse(cluster.getName());
  }
}
