package org.taxamix.app.service.http;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.kafka.common.IsolationLevel;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.kafka.InputProducer;
import org.taxamix.app.service.kafka.Intake;
import org.taxamix.app.service.kafka.records.Deletion;
import org.taxamix.app.service.kafka.records.DeletionRule;
import org.taxamix.app.service.kafka.records.HistoryEntry;
import org.taxamix.app.service.kafka.records.Milestone;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/** Routes that delete. With {@code dryRun=true} each says what would go, and changes nothing. */
final class DeleteRoutes {
  /** For the whole request, and well within what the commands wait. */
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** The part of it for earlier records to be read. The rule covers those that are not. */
  private static final Duration INTAKE_PATIENCE = Duration.ofSeconds(15);

  /** Ids in one record, and so in one transaction. */
  private static final int PART = 20_000;

  private static final int IDS_SHOWN = 100;
  private static final int MOST_GROUPS = 100;
  private static final String WITHOUT = "withoutGroup";
  private static final String PURGE_COST =
      ("A purge cuts the beginning off each partition that holds something deleted, up to its last such record. The service keeps all"
              + " other samples and their first assignments, but nobody can read those records of samples, assignments and rejected again."
              + " It waits for consumer groups that are behind, if its account may describe them. A consumer without a group misses records if it is over %d seconds behind.")
          .formatted(Deletion.PURGE_GRACE.toSeconds());

  private DeleteRoutes() {}

  static void sample(Exchange exchange) throws InterruptedException {
    String id = Names.id("sample id", exchange.context().pathParam("sampleId"));
    delete(exchange, DeletionRule.Scope.SAMPLE, id, "sample " + Names.quote(id));
  }

  static void subject(Exchange exchange) throws InterruptedException {
    delete(
        exchange,
        DeletionRule.Scope.SUBJECT,
        Names.id("subject id", exchange.context().pathParam("subjectId")),
        "one subject");
  }

  static void run(Exchange exchange) throws InterruptedException {
    String id = Names.id("run id", exchange.context().pathParam("runId"));
    delete(exchange, DeletionRule.Scope.RUN, id, "run " + Names.quote(id));
  }

  static void cohort(Exchange exchange) throws InterruptedException {
    // A client turns samples/.. into this.
    if (exchange.context().path().endsWith("/")) {
      throw new InputException("To delete the whole cohort, leave the slash off the end.");
    }
    delete(exchange, DeletionRule.Scope.COHORT, "", "");
  }

  /** Purges what was deleted earlier, in any cohort. */
  static void purge(Exchange exchange) throws InterruptedException {
    Deadline deadline = Deadline.in(PATIENCE);
    checkParameters(exchange);
    exchange.requireUpgrade();
    if (exchange.index().history().of(exchange.cohort(), 1).isEmpty()) {
      exchange.requireCohort();
    }
    Deletion request =
        new Deletion(
            UUID.randomUUID().toString(),
            Deletion.PURGE,
            "Asked for a purge.",
            List.of(),
            false,
            true,
            null,
            groups(exchange));
    answer(exchange, request, carryOut(exchange, request, deadline).isPresent(), Json.object());
  }

