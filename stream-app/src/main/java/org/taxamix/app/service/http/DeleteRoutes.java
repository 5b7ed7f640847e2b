package org.taxamix.app.service.http;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.kafka.Offsets;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.Deletion;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.io.sample.Names;

/** Routes that delete. With {@code dryRun=true} each says what would go, and changes nothing. */
final class DeleteRoutes {
  private static final Duration PATIENCE = Duration.ofSeconds(45);
  private static final Duration BACKLOG_PATIENCE = Duration.ofSeconds(30);
  private static final long POLL_MILLIS = 50;

  /** Ids in one record, and so in one transaction. */
  private static final int PART = 20_000;

  private static final int IDS_SHOWN = 100;
  private static final Set<String> PARAMETERS = Set.of("dryRun", "purge");

  private static final String PURGE_COST =
      ("A purge cuts the samples, assignments, current and rejected topics, for every cohort. The service keeps all"
              + " other samples and their first assignments, but a Kafka consumer that is over %d seconds behind"
              + " misses assignments, and none can read the earlier ones again.")
          .formatted(Deletion.PURGE_GRACE.toSeconds());

  private DeleteRoutes() {}

  static void sample(Exchange exchange) throws InterruptedException {
    String id = Names.id("sample id", exchange.context().pathParam("sampleId"));
    Index index = prepare(exchange);
    if (index.facts(exchange.status().cohort(), id).isEmpty()) {
      throw unknown(exchange, "no sample " + Names.quote(id));
    }
    delete(exchange, List.of(id), "sample " + Names.quote(id), false);
  }

  static void subject(Exchange exchange) throws InterruptedException {
    String id = Names.id("subject id", exchange.context().pathParam("subjectId"));
    List<String> ids = find(exchange, facts -> id.equals(facts.subjectId()));
    if (ids.isEmpty()) {
      throw unknown(exchange, "no sample of subject " + Names.quote(id));
    }
    delete(exchange, ids, counted(ids) + " of one subject", false);
  }

  static void run(Exchange exchange) throws InterruptedException {
    String id = Names.id("run id", exchange.context().pathParam("runId"));
    List<String> ids = find(exchange, facts -> id.equals(facts.runId()));
    if (ids.isEmpty()) {
      throw unknown(exchange, "no sample of run " + Names.quote(id));
    }
    delete(exchange, ids, counted(ids) + " of run " + Names.quote(id), false);
  }

  static void cohort(Exchange exchange) throws InterruptedException {
    // A client turns samples/.. into this.
    if (exchange.context().path().endsWith("/")) {
      throw new InputException("To delete the whole cohort, leave the slash off the end.");
    }
    List<String> ids = find(exchange, facts -> true);
    delete(
        exchange,
        ids,
        "the cohort, with " + counted(ids) + " and all its models and reports",
        true);
  }

  /** Purges what was deleted earlier, in any cohort. */
  static void purge(Exchange exchange) throws InterruptedException {
    checkParameters(exchange);
    if (exchange.wholeIndex().history().of(exchange.cohort(), 1).isEmpty()) {
      exchange.status();
    }
    carryOut(
        exchange,
        new Deletion(
            UUID.randomUUID().toString(), "purge", "Asked for a purge.", List.of(), false, true),
        Json.object());
  }

  private static Index prepare(Exchange exchange) throws InterruptedException {
    checkParameters(exchange);
    exchange.requireNewInstances();
    awaitEarlierUploads(exchange.backend().offsets());
    return exchange.wholeIndex();
  }

  /** A deletion goes by another topic, and an unread copy that it overtook would undo it. */
  private static void awaitEarlierUploads(Offsets offsets) throws InterruptedException {
    long start = System.nanoTime();
    try {
      Map<TopicPartition, Long> ends =
          offsets.ends(IsolationLevel.READ_COMMITTED, List.of(offsets.topics().samples()));
      while (!offsets.hasProcessed(ends)) {
        if (System.nanoTime() - start > BACKLOG_PATIENCE.toNanos()) {
          throw new Problem(
              503, "Earlier uploads are still being read. Nothing was deleted. Try again shortly.");
        }
        Thread.sleep(POLL_MILLIS);
      }
    } catch (ExecutionException unanswered) {
      throw new Problem(503, "Kafka cannot be reached. Nothing was deleted. Try again shortly.");
    }
  }

