package org.taxamix.app.service.http;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.taxamix.app.json.Json;
import org.taxamix.app.report.AssignmentTable;
import org.taxamix.app.service.index.DriftView;
import org.taxamix.app.service.kafka.records.DriftSummary;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.DriftReport;
import org.taxamix.core.data.Role;
import org.taxamix.core.model.Status;

/** Summaries of a cohort's recent assignments, which come oldest first. */
final class Trends {
  /** How many assignments back the summaries reach. */
  static final int SPAN = 20_000;

  private static final int MOST_BINS = 80;
  private static final int SMALLEST_BIN = 25;

  /** A run stands out when this share of it is strange, beyond what a lenient rate would give. */
  private static final double STRANGE_SHARE = 0.2;

  private static final double LENIENT_RATE = 0.03;
  private static final double SIGNIFICANT = 0.001;

  private Trends() {}

  /**
   * Positions count a cohort's assignments from 1 in order of submission. A version is marked where
   * it gave its first of the {@code first} assignments.
   */
  static Map<String, Object> timeline(
      List<Assignment> recent,
      List<Assignment> first,
      long total,
      List<DriftReport> reports,
      DriftView drift) {
    long skipped = Math.max(0, total - recent.size());
    int size = SMALLEST_BIN;
    // Doubling keeps the bins' edges still as samples arrive.
    while (recent.size() > size * MOST_BINS) {
      size *= 2;
    }
    List<Object> bins = new ArrayList<>();
    for (int from = 0, to; from < recent.size(); from = to) {
      // A short last bin would be noise, so it joins the one before.
      to = recent.size() - from < size * 3 / 2 ? recent.size() : from + size;
      List<Assignment> bin = recent.subList(from, to);
      bins.add(
          Json.object(
              "from",
              skipped + from + 1,
              "to",
              skipped + to,
              "submittedAt",
              bin.get(bin.size() - 1).getSubmittedAt().toString(),
              "clusters",
              tally(withoutSetAside(bin), Assignment::getCluster),
              "statuses",
              tally(withoutSetAside(bin), Assignment::getStatus)));
    }
    List<Object> versions = new ArrayList<>();
    Map<String, String> names = new TreeMap<>();
    Set<Integer> seen = new HashSet<>();
    for (int i = 0; i < recent.size(); i++) {
      names.put(recent.get(i).getCluster(), recent.get(i).getClusterName());
      if (seen.add(first.get(i).getModelVersion())) {
        versions.add(
            Json.object("version", first.get(i).getModelVersion(), "position", skipped + i + 1));
      }
    }
    return Json.object(
        "bins",
        bins,
        "clusterNames",
        names,
        "versions",
        versions,
        "alerts",
        alerts(recent, skipped, reports, drift));
  }

  /** Each stands over those of its samples that are left. */
  private static List<Object> alerts(
      List<Assignment> recent, long skipped, List<DriftReport> reports, DriftView drift) {
    List<Instant> times = recent.stream().map(Assignment::getSubmittedAt).toList();
    List<Object> alerts = new ArrayList<>();
    for (DriftReport report : reports) {
      if (report.getLastSubmittedAt() == null || !DriftSummary.moved(report.getStatus())) {
        continue;
      }
      int end = upTo(times, report.getLastSubmittedAt());
      int samples =
          drift
              .firstSubmittedAt(report)
              .map(from -> end - upTo(times, from.minusNanos(1)))
              .orElse(report.getSamples());
      if (end > 0 && samples > 0) {
        alerts.add(
            Json.object(
                "number",
                report.getNumber(),
                "status",
                report.getStatus(),
                "samples",
                samples,
                "position",
                skipped + end));
      }
    }
    return alerts;
  }

  /** How many of the sorted times are not after this one. */
  private static int upTo(List<Instant> times, Instant time) {
    return Math.abs(Collections.binarySearch(times, time) + 1);
  }

  /** One summary for each run id, in order of first submission. */
  static List<Map<String, Object>> runs(List<Assignment> recent) {
    Map<String, List<Assignment>> byRun =
        recent.stream()
            .filter(assignment -> assignment.getRunId() != null)
            .collect(
                Collectors.groupingBy(
                    Assignment::getRunId, LinkedHashMap::new, Collectors.toList()));
    return byRun.entrySet().stream()
        .map(
            run -> {
              List<Assignment> members = run.getValue();
              List<Assignment> samples = withoutSetAside(members);
              int strange =
                  (int)
                      samples.stream()
                          .filter(
                              assignment ->
                                  assignment.getStatus().equals(Status.ATYPICAL.toString())
                                      || assignment.getStatus().equals(Status.UNMATCHED.toString()))
                          .count();
              boolean standsOut =
                  strange > 0
                      && strange >= STRANGE_SHARE * samples.size()
                      && BinomialDistribution.of(samples.size(), LENIENT_RATE)
                              .survivalProbability(strange - 1)
                          < SIGNIFICANT;
              return Json.object(
                  "runId",
                  run.getKey(),
                  "samples",
                  members.size(),
                  "standsOut",
                  standsOut,
                  "atypicalShare",
                  (double) strange / Math.max(1, samples.size()),
                  "controlsLikeSamples",
                  members.stream()
                      .filter(Trends::isControlLikeSample)
                      .map(Assignment::getSampleId)
                      .toList(),
                  "medianTypicality",
                  median(members.stream().mapToDouble(Assignment::getTypicality).toArray()),
                  "medianReads",
                  median(
                      members.stream()
                          .mapToDouble(assignment -> (double) assignment.getReads())
                          .toArray()),
                  "clusters",
                  tally(samples, Assignment::getCluster),
                  "statuses",
                  tally(members, Assignment::getStatus));
            })
        .toList();
  }

  private static List<Assignment> withoutSetAside(List<Assignment> assignments) {
    return assignments.stream().filter(one -> Role.in(one.getMetadata()) == Role.SAMPLE).toList();
  }

  private static boolean isControlLikeSample(Assignment assignment) {
    return Role.in(assignment.getMetadata()) == Role.CONTROL
        && AssignmentTable.looksReal(assignment.getStatus());
  }

  private static Map<String, Long> tally(
      List<Assignment> assignments, Function<Assignment, String> key) {
    return assignments.stream()
        .collect(Collectors.groupingBy(key, TreeMap::new, Collectors.counting()));
  }

  private static double median(double[] values) {
    Arrays.sort(values);
    return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
  }
}
