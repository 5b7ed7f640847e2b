package org.taxamix.app.service.http;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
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
import org.taxamix.core.model.Diagnosis;
import org.taxamix.core.model.Score;
import org.taxamix.io.sample.Names;
import org.taxamix.serde.RecordCodec;

/** Routes that say how sequencing runs went. */
final class RunRoutes {
  /** An upload may only have changed facts, and those take a moment to reach the index. */
  private static final long IN_FLIGHT_MILLIS = 2000;

  private RunRoutes() {}

  static void list(Exchange exchange) {
    List<Map<String, Object>> runs =
        Trends.runs(ResultRoutes.inView(exchange, ResultRoutes.recent(exchange)));
    for (Map<String, Object> summary : runs) {
      exchange
          .index()
          .runs()
          .report(new RunIndex.Run(exchange.cohort(), String.valueOf(summary.get("runId"))))
          .ifPresent(report -> summary.put("verdict", report.getVerdict()));
    }
    exchange.answer(200, Json.object("runs", runs));
  }

  static void report(Exchange exchange) throws InterruptedException {
    exchange.status();
    Index index = exchange.index();
    RunIndex.Run run = new RunIndex.Run(exchange.cohort(), exchange.context().pathParam("runId"));
    index.await(
        () -> index.runs().report(run).filter(report -> isCurrent(index, run, report)).isPresent(),
        exchange.patience(Duration.ZERO));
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
    boolean current = isCurrent(index, run, report);
    // A deleted sample must leave the answer at once, and the next report takes a moment.
    Predicate<SampleCheck> gone =
        row -> !members.contains(row.getSampleId()) && !row.getCluster().isEmpty();
    report.setFlagged(report.getFlagged().stream().filter(gone.negate()).toList());
    report.setUnflagged(report.getUnflagged().stream().filter(gone.negate()).toList());
    Map<String, @Nullable Object> document = RecordCodec.toDocument(report);
    document.put("current", current);
    exchange.answer(200, document);
  }

  private static boolean isCurrent(Index index, RunIndex.Run run, RunReport report) {
    long uploaded =
        index
            .history()
            .reached(Milestone.uploadOf(run.cohort(), run.id()))
            .map(Milestone::at)
            .orElse(0L);
    return report.getDigest() == index.runs().digest(run)
        && (uploaded <= report.getCreatedAt().toEpochMilli()
            || System.currentTimeMillis() - uploaded > IN_FLIGHT_MILLIS);
  }

  /** Why a sample is flagged: by its run's report if that lists it, and else by itself. */
  static String reason(Index index, CohortStatus status, String sampleId) {
    Sample sample = index.kept().sample(status.cohort(), sampleId).orElse(null);
    Scorer scorer = index.scoring(status.cohort(), status.activeVersion()).orElse(null);
    if (sample == null || scorer == null) {
      return "";
    }
    return Optional.ofNullable(sample.getRunId())
        .flatMap(run -> index.runs().report(new RunIndex.Run(status.cohort(), run)))
        .flatMap(
            report ->
                report.getFlagged().stream()
                    .filter(row -> row.getSampleId().equals(sampleId))
                    .findFirst())
        .map(SampleCheck::getReason)
        .or(
            () ->
                Samples.score(List.of(sample), scorer)
                    .get(0)
                    .map(score -> explain(sample, score, scorer).reason()))
        .orElse("");
  }

  static Diagnosis explain(Sample sample, Score score, Scorer scorer) {
    return new QualityControl(scorer.model())
        .explain(
            CountTable.builder().add(sample.getSampleId(), sample.getCounts()).build(),
            List.of(score))
        .get(0);
  }
}