  private static void checkParameters(Exchange exchange) {
    exchange
        .context()
        .queryParamMap()
        .forEach(
            (name, values) -> {
              if (!PARAMETERS.contains(name)
                  || !(values.equals(List.of("true")) || values.equals(List.of("false")))) {
                throw new InputException(
                    "Parameter "
                        + Names.quote(name)
                        + " is not dryRun or purge set to true or false. Nothing was deleted.");
              }
            });
  }

  private static List<String> find(Exchange exchange, Predicate<SampleFacts> wanted)
      throws InterruptedException {
    Index index = prepare(exchange);
    String cohort = exchange.status().cohort();
    List<String> ids = new ArrayList<>();
    index
        .kept()
        .read(
            cohort,
            samples ->
                samples.forEach(
                    sample -> {
                      if (wanted.test(Samples.facts(sample))) {
                        ids.add(sample.getSampleId());
                      }
                    }));
    // An earlier release may have left only an assignment.
    index.forEachAssignment(
        cohort,
        first -> {
          if (wanted.test(Assignments.facts(first))
              && index.kept().summary(cohort, first.getSampleId()).isEmpty()) {
            ids.add(first.getSampleId());
          }
        });
    return ids;
  }

  private static Problem unknown(Exchange exchange, String what) {
    return new Problem(
        404,
        "Cohort " + Names.quote(exchange.cohort()) + " has " + what + ". Nothing was deleted.");
  }

  private static String counted(List<String> ids) {
    return ids.size() + (ids.size() == 1 ? " sample" : " samples");
  }

  private static void delete(Exchange exchange, List<String> ids, String what, boolean wholeCohort)
      throws InterruptedException {
    carryOut(
        exchange,
        new Deletion(
            UUID.randomUUID().toString(),
            "delete",
            "Deleted " + what + ".",
            ids,
            wholeCohort,
            flag(exchange, "purge")),
        Json.object(
            "what",
            what,
            "samples",
            ids.size(),
            "sampleIds",
            ids.stream().limit(IDS_SHOWN).toList()));
  }

  private static void carryOut(Exchange exchange, Deletion deletion, Map<String, Object> answer)
      throws InterruptedException {
    answer.putAll(
        Json.object(
            "cohort", exchange.cohort(), "purge", deletion.purge(), "purgeCost", PURGE_COST));
    boolean dryRun = flag(exchange, "dryRun");
    boolean done = !dryRun && send(exchange, deletion);
    answer.putAll(Json.object("dryRun", dryRun, "done", done, "id", dryRun ? null : deletion.id()));
    exchange.answer(dryRun || done ? 200 : 202, answer);
  }

  /** Says whether the index has shown it in time. */
  private static boolean send(Exchange exchange, Deletion deletion) throws InterruptedException {
    String cohort = exchange.cohort();
    Index index = exchange.index();
    List<String> ids = deletion.sampleIds();
    long[] before = ids.stream().mapToLong(id -> deletedUpTo(index, cohort, id)).toArray();
    // As JSON in UTF-8, a character takes up to three bytes.
    int idBytes = 3 * ids.stream().mapToInt(String::length).max().orElse(0) + 4;
    for (Deletion part :
        deletion.inParts(
            Math.min(PART, exchange.backend().producer().recordBytes() / 2 / idBytes))) {
      exchange
          .backend()
          .producer()
          .submit(cohort, CohortEvent.of(CohortEvent.Kind.DELETION, StoredJson.write(part)));
    }
    int[] gone = {0};
    return index.await(
        () -> {
          while (gone[0] < ids.size()
              && deletedUpTo(index, cohort, ids.get(gone[0])) > before[gone[0]]) {
            gone[0]++;
          }
          return gone[0] == ids.size()
              && index.history().has(requireNonNull(deletion.id()))
              && !(deletion.wholeCohort() && index.status(cohort).isPresent());
        },
        PATIENCE);
  }

  private static long deletedUpTo(Index index, String cohort, String sampleId) {
    return index
        .kept()
        .summary(cohort, sampleId)
        .map(KeptSample::deletedUpTo)
        .orElse(KeptSample.NEVER_DELETED);
  }

  private static boolean flag(Exchange exchange, String name) {
    return exchange.query(name).equals(Optional.of("true"));
  }
}
