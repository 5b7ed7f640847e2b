package org.taxamix.app.service.http;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.index.RunIndex;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Milestone;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.avro.RunReport;
import org.taxamix.avro.Sample;
import org.taxamix.avro.SampleCheck;
import org.taxamix.core.QualityControl;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.Role;
import org.taxamix.core.model.Diagnosis;
import org.taxamix.core.model.Score;
import org.taxamix.io.sample.Names;
import org.taxamix.serde.RecordCodec;

/** Routes that say how sequencing runs went. */
final class RunRoutes {
  private static final Duration INTAKE_WAIT = Duration.ofSeconds(2);

  private RunRoutes() {}

  static void list(Exchange exchange) {
    List<Map<String, Object>> runs =
        Trends.runs(ResultRoutes.inView(exchange, ResultRoutes.recent(exchange)));
    for (Map<String, Object> summary : runs) {
      exchange
          .index()
          .runs()
          .report(new RunIndex.Run(exchange.cohort(), String.valueOf(summary.get("runId"))))
          .ifPresent(
              report ->
                  summary.putAll(
                      Json.object(
                          "verdict",
                          report.getVerdict(),
                          "reasons",
                          report.getReasons(),
                          "flagged",
                          flagged(report, exchange.index()).size())));
    }
    exchange.answer(200, Json.object("runs", runs));
  }

  static void report(Exchange exchange) throws InterruptedException {
    exchange.status();
    Index index = exchange.index();
    RunIndex.Run run = new RunIndex.Run(exchange.cohort(), exchange.context().pathParam("runId"));
    Deadline deadline = Deadline.in(exchange.patience(Duration.ZERO));
    // Until an upload has been read, the run looks unchanged.
    boolean read =
        !hasLaterUpload(index, run)
            || exchange.intake(deadline.isAhead() ? deadline : Deadline.in(INTAKE_WAIT)).unread()
                == 0;
    index.await(
        () ->
            index
                .runs()
                .report(run)
                .filter(report -> report.getDigest() == index.runs().digest(run))
                .isPresent(),
        deadline.left());
    Set<String> members = index.runs().members(run).keySet();
    RunReport report =
        index
            .runs()
            .report(run)
            .filter(any -> !members.isEmpty())
            .orElseThrow(
                () ->
                    new Problem(
                        404,
                        members.isEmpty()
                            ? "The cohort has no scored sample of run "
                                + Names.quote(run.id())
                                + "."
                            : "Run "
                                + Names.quote(run.id())
                                + " has no report yet. One follows an upload, or run.quiet without a sample."));
    report.setFlagged(left(report.getFlagged(), members));
    report.setUnflagged(left(report.getUnflagged(), members));
    Map<String, @Nullable Object> document = RecordCodec.toDocument(report);
    document.put("current", read && report.getDigest() == index.runs().digest(run));
    exchange.answer(200, document);
  }

  private static List<SampleCheck> flagged(RunReport report, Index index) {
    return report.getFlagged().isEmpty()
        ? List.of()
        : left(
            report.getFlagged(),
            index.runs().members(new RunIndex.Run(report.getCohort(), report.getRunId())).keySet());
  }

  /** A deleted sample must leave the answer at once, and the next report takes a moment. */
  private static List<SampleCheck> left(List<SampleCheck> rows, Set<String> members) {
    return rows.stream()
        .filter(row -> members.contains(row.getSampleId()) || row.getCluster().isEmpty())
        .toList();
  }

  private static boolean hasLaterUpload(Index index, RunIndex.Run run) {
    long reported =
        index
            .runs()
            .report(run)
            .map(report -> report.getCreatedAt().toEpochMilli())
            .orElse(Long.MAX_VALUE);
    return index
        .history()
        .reached(Milestone.uploadOf(run.cohort(), run.id()))
        .filter(upload -> upload.at() > reported)
        .isPresent();
  }

  /** A sample's verdict and reason: by its run's report if that flags it, and else by itself. */
  static Map<String, Object> check(Index index, CohortStatus status, String sampleId) {
    Sample sample = index.kept().sample(status.cohort(), sampleId).orElse(null);
    Scorer scorer = index.scoring(status.cohort(), status.activeVersion()).orElse(null);
    if (sample == null || scorer == null) {
      return Json.object("reason", "");
    }
    return Optional.ofNullable(sample.getRunId())
        .flatMap(run -> index.runs().report(new RunIndex.Run(status.cohort(), run)))
        .flatMap(
            report ->
                report.getFlagged().stream()
                    .filter(row -> row.getSampleId().equals(sampleId))
                    .findFirst())
        .map(row -> Json.object("reason", row.getReason(), "verdict", row.getVerdict()))
        .or(
            () ->
                Samples.score(List.of(sample), scorer)
                    .get(0)
                    .map(score -> explain(sample, score, scorer))
                    .map(
                        own ->
                            Json.object(
                                "reason",
                                own.reason(),
                                "verdict",
                                Role.in(sample.getMetadata()) == Role.SAMPLE
                                    ? own.verdict().toString()
                                    : null)))
        .orElse(Json.object("reason", ""));
  }

  static Diagnosis explain(Sample sample, Score score, Scorer scorer) {
    return new QualityControl(scorer.model())
        .explain(
            CountTable.builder().add(sample.getSampleId(), sample.getCounts()).build(),
            List.of(score))
        .get(0);
  }
}
