package org.taxamix.app.service.http;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Instruction;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.settings.IfKnown;
import org.taxamix.app.settings.Setting;
import org.taxamix.core.data.InputException;
import org.taxamix.io.FileKind;
import org.taxamix.io.sample.Names;

/** Routes that store samples and sheets, and say beforehand what that would do. */
final class UploadRoutes {
  private static final Duration USUAL_WAIT = Duration.ofSeconds(5);

  /** For earlier records to be read, where the answer must take them into account. */
  private static final Duration INTAKE_WAIT = Duration.ofSeconds(20);

  /** The same where it need not. */
  private static final Duration PREVIEW_WAIT = Duration.ofSeconds(2);

  /** The digests are by id, of the samples that get an assignment. */
  private record Stored(
      Map<String, Object> receipt, Map<String, String> digests, FactUpdates updates) {}

  private final Backend backend;
  private final UploadSlots slots;

  /** Uploads that must replace nothing take turns, so that each sees the one before. */
  private final Semaphore turn = new Semaphore(1, true);

  UploadRoutes(Backend backend, UploadSlots slots) {
    this.backend = backend;
    this.slots = slots;
  }

  void submit(Exchange exchange) throws Exception {
    exchange.requireRoom();
    boolean current = exchange.asksForCurrent();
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
    Duration patience = exchange.patience(hasModel ? USUAL_WAIT : Duration.ZERO);
    Stored stored =
        slots.within(
            () -> {
              UploadBody body = UploadBody.read(exchange);
              return body.table() == null
                  ? storeSheet(exchange, body)
                  : storeTable(exchange, Upload.ofTable(exchange, body));
            });
    Map<String, Object> answer = Json.object("cohort", exchange.cohort());
    answer.putAll(stored.receipt());
    boolean created = status.isEmpty() && !stored.digests().isEmpty();
    answer.put("createdCohort", created);
    answer.put("similarCohort", created ? exchange.similarCohort().orElse("") : "");
    stored.updates().await(exchange.cohort());
    answer.putAll(
        ScoreRoutes.collect(exchange, List.copyOf(stored.digests().entrySet()), patience, current));
    exchange.answer(202, answer);
  }

  private Stored storeTable(Exchange exchange, Upload upload) throws InterruptedException {
    IfKnown ifKnown = ifKnown(exchange);
    if (!replacesNothing(ifKnown)) {
      return store(exchange, upload, ifKnown);
    }
    Deadline deadline = Deadline.in(INTAKE_WAIT);
    if (!turn.tryAcquire(INTAKE_WAIT.toSeconds() / 2, TimeUnit.SECONDS)) {
      throw new Problem(429, "Too many uploads are under way. Try again shortly.");
    }
    try {
      requireIntake(exchange, deadline);
      return store(exchange, upload, ifKnown);
    } finally {
      turn.release();
    }
  }

  private Stored store(Exchange exchange, Upload upload, @Nullable IfKnown ifKnown)
      throws InterruptedException {
    UploadPlan plan = new UploadPlan(exchange.index(), exchange.cohort(), upload, ifKnown);
    Optional<String> refusal = plan.refusal();
    if (refusal.isPresent()) {
      throw new Problem(409, refusal.get());
    }
    String id =
        exchange
            .query("upload", text -> Names.id("upload id", text))
            .orElseGet(() -> UUID.randomUUID().toString());
    if (!upload.samples().isEmpty()) {
      exchange.requirePlace();
    }
    backend.producer().submit(plan.samples(), id);
    backend.producer().reject(upload.refused());
    return new Stored(plan.document(), plan.digests(), plan.updates());
  }

