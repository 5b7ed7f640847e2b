package org.taxamix.app.service.http;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.index.CurrentView;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.service.kafka.records.ScoredInBatches;
import org.taxamix.avro.Assignment;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;
import org.taxamix.serde.RecordCodec;

/** Routes that give the assignments of samples, and store nothing. */
record ScoreRoutes(UploadSlots slots) {
  void score(Exchange exchange) throws Exception {
    CohortStatus status = exchange.status();
    Scorer scorer = exchange.scorer(status);
    exchange.answer(
        200,
        slots.within(
            () -> scored(Upload.ofTable(exchange, UploadBody.read(exchange)), scorer, status)));
  }

  private static Map<String, Object> scored(Upload upload, Scorer scorer, CohortStatus status) {
    Instant now = Instant.now();
    List<Object> assignments = new ArrayList<>();
    ScoredInBatches batches =
        new ScoredInBatches(
            scorer,
            (sample, score) ->
                score.ifPresentOrElse(
                    found ->
                        assignments.add(
                            RecordCodec.toDocument(
                                Assignments.of(
                                    sample,
                                    found,
                                    scorer.model(),
                                    status.clusterNames(),
                                    now,
                                    now))),
                    () -> upload.refused().put(sample, Samples.unscored(scorer))));
    upload.samples().forEach(batches::add);
    batches.finish();
    return Json.object(
        "cohort",
        status.cohort(),
        "modelVersion",
        status.activeVersion(),
        "rejected",
        upload.rejected(),
        "notes",
        upload.notes(),
        "assignments",
        assignments);
  }

  /** Takes the {@code pending} of an earlier answer. */
  void lookUp(Exchange exchange) throws Exception {
    List<Map.Entry<String, String>> wanted =
        slots.within(
            () -> {
              Object body = Json.parse(exchange.body(), "The body");
              if (!(body instanceof List<?> items) || items.size() > Upload.MAX_SAMPLES) {
                throw new InputException("Send the 'pending' list of an earlier answer.");
              }
              return items.stream().map(ScoreRoutes::wanted).toList();
            });
    exchange.answer(
        200,
        collect(exchange, wanted, exchange.patience(Duration.ZERO), exchange.asksForCurrent()));
  }

  private static Map.Entry<String, String> wanted(@Nullable Object item) {
    if (item instanceof Map<?, ?> fields
        && fields.get("sampleId") instanceof String id
        && fields.get("countsDigest") instanceof String digest) {
      return Map.entry(Names.id("sample id", id), digest);
    }
    throw new InputException("Each item needs a sampleId and a countsDigest, as in 'pending'.");
  }

  /**
   * The assignments that exist, or come to exist in time, and the samples still without one.
   *
   * @param wanted each sample's id, and the digest of the counts that its assignment must be for
   * @param current whether to give them under the active model, and not as they were first given
   */
  static Map<String, Object> collect(
      Exchange exchange, List<Map.Entry<String, String>> wanted, Duration patience, boolean current)
      throws InterruptedException {
    Index index = exchange.backend().index();
    String cohort = exchange.cohort();
    Function<Map.Entry<String, String>, Optional<Assignment>> find =
        sample ->
            index
                .assignment(cohort, sample.getKey())
                .filter(found -> found.getCountsDigest().equals(sample.getValue()));
    List<Assignment> first = new ArrayList<>();
    List<Object> pending = new ArrayList<>();
    Deadline deadline = Deadline.in(patience);
    for (Map.Entry<String, String> sample : wanted) {
      Optional<Assignment> found = find.apply(sample);
      if (found.isEmpty()
          && deadline.isAhead()
          && index.await(() -> find.apply(sample).isPresent(), deadline.left())) {
        found = find.apply(sample);
      }
      found.ifPresentOrElse(
          first::add,
          () ->
              pending.add(
                  Json.object("sampleId", sample.getKey(), "countsDigest", sample.getValue())));
    }
    // A new cohort has its assignments a moment before its status.
    List<Assignment> shown =
        index
            .status(cohort)
            .filter(any -> current)
            .map(status -> new CurrentView(index, status).exact(first))
            .orElse(first);
    return Json.object(
        "assignments",
        shown.stream().map(RecordCodec::toDocument).toList(),
        "pending",
        pending,
        "waitingForModel",
        index.status(cohort).filter(status -> status.activeVersion() > 0).isEmpty());
  }
}
