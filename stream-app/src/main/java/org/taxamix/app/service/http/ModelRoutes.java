package org.taxamix.app.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.app.json.ModelSource;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.index.Views;
import org.taxamix.app.service.kafka.records.ClusterNaming;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Commands;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.ModelVersions;
import org.taxamix.app.settings.Values;
import org.taxamix.avro.CohortCommand;
import org.taxamix.avro.ModelVersion;
import org.taxamix.core.Model;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/** Routes that read models and command their lifecycle. */
final class ModelRoutes {
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private static final int LONGEST_NAME = 100;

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
                .map(
                    model ->
                        Views.named(
                            Views.summary(model), names(exchange, status, model.getVersion())))
                .toList()));
  }

  static void active(Exchange exchange) {
    answerNamed(exchange, exchange.status().activeVersion());
  }

  static void document(Exchange exchange) {
    answerNamed(exchange, version(exchange));
  }

  static void overview(Exchange exchange) {
    ModelVersion model = find(exchange, version(exchange));
    Map<String, ?> overview = Json.parseObject(model.getOverview().getBytes(UTF_8), "The overview");
    if (overview.get("pca") instanceof Map<?, ?> pca
        && pca.get("points") instanceof List<?> points) {
      // The version cannot change, so its deleted samples are left out here.
      points.removeIf(
          point ->
              point instanceof List<?> cells
                  && exchange
                      .index()
                      .kept()
                      .summary(model.getCohort(), String.valueOf(cells.get(cells.size() - 1)))
                      .filter(
                          kept ->
                              kept.isDeleted()
                                  || kept.deletedUpTo() >= Micros.of(model.getCreatedAt()))
                      .isPresent());
    }
    exchange.answer(200, overview);
  }

  /** Released clients expect the lab's names on the active version alone. */
  private static Map<String, String> names(Exchange exchange, CohortStatus status, int version) {
    return version == status.activeVersion() || exchange.query("named", Values::flag).orElse(false)
        ? status.givenNames().of(version)
        : Map.of();
  }

  private static void answerNamed(Exchange exchange, int version) {
    Map<String, String> names = names(exchange, exchange.status(), version);
    String document = find(exchange, version).getDocument();
    if (!names.isEmpty()) {
      exchange.answer(
          200, Views.named(Json.parseObject(document.getBytes(UTF_8), "The model"), names));
    } else {
      exchange.answerJsonText(document);
    }
  }

  /** Takes {@code {"name": "..."}}. */
  static void name(Exchange exchange) throws IOException, InterruptedException {
    List<String> clusters = exchange.scorer(exchange.status()).model().clusterIds();
    String cluster = exchange.context().pathParam("cluster");
    if (!clusters.contains(cluster)) {
      throw new Problem(
          404,
          "The active version has no cluster "
              + Names.quote(cluster)
              + ". Its ids are "
              + String.join(", ", clusters)
              + ".");
    }
    if (!(Json.parseObject(exchange.body(), "The body").get("name") instanceof String given)) {
      throw new InputException(
          "Send {\"name\": \"...\"}. An empty name goes back to the one from its taxa.");
    }
    String name = given.isBlank() ? "" : Names.id("cluster name", given.strip());
    if (name.length() > LONGEST_NAME) {
      throw new InputException("A name may have " + LONGEST_NAME + " characters. Shorten it.");
    }
    exchange.requireRoom();

    String id = UUID.randomUUID().toString();
    exchange.backend().producer().submit(exchange.cohort(), new ClusterNaming(id, cluster, name));
    answerOutcome(exchange, Commands.NAME, id);
  }

  private static int version(Exchange exchange) {
    return Values.count(exchange.context().pathParam("version"), 1);
  }

  private static ModelVersion find(Exchange exchange, int version) {
    CohortStatus status = exchange.status();
    if (version > status.deletedVersions() && status.removedVersions().contains(version)) {
      throw new Problem(404, status.removedVersions().explain(version));
    }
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
                            + "; the versions are "
                            + (status.deletedVersions() + 1)
                            + " to "
                            + status.latestVersion()
                            + "."));
  }

  static void pin(Exchange exchange) throws InterruptedException {
    command(exchange, Commands.PIN, find(exchange, version(exchange)).getVersion(), null);
  }

  static void importModel(Exchange exchange, UploadSlots slots) throws Exception {
    Optional<Model> shipped = exchange.query("shipped", ModelSource::shipped);
    Model model =
        shipped.isPresent()
            ? shipped.get()
            : slots.within(() -> ModelSource.parse(exchange.body(), "The body"));
    if (model.isPublished()) {
      exchange.requireUpgrade();
    }
    command(exchange, Commands.IMPORT, null, ModelVersions.document(model));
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
    exchange.requirePlace();
    String id = UUID.randomUUID().toString();
    exchange
        .backend()
        .producer()
        .submit(new CohortCommand(exchange.cohort(), action, version, document, id));
    answerOutcome(exchange, action, id);
  }

  private static void answerOutcome(Exchange exchange, String action, String id)
      throws InterruptedException {
    String cohort = exchange.cohort();
    Index index = exchange.index();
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
            index.status(cohort).map(status -> Views.status(index, status)).orElse(null)));
  }
}
