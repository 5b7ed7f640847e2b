package org.taxamix.app.service.http;

import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.index.Views;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Commands;
import org.taxamix.app.settings.Values;
import org.taxamix.avro.CohortCommand;
import org.taxamix.avro.ModelVersion;

/** Routes that read models and command their lifecycle. */
final class ModelRoutes {
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private ModelRoutes() {}

  static void list(Exchange exchange) {
    CohortStatus status = exchange.status();
    exchange.answer(
        200,
        Json.object(
            "activeVersion",
            status.activeVersion(),
            "pinned",
            status.pinned(),
            "baselineVersion",
            status.baselineVersion(),
            "refitError",
            status.refitError(),
            "models",
            exchange
                .index()
                .models(status.cohort(), exchange.before(), exchange.limit(200, 5000))
                .stream()
                .map(Views::summary)
                .toList()));
  }

  static void active(Exchange exchange) {
    exchange.answerJsonText(find(exchange, exchange.status().activeVersion()).getDocument());
  }

  static void document(Exchange exchange) {
    exchange.answerJsonText(find(exchange, version(exchange)).getDocument());
  }

  static void overview(Exchange exchange) {
    exchange.answerJsonText(find(exchange, version(exchange)).getOverview());
  }

  private static int version(Exchange exchange) {
    return Values.count(exchange.context().pathParam("version"), 1);
  }

  private static ModelVersion find(Exchange exchange, int version) {
    CohortStatus status = exchange.status();
    return exchange
        .index()
        .model(status.cohort(), version)
        .orElseThrow(
            () ->
                new Problem(
                    404,
                    status.latestVersion() == 0
                        ? "The cohort has no model yet; the first needs "
                            + status.samplesNeeded()
                            + " more samples."
                        : "There is no version "
                            + version
                            + "; the versions are 1 to "
                            + status.latestVersion()
                            + "."));
  }

  static void pin(Exchange exchange) throws InterruptedException {
    command(exchange, Commands.PIN, find(exchange, version(exchange)).getVersion(), null);
  }

  static void importModel(Exchange exchange, String document) throws InterruptedException {
    command(exchange, Commands.IMPORT, null, document);
  }

  /** A command with no argument, for a cohort that exists. */
  static void order(Exchange exchange, String action) throws InterruptedException {
    exchange.status();
    command(exchange, action, null, null);
  }

  /** Sends a command over its topic and waits for the cohort's task to say what came of it. */
  private static void command(
      Exchange exchange, String action, @Nullable Integer version, @Nullable String document)
      throws InterruptedException {
    exchange.requireRoom();
    String cohort = exchange.cohort();
    String id = UUID.randomUUID().toString();
    Index index = exchange.index();
    exchange.backend().producer().submit(new CohortCommand(cohort, action, version, document, id));
    Supplier<Optional<CohortStatus.Outcome>> outcome =
        () ->
            index.status(cohort).stream()
                .flatMap(status -> status.commands().stream())
                .filter(known -> known.commandId().equals(id))
                .findFirst();
    boolean done = index.await(() -> outcome.get().isPresent(), PATIENCE);
    outcome
        .get()
        .map(CohortStatus.Outcome::error)
        .ifPresent(
            error -> {
              throw new Problem(409, error);
            });
    exchange.answer(
        done && !action.equals(Commands.REFIT) ? 200 : 202,
        Json.object(
            "commandId",
            id,
            "done",
            done,
            "cohort",
            index
                .status(cohort)
                .map(status -> Views.status(status, index.assignmentCount(cohort)))
                .orElse(null)));
  }
}
