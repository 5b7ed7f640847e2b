package org.taxamix.app.service.maintenance;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.taxamix.app.json.Json;
import org.taxamix.app.report.RunDocument;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.index.RunIndex;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.service.kafka.records.ScoredInBatches;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.settings.Values;
import org.taxamix.avro.RunReport;
import org.taxamix.avro.Sample;
import org.taxamix.core.QualityControl;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.model.Flag;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Verdict;

/** Makes a run's report from the index. */
record RunReports(InstanceContext instance, Index index) {
  private static final int MOST_SAMPLES = 5000;
  private static final int VISITS_A_SUBJECT = 20;
  private static final int CELL_BYTES = 100;

  /** A sample without reads is rejected, and belongs to a run that came about then or earlier. */
  private static final long REJECTED_WITH_MILLIS = 60_000;

  /** Samples as a table, as far as its share of the heap goes. */
  private static final class Gathered {
    private final CountTable.Builder table = CountTable.builder();
    private final List<SampleFacts> facts = new ArrayList<>();
    private final Set<String> ids = new HashSet<>();
    private long room;

    Gathered(long bytes) {
      room = bytes;
    }

    boolean add(Sample sample) {
      if (room <= 0 || !ids.add(sample.getSampleId())) {
        return false;
      }
      room -= (long) CELL_BYTES * sample.getCounts().size();
      table.add(sample.getSampleId(), sample.getCounts());
      return facts.add(Samples.facts(sample));
    }
  }

  /** Empty while the index lacks the model or a sample, which come on other topics. */
  Optional<RunReport> make(RunIndex.Run run, long digest, Map<String, Long> members) {
    Scorer scorer =
        index
            .status(run.cohort())
            .flatMap(status -> index.scoring(run.cohort(), status.activeVersion()))
            .orElse(null);
    if (scorer == null || members.isEmpty()) {
      return Optional.empty();
    }
    Gathered gathered = new Gathered(instance.heap().request());
    List<Score> scores = new ArrayList<>();
    ScoredInBatches batches =
        new ScoredInBatches(scorer, (sample, score) -> score.ifPresent(scores::add));
    for (String id :
        members.keySet().stream()
            .sorted(Comparator.comparing(members::get))
            .limit(MOST_SAMPLES)
            .toList()) {
      Sample sample = index.kept().sample(run.cohort(), id).orElse(null);
      if (sample == null || !isAsListed(sample)) {
        return Optional.empty();
      }
      if (gathered.add(sample)) {
        batches.add(sample);
      }
    }
    batches.finish();
    int left = members.size() - gathered.facts.size();
    withoutReads(run, Collections.min(members.values()) / 1000).forEach(gathered::add);
    int checked = gathered.facts.size();
    addOtherVisits(run.cohort(), gathered);
    QualityControl.Result result =
        new QualityControl(scorer.model(), instance.settings().cohort(run.cohort()).mock())
            .check(gathered.table.build(), gathered.facts, checked, scores);
    Map<String, Object> document =
        RunDocument.of(result.runs().get(0), result.contaminants(), scorer.model().version());
    document.putAll(
        Json.object(
            "cohort", run.cohort(),
            "digest", digest,
            "lastSubmittedAt", Micros.instant(Collections.max(members.values())).toString(),
            "createdAt", Instant.ofEpochMilli(System.currentTimeMillis()).toString()));
    return Optional.of(fitted(instance.encodings().runs().decode(Json.bytes(document)), left));
  }

  /** Whether the kept sample and its current assignment have reached the index from one commit. */
  private boolean isAsListed(Sample sample) {
    return index
        .current(sample.getCohort(), sample.getSampleId())
        .filter(current -> current.getCountsDigest().equals(Samples.digestText(sample)))
        .filter(current -> Assignments.facts(current).equals(Samples.facts(sample)))
        .isPresent();
  }

  /** Says what was left out, and leaves out more until Kafka takes it. */
  private RunReport fitted(RunReport report, int unchecked) {
    if (unchecked > 0) {
      report.setVerdict(
          Values.oneOf(report.getVerdict(), Verdict.class).or(Verdict.WARN).toString());
      report.setReasons(
          with(
              report.getReasons(),
              "The run is too large, and its last "
                  + unchecked
                  + " samples were not checked. Export it, and check it with taxamix qc --model."));
    }
    if (isTooLarge(report)) {
      report.setNotes(
          with(
              report.getNotes(),
              "Not every sample is listed, since Kafka would refuse so large a record."));
      report.setUnflagged(List.of());
    }
    while (isTooLarge(report) && !report.getFlagged().isEmpty()) {
      report.setFlagged(report.getFlagged().subList(0, report.getFlagged().size() / 2));
    }
    return report;
  }

  private boolean isTooLarge(RunReport report) {
    return instance.encodings().output(report).length > instance.encodings().recordBytes() / 2;
  }

  private static List<String> with(List<String> lines, String line) {
    return Stream.concat(lines.stream(), Stream.of(line)).toList();
  }

  /** The index remembers only recent rejections, so the last report keeps the earlier ones. */
  private List<Sample> withoutReads(RunIndex.Run run, long firstMillis) {
    Stream<Sample> rejected =
        index.rejections().latest().stream()
            .filter(one -> one.at() >= firstMillis - REJECTED_WITH_MILLIS)
            .flatMap(one -> Stream.ofNullable(one.withoutReads()))
            .filter(
                sample ->
                    sample.getCohort().equals(run.cohort()) && run.id().equals(sample.getRunId()));
    Stream<Sample> reported =
        index.runs().report(run).stream()
            .flatMap(report -> report.getFlagged().stream())
            .filter(row -> row.getFlags().contains(Flag.NO_READS.toString()))
            .map(
                row ->
                    new Sample(
                        row.getSampleId(), run.cohort(), Map.of(), null, null, run.id(), Map.of()));
    return Stream.concat(rejected, reported)
        .sorted(Comparator.comparing(Sample::getSampleId))
        .toList();
  }

  /** The latest of each subject. */
  private void addOtherVisits(String cohort, Gathered gathered) {
    for (String subject :
        gathered.facts.stream()
            .map(SampleFacts::subjectId)
            .filter(Objects::nonNull)
            .distinct()
            .toList()) {
      index.visits(cohort, subject).stream()
          .filter(id -> !gathered.ids.contains(id))
          .map(
              id ->
                  Map.entry(id, index.kept().summary(cohort, id).map(KeptSample::order).orElse(0L)))
          .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
          .limit(VISITS_A_SUBJECT)
          .forEach(visit -> index.kept().sample(cohort, visit.getKey()).ifPresent(gathered::add));
    }
  }
}
