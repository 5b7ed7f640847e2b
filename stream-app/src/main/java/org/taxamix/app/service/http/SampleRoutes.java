package org.taxamix.app.service.http;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Values;
import org.taxamix.avro.Assignment;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.InputException;
import org.taxamix.core.model.Score;
import org.taxamix.io.sample.Names;
import org.taxamix.serde.RecordCodec;

/** Routes that take samples. */
final class SampleRoutes {
  private static final Duration USUAL_WAIT = Duration.ofSeconds(5);
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

  /** A sample whose assignment is wanted, for these counts and no earlier ones. */
  private record Wanted(String sampleId, String countsDigest) {}

  private record Accepted(List<Wanted> wanted, UploadEffects effects) {}

  private final Backend backend;

  /** Reading a table takes several times its size in memory. */
  private final Semaphore uploads;

  SampleRoutes(Backend backend) {
    this.backend = backend;
    uploads = new Semaphore(backend.settings().number(Setting.LIMIT_UPLOADS), true);
  }

  void submit(Exchange exchange) throws Exception {
    exchange.requireRoom();
    Optional<CohortStatus> status = backend.index().status(exchange.cohort());
    boolean hasModel = status.filter(known -> known.activeVersion() > 0).isPresent();
    if (backend.vitals().backlog() > backend.settings().number(Setting.LIMIT_BACKLOG)) {
      throw new Problem(429, "Scoring is behind. Try again shortly.");
    }
    if (!hasModel
        && status.map(CohortStatus::receivedSamples).orElse(0L)
            >= backend.settings().number(Setting.LIMIT_WAITING)) {
      throw new Problem(
          429, "Too many samples wait for this cohort's first model. See its refitError.");
    }
    Duration patience = patience(exchange, hasModel ? USUAL_WAIT : Duration.ZERO);
    Map<String, Object> answer = Json.object("cohort", exchange.cohort());
    Accepted accepted = oneOfFew(() -> store(exchange, answer));
    boolean created = status.isEmpty() && !accepted.wanted().isEmpty();
    answer.put("createdCohort", created);
    answer.put("similarCohort", created ? exchange.similarCohort().orElse("") : "");
    // Unlike a new sample, an update has no assignment for the sender to wait for.
    if (status.isPresent()) {
      backend.index().await(() -> accepted.effects().areUpdatesShown(status.get()), USUAL_WAIT);
    }
    answer.putAll(collect(exchange.cohort(), accepted.wanted(), patience));
    exchange.answer(202, answer);
  }

  private Accepted store(Exchange exchange, Map<String, Object> answer)
      throws IOException, InterruptedException {
    Upload upload = Upload.read(exchange);
    UploadEffects effects = new UploadEffects(exchange.index(), upload.samples());
    if (effects.hasUpdates()) {
      exchange.requireNewInstances();
    }
    backend.producer().submit(upload.samples());
    backend.producer().reject(upload.refused());
    answer.putAll(
        Json.object(
            "accepted",
            upload.samples().size(),
            "rejected",
            upload.rejected(),
            "notes",
            upload.notes()));
    answer.putAll(effects.counts());
    return new Accepted(
        upload.samples().stream()
            .map(sample -> new Wanted(sample.getSampleId(), Samples.digestText(sample)))
            .toList(),
        effects);
  }

  /** Takes the {@code pending} of an earlier answer. */
  void lookUp(Exchange exchange) throws Exception {
    List<Wanted> wanted =
        oneOfFew(
            () -> {
              Object body = Json.parse(exchange.body(), "The body");
              if (!(body instanceof List<?> items) || items.size() > Upload.MAX_SAMPLES) {
                throw new InputException("Send the 'pending' list of an earlier answer.");
              }
              return items.stream().map(SampleRoutes::wanted).toList();
            });
    exchange.answer(200, collect(exchange.cohort(), wanted, patience(exchange, Duration.ZERO)));
  }

  private static Wanted wanted(@Nullable Object item) {
    if (item instanceof Map<?, ?> fields
        && fields.get("sampleId") instanceof String id
        && fields.get("countsDigest") instanceof String digest) {
      return new Wanted(Names.id("sample id", id), digest);
    }
    throw new InputException("Each item needs a sampleId and a countsDigest, as in 'pending'.");
  }

  void score(Exchange exchange) throws Exception {
    CohortStatus status = exchange.status();
    Scorer scoring = exchange.scorer(status);
    exchange.answer(
        200,
        oneOfFew(
            () -> {
              Upload upload = Upload.read(exchange);
              List<Score> scores = scoring.score(Samples.table(upload.samples()), 1);
              Instant now = Instant.now();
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
                  IntStream.range(0, scores.size())
                      .mapToObj(
                          i ->
                              RecordCodec.toDocument(
                                  Assignments.of(
                                      upload.samples().get(i),
                                      scores.get(i),
                                      scoring.model(),
                                      status.clusterNames(),
                                      now,
                                      now)))
                      .toList());
            }));
  }

  <T> T oneOfFew(Callable<T> work) throws Exception {
    if (!uploads.tryAcquire(1, TimeUnit.SECONDS)) {
      throw new Problem(429, "Too many uploads are under way. Try again shortly.");
    }
    try {
      return work.call();
    } finally {
      uploads.release();
    }
  }

  private static Duration patience(Exchange exchange, Duration usual) {
    Duration asked = exchange.query("wait", Values::duration).orElse(usual);
    return asked.compareTo(LONGEST_WAIT) > 0 ? LONGEST_WAIT : asked;
  }

  /** The assignments that exist, or come to exist in time, and the samples still without one. */
  private Map<String, Object> collect(String cohort, List<Wanted> wanted, Duration patience)
      throws InterruptedException {
    Function<Wanted, Optional<Assignment>> find =
        sample ->
            backend
                .index()
                .assignment(cohort, sample.sampleId())
                .filter(found -> found.getCountsDigest().equals(sample.countsDigest()));
    List<Object> assignments = new ArrayList<>();
    List<Object> pending = new ArrayList<>();
    long deadline = System.nanoTime() + patience.toNanos();
    for (Wanted sample : wanted) {
      Optional<Assignment> found = find.apply(sample);
      if (found.isEmpty()
          && System.nanoTime() < deadline
          && backend
              .index()
              .await(
                  () -> find.apply(sample).isPresent(),
                  Duration.ofNanos(deadline - System.nanoTime()))) {
        found = find.apply(sample);
      }
      found.ifPresentOrElse(
          assignment -> assignments.add(RecordCodec.toDocument(assignment)),
          () ->
              pending.add(
                  Json.object(
                      "sampleId", sample.sampleId(), "countsDigest", sample.countsDigest())));
    }
    return Json.object(
        "assignments",
        assignments,
        "pending",
        pending,
        "waitingForModel",
        backend.index().status(cohort).filter(status -> status.activeVersion() > 0).isEmpty());
  }
}