  /** {@code target} is for the history, which never names a subject. */
  private static void delete(
      Exchange exchange, DeletionRule.Scope scope, String name, String target)
      throws InterruptedException {
    Deadline deadline = Deadline.in(PATIENCE);
    checkParameters(exchange);
    exchange.requireUpgrade();
    Intake intake = exchange.intake(Deadline.in(INTAKE_PATIENCE));
    if (exchange.index().history().reached(Milestone.UPGRADED).isEmpty()) {
      throw new Problem(
          503,
          "The service is still reading the samples that it keeps. Nothing was deleted. Try again shortly.");
    }
    DeletionRule rule =
        DeletionRule.of(exchange.cohort(), scope, name, intake.produced(), intake.processed());
    Selection found = Selection.of(exchange.index(), rule);
    if (found.isEmpty() && intake.unread() == 0) {
      refuseUnknown(exchange, scope, name);
    }
    String what = Deletion.describe(scope, target, found.sampleIds().size(), found.replaced());
    if (exchange.query("expect").filter(token -> !token.equals(found.token())).isPresent()) {
      throw new Problem(
          409,
          "The cohort has changed since the preview. This would now delete "
              + what
              + ". Nothing was deleted. Look again, and confirm that.");
    }
    Deletion request =
        new Deletion(
            rule.id(),
            Deletion.DELETE,
            target,
            found.unkept(),
            scope == DeletionRule.Scope.COHORT,
            flag(exchange, "purge"),
            rule,
            groups(exchange));
    Optional<HistoryEntry> done = carryOut(exchange, request, deadline);
    HistoryEntry.Removed removed =
        done.map(HistoryEntry::removed)
            .orElseGet(
                () -> new HistoryEntry.Removed(rule, found.sampleIds().size(), found.replaced()));
    answer(
        exchange,
        request,
        done.isPresent(),
        Json.object(
            "what", Deletion.describe(scope, target, removed.samples(), removed.replaced()),
            "samples", removed.samples(),
            "sampleIds", found.sampleIds().stream().limit(IDS_SHOWN).toList(),
            "replaced", removed.replaced(),
            "expect", found.token(),
            "unreadNote",
                intake.unread() == 0
                    ? null
                    : "Some earlier records are still unread, behind a backlog or a producer's open transaction. Those of them that match go too."));
  }

  private static void refuseUnknown(Exchange exchange, DeletionRule.Scope scope, String name) {
    exchange.requireCohort();
    if (scope != DeletionRule.Scope.COHORT) {
      String kind =
          scope == DeletionRule.Scope.SAMPLE
              ? ""
              : "of " + scope.name().toLowerCase(Locale.ROOT) + " ";
      throw new Problem(
          404,
          "Cohort "
              + Names.quote(exchange.cohort())
              + " has no sample "
              + kind
              + Names.quote(name)
              + ". Nothing was deleted.");
    }
  }

  private static void checkParameters(Exchange exchange) {
    exchange
        .context()
        .queryParamMap()
        .forEach(
            (name, values) -> {
              boolean sound =
                  switch (name) {
                    case "dryRun", "purge" ->
                        values.equals(List.of("true")) || values.equals(List.of("false"));
                    case "expect" -> values.size() == 1 && !values.get(0).isEmpty();
                    case WITHOUT -> values.size() <= MOST_GROUPS;
                    default -> false;
                  };
              if (!sound) {
                throw new InputException(
                    "Parameter "
                        + Names.quote(name)
                        + " is not dryRun or purge set to true or false, one expect, or withoutGroup. Nothing was deleted.");
              }
            });
  }

  private static List<String> groups(Exchange exchange) {
    return exchange.context().queryParams(WITHOUT).stream()
        .map(group -> Names.id("consumer group", group))
        .toList();
  }

  /** Returns its entry in the history, if the index has shown that and all its effects in time. */
  private static Optional<HistoryEntry> carryOut(
      Exchange exchange, Deletion request, Deadline deadline) throws InterruptedException {
    if (flag(exchange, "dryRun")) {
      return Optional.empty();
    }
    InputProducer producer = exchange.backend().producer();
    // As JSON in UTF-8, a character takes up to three bytes.
    int idBytes = 3 * request.sampleIds().stream().mapToInt(String::length).max().orElse(0) + 4;
    for (Deletion part : request.inParts(Math.min(PART, producer.recordBytes() / 2 / idBytes))) {
      producer.submit(exchange.cohort(), part);
    }
    Index index = exchange.index();
    String id = requireNonNull(request.id());
    return index.await(() -> index.history().find(id).isPresent(), deadline.left())
            && exchange.catchUp(IsolationLevel.READ_UNCOMMITTED, deadline)
        ? index.history().find(id)
        : Optional.empty();
  }

  private static void answer(
      Exchange exchange, Deletion request, boolean done, Map<String, Object> answer) {
    boolean dryRun = flag(exchange, "dryRun");
    answer.putAll(
        Json.object(
            "cohort",
            exchange.cohort(),
            "purge",
            request.purge(),
            "purgeCost",
            PURGE_COST,
            "dryRun",
            dryRun,
            "done",
            done,
            "id",
            dryRun ? null : request.id()));
    exchange.answer(dryRun || done ? 200 : 202, answer);
  }

  private static boolean flag(Exchange exchange, String name) {
    return exchange.query(name).equals(Optional.of("true"));
  }
}
