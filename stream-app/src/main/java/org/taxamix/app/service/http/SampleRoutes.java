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
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Values;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.Sample;
import org.taxamix.core.Model;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.model.Score;
import org.taxamix.io.ReadOptions;
import org.taxamix.io.Reading;
import org.taxamix.io.Tables;
import org.taxamix.io.sample.Names;
import org.taxamix.io.sample.SampleRecord;
import org.taxamix.serde.RecordCodec;

/** Routes that take samples. */
final class SampleRoutes {
  private static final Duration USUAL_WAIT = Duration.ofSeconds(5);
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);
  private static final int MAX_SAMPLES = 50_000;

  /** A sample whose assignment is wanted, for these counts and no earlier ones. */
  private record Wanted(String sampleId, String countsDigest) {}

  private record Upload(
      List<Sample> samples, List<Map<String, Object>> rejected, List<String> notes) {}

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
    List<Wanted> wanted =
        oneOfFew(
            () -> {
              Upload upload = read(exchange);
              backend.producer().submit(upload.samples());
              answer.putAll(
                  Json.object(
                      "accepted",
                      upload.samples().size(),
                      "rejected",
                      upload.rejected(),
                      "notes",
                      upload.notes()));
              return upload.samples().stream()
                  .map(sample -> new Wanted(sample.getSampleId(), Samples.digestText(sample)))
                  .toList();
            });
    answer.putAll(collect(exchange.cohort(), wanted, patience));
    exchange.answer(202, answer);
  }

  /** Takes the {@code pending} of an earlier answer. */
  void lookUp(Exchange exchange) throws Exception {
    List<Wanted> wanted =
        oneOfFew(
            () -> {
              Object body = Json.parse(exchange.body(), "The body");
              if (!(body instanceof List<?> items) || items.size() > MAX_SAMPLES) {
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
    Scorer scoring =
        exchange
            .index()
            .scoring(status.cohort(), status.activeVersion())
            .orElseThrow(
                () ->
                    new Problem(
                        409,
                        "The cohort has no model yet; the first needs "
                            + status.samplesNeeded()
                            + " more samples."));
    exchange.answer(
        200,
        oneOfFew(
            () -> {
              Upload upload = read(exchange);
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

  private Upload read(Exchange exchange) throws IOException {
    String cohort = exchange.cohort();
    Optional<Model> active =
        backend
            .index()
            .status(cohort)
            .flatMap(status -> backend.index().scoring(cohort, status.activeVersion()))
            .map(Scorer::model);
    ReadOptions options =
        ReadOptions.builder()
            .format(exchange.query("format").orElse(null))
            .samples(exchange.query("samples").orElse(null))
            .rank(exchange.query("rank").orElse(null))
            .label(exchange.query("label").orElse(null))
            .depth(
                exchange
                    .query("depth", text -> Values.whole(text, 1, CountTable.MAX_READS))
                    .orElse(null))
            .knownTaxon(active.<Predicate<String>>map(known -> known::knows).orElse(null))
            .maxBytes(exchange.maxBodyBytes())
            .build();
    Reading reading =
        Tables.read(
            Names.id("file name", exchange.query("name").orElse("upload")),
            exchange.body(),
            options);
    if (reading.table().size() > MAX_SAMPLES) {
      throw new Problem(
          413,
          "One request takes "
              + MAX_SAMPLES
              + " samples. Use taxamix send, which splits the table.");
    }
    Upload upload = new Upload(new ArrayList<>(), new ArrayList<>(), reading.notes());
    for (int i = 0; i < reading.table().size(); i++) {
      Sample sample =
          Samples.of(
              new SampleRecord(
                  reading.table().sampleId(i), reading.table().counts(i), reading.facts().get(i)),
              cohort);
      if (!sample.getCohort().equals(cohort)) {
        throw new InputException(
            "Sample %s names cohort %s but was sent to %s. Make them agree."
                .formatted(
                    Names.quote(sample.getSampleId()),
                    Names.quote(sample.getCohort()),
                    Names.quote(cohort)));
      }
      try {
        upload.samples().add(Samples.checked(sample));
      } catch (InputException unusable) {
        upload
            .rejected()
            .add(Json.object("sampleId", sample.getSampleId(), "reason", unusable.getMessage()));
      }
    }
    return upload;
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