  private Stored storeSheet(Exchange exchange, UploadBody body) throws InterruptedException {
    exchange.requireUpgrade();
    requireIntake(exchange, Deadline.in(INTAKE_WAIT));
    SheetPlan plan = sheetPlan(exchange, body);
    Encodings encodings = backend.instance().encodings();
    backend
        .producer()
        .send(
            plan.changes().stream()
                .map(
                    row ->
                        backend
                            .producer()
                            .record(
                                Topics.key(row.getCohort(), row.getSampleId()),
                                new Instruction.UpdateFacts(encodings.samples().singleObject(row))))
                .toList());
    // They go by another topic than uploads, so a later one could overtake them.
    exchange.intake(Deadline.in(INTAKE_WAIT));
    return new Stored(plan.document(), Map.of(), plan.updates());
  }

  private SheetPlan sheetPlan(Exchange exchange, UploadBody body) {
    exchange.requireCohort();
    return new SheetPlan(
        exchange.index(), backend.instance().encodings(), Upload.ofSheet(exchange, body));
  }

  private static void requireIntake(Exchange exchange, Deadline deadline)
      throws InterruptedException {
    if (exchange.intake(deadline).unread() > 0) {
      throw new Problem(
          503,
          "Earlier records are still unread, behind a backlog or a producer's open transaction, so it is not known which ids they have. Nothing was stored. Try again shortly.");
    }
  }

  /** Takes what {@link #submit} takes, and stores nothing. */
  void preview(Exchange exchange) throws Exception {
    IfKnown ifKnown = ifKnown(exchange);
    exchange.answer(
        200,
        slots.within(
            () -> {
              UploadBody body = UploadBody.read(exchange);
              Duration patience = exchange.patience(PREVIEW_WAIT);
              if (!patience.isZero()) {
                exchange.intake(Deadline.in(patience));
              }
              if (body.table() == null) {
                return sheetPlan(exchange, body).document();
              }
              UploadPlan plan =
                  new UploadPlan(
                      exchange.index(), exchange.cohort(), Upload.ofTable(exchange, body), ifKnown);
              Map<String, Object> answer = plan.document();
              plan.refusal().ifPresent(reason -> answer.put("refusal", reason));
              answer.put("sharesTaxa", plan.sharesTaxa());
              return answer;
            }));
  }

  /** Says what each of some files is for, and stores nothing. */
  void identify(Exchange exchange) throws Exception {
    List<FileKind> kinds = slots.within(() -> Upload.kinds(exchange));
    exchange.answer(200, Json.object("kinds", kinds.stream().map(FileKind::toString).toList()));
  }

  /** Says which of some ids the cohort has or has deleted, so that only those need a preview. */
  void known(Exchange exchange) throws Exception {
    List<String> ids =
        slots.within(
            () -> {
              if (!(Json.parse(exchange.body(), "The body") instanceof List<?> items)
                  || items.size() > Upload.MAX_SAMPLES
                  || !items.stream().allMatch(String.class::isInstance)) {
                throw new InputException(
                    "Send a JSON list of up to " + Upload.MAX_SAMPLES + " sample ids.");
              }
              return items.stream().map(id -> Names.id("sample id", id.toString())).toList();
            });
    if (replacesNothing(ifKnown(exchange))) {
      requireIntake(exchange, Deadline.in(INTAKE_WAIT));
    } else {
      exchange.intake(Deadline.in(exchange.patience(PREVIEW_WAIT)));
    }
    Index index = exchange.index();
    String cohort = exchange.cohort();
    exchange.answer(
        200,
        Json.object(
            "sampleIds",
            ids.stream()
                .filter(
                    id ->
                        index.kept().summary(cohort, id).isPresent()
                            || index.assignment(cohort, id).isPresent())
                .toList()));
  }

  private static @Nullable IfKnown ifKnown(Exchange exchange) {
    return exchange.query("ifKnown", IfKnown::parse).orElse(null);
  }

  private static boolean replacesNothing(@Nullable IfKnown ifKnown) {
    return ifKnown == IfKnown.REFUSE || ifKnown == IfKnown.KEEP_BOTH;
  }
}
