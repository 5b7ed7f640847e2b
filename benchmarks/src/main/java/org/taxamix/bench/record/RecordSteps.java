package org.taxamix.bench.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.taxamix.app.cli.client.Fields;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.bench.process.Server;
import org.taxamix.bench.process.Waiting;
import org.taxamix.core.data.InputException;

/**
 * Takes seeded steps on a real service and on plain cohorts alike, with no pause between them.
 *
 * <p>Kafka orders nothing across partitions, so a step leaves an id alone while a record about it
 * may be on another way. While a transaction is open, only new ids, deleted ids and copies are
 * sent.
 */
public final class RecordSteps implements AutoCloseable {
  private static final List<String> COHORTS = List.of("a", "b");
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private enum Way {
    KEYED,
    KEYLESS
  }

  private interface Request<T> {
    T ask(ServiceClient client) throws IOException;
  }

  private final List<Server> instances;
  private final Random random;
  private final Map<String, PlainCohort> cohorts = new TreeMap<>();
  private final KafkaProducer<byte[], byte[]> plain;
  private final KafkaProducer<byte[], byte[]> transactional;

  /** By cohort and id: how the records about it travel that may be unread. */
  private final Map<String, Way> underWay = new HashMap<>();

  private final Map<String, Integer> taken = new TreeMap<>();
  private final List<String> violations = new ArrayList<>();
  private boolean open;
  private boolean commits;
  private int serial;

  public RecordSteps(String servers, List<Server> instances, Duration retention, long seed) {
    this.instances = instances;
    random = new Random(seed);
    COHORTS.forEach(name -> cohorts.put(name, new PlainCohort(retention.toMillis())));
    plain = producer(Map.of("bootstrap.servers", servers));
    transactional =
        producer(
            Map.of(
                "bootstrap.servers",
                servers,
                "transactional.id",
                "lab",
                "transaction.timeout.ms",
                600_000));
    transactional.initTransactions();
  }

  private static KafkaProducer<byte[], byte[]> producer(Map<String, Object> config) {
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** How often each kind of step was taken. */
  public Map<String, Integer> taken() {
    return taken;
  }

  public void step() throws InterruptedException {
    String cohort = pick(COHORTS);
    int choice = random.nextInt(100);
    if (choice < 25) {
      upload(cohort);
    } else if (choice < 45) {
      produce(cohort, plain, "produce");
    } else if (choice < 65) {
      transact(cohort);
    } else if (choice < 72 && !open) {
      sheet(cohort);
    } else if (choice < 79 && !open) {
      uploadWithoutReplacing(cohort);
    } else if (choice >= 79) {
      delete(cohort);
    }
  }

  /** Kills an instance, and produces while it is down. */
  public void restart() throws IOException, InterruptedException {
    count("restart");
    Server instance = pick(instances);
    instance.close();
    produce(pick(COHORTS), plain, "produce");
    transact(pick(COHORTS));
    instance.start().awaitReady();
  }

  private void upload(String cohort) throws InterruptedException {
    count("upload");
    List<Row> rows = rows(cohort, Way.KEYED, !open);
    rows.forEach(row -> send(cohort, row, Way.KEYED));
    ask(cohort, client -> client.post("/samples?wait=0", body(cohort, rows)));
  }

  private void produce(String cohort, KafkaProducer<byte[], byte[]> producer, String kind)
      throws InterruptedException {
    Way way = pick(List.of(Way.KEYED, Way.KEYLESS, Way.KEYLESS));
    count(kind + (way == Way.KEYED ? " with keys" : " without keys"));
    List<Future<?>> receipts = new ArrayList<>();
    for (Row row : rows(cohort, way, !open)) {
      if (producer.equals(plain) || commits) {
        send(cohort, row, way);
      }
      // A record without a key may go to any partition, and its producer's clock may be slow.
      receipts.add(
          producer.send(
              new ProducerRecord<>(
                  "taxamix.samples",
                  way == Way.KEYED ? null : random.nextInt(4),
                  System.currentTimeMillis() - pick(List.of(0, 0, 3000)),
                  way == Way.KEYED ? Topics.key(cohort, row.id()) : null,
                  Json.bytes(row.document(cohort)))));
    }
    producer.flush();
    for (Future<?> receipt : receipts) {
      try {
        receipt.get();
      } catch (ExecutionException failure) {
        throw new IllegalStateException("A record was not stored", failure);
      }
    }
  }

  private void transact(String cohort) throws InterruptedException {
    if (open && random.nextInt(3) > 0) {
      endTransaction();
      return;
    }
    if (!open) {
      transactional.beginTransaction();
      open = true;
      commits = random.nextInt(4) > 0;
    }
    produce(cohort, transactional, "transaction");
  }

  private void endTransaction() {
    count(commits ? "commit" : "abort");
    if (commits) {
      transactional.commitTransaction();
    } else {
      transactional.abortTransaction();
    }
    open = false;
  }

  private void sheet(String cohort) throws InterruptedException {
    count("sheet");
    Map<String, Row> rows = new LinkedHashMap<>();
    Stream.concat(
            some(plainCohort(cohort).young(now())).stream().map(Row::id),
            some(plainCohort(cohort).deletedIds()).stream())
        .forEach(id -> rows.put(id, fresh(id)));
    rows.put("never", fresh("never"));
    byte[] sheet =
        rows.values().stream()
            .map(row -> String.join("\t", row.id(), row.subject(), row.run(), row.note()))
            .collect(Collectors.joining("\n", "id\tsubject\trun\tnote\n", "\n"))
            .getBytes(UTF_8);
    refusal(cohort, client -> client.postPart("/samples", "metadata", sheet));
    rows.values().forEach(plainCohort(cohort)::update);
    allRead();
  }

  private void uploadWithoutReplacing(String cohort) throws InterruptedException {
    boolean keepBoth = random.nextBoolean();
    count(keepBoth ? "upload, keep-both" : "upload, refuse");
    String run = "K" + serial++;
    List<Row> known =
        some(plainCohort(cohort).young(now())).stream()
            .filter(row -> row.id().length() < 100)
            .toList();
    List<Row> rows =
        Stream.concat(known.stream().map(Row::id), Stream.of("s" + serial++))
            .map(id -> fresh(id).updatedBy(new Row(id, List.of(), "", run, "")))
            .toList();
    String refusal =
        refusal(
            cohort,
            client ->
                client.post(
                    "/samples?wait=0&ifKnown=" + (keepBoth ? "keep-both" : "refuse"),
                    body(cohort, rows)));
    known.forEach(row -> plainCohort(cohort).update(row.withoutFacts()));
    allRead();
    if (refusal.isEmpty() != (keepBoth || known.isEmpty())) {
      violations.add("An upload with " + known.size() + " known ids got: " + refusal);
    } else if (refusal.isEmpty()) {
      rows.forEach(
          row ->
              send(
                  cohort,
                  plainCohort(cohort).find(row.id()).isPresent()
                      ? row.named(row.id() + "." + run)
                      : row,
                  Way.KEYED));
    }
  }

  private void delete(String cohort) throws InterruptedException {
    List<Row> young = plainCohort(cohort).young(now());
    Row example = young.isEmpty() ? fresh("never") : pick(young);
    String subject = example.subject().isEmpty() ? "P0" : example.subject();
    String run = example.run().isEmpty() ? "R0" : example.run();
    int choice = random.nextInt(40);
    boolean whole = choice == 0 && cohort.equals(COHORTS.get(0));
    String path =
        whole
            ? ""
            : choice < 15
                ? "/samples/" + ServiceClient.segment(example.id())
                : choice < 32 ? "/subjects/" + subject : "/runs/" + run;
    Predicate<Row> matches =
        row ->
            whole
                || (choice < 15
                    ? row.id().equals(example.id())
                    : choice < 32 ? row.subject().equals(subject) : row.run().equals(run));
    boolean purge = random.nextInt(6) == 0;
    count((whole ? "delete all" : "delete") + (purge ? " and purge" : ""));
    AtomicReference<Fields> answer = new AtomicReference<>(new Fields(Map.of("done", true)));
    String refusal =
        refusal(cohort, client -> answer.getAndSet(client.delete(path + "?purge=" + purge)));
    if (!requireNonNull(answer.get()).flag("done")) {
      awaitHistory(
          cohort,
          entries ->
              entries.stream()
                  .anyMatch(
                      entry -> entry.text("id").equals(requireNonNull(answer.get()).text("id"))));
    }
    if (requireNonNull(answer.get()).text("unreadNote").isEmpty()) {
      allRead();
    } else if (!open) {
      // Behind a long backlog, a correction may come before or after the deletion.
      underWay.keySet().stream()
          .map(key -> key.split("/", 2))
          .forEach(key -> plainCohort(key[0]).leaveOpen(key[1]));
    }
    if (plainCohort(cohort).delete(matches, now()) > 0 && !refusal.isEmpty()) {
      violations.add("The deletion of " + cohort + path + " got: " + refusal);
    }
  }

  /**
   * Waits for the purges if asked to, and compares every instance's exports with the plain cohorts.
   */
  public Comparison compare(boolean afterPurges) throws InterruptedException {
    if (open) {
      endTransaction();
    }
    for (String cohort : afterPurges ? COHORTS : List.<String>of()) {
      awaitHistory(
          cohort,
          entries -> entries.stream().noneMatch(entry -> entry.text("purge").equals("pending")));
    }
    Comparison all = new Comparison(0, 0, List.copyOf(violations));
    violations.clear();
    for (Server instance : instances) {
      for (String cohort : COHORTS) {
        ServiceClient client = instance.client(cohort);
        AtomicReference<Comparison> own = new AtomicReference<>(Comparison.NONE);
        Waiting.until(
            "an export",
            PATIENCE,
            () -> {
              client.post("/known?ifKnown=refuse", "[]".getBytes(UTF_8));
              allRead();
              long from = now();
              own.set(
                  plainCohort(cohort)
                      .compare(
                          Exports.read(client, false), Exports.read(client, true), from, now()));
              return true;
            });
        all = all.plus(requireNonNull(own.get()));
      }
    }
    return all;
  }

  /** Some new samples, and some under ids that are or were in use. */
  private List<Row> rows(String cohort, Way way, boolean changes) {
    PlainCohort own = plainCohort(cohort);
    Map<String, Row> rows = new LinkedHashMap<>();
    for (Row known : some(own.young(now()))) {
      int choice = random.nextInt(changes ? 4 : 2);
      rows.put(
          known.id(),
          choice == 0
              ? known
              : choice == 1
                  ? known.withoutFacts()
                  : choice == 2 ? known.withoutFacts().updatedBy(fresh("")) : fresh(known.id()));
    }
    some(own.deletedIds()).stream().limit(1).forEach(id -> rows.put(id, fresh(id)));
    rows.keySet()
        .removeIf(
            id ->
                underWay.containsKey(cohort + "/" + id)
                    && (open
                        || way == Way.KEYLESS
                        || underWay.get(cohort + "/" + id) == Way.KEYLESS));
    for (int more = 1 + random.nextInt(12); more > 0; more--) {
      Row row = fresh("s" + serial++);
      rows.put(row.id(), row);
    }
    return List.copyOf(rows.values());
  }

  private Row fresh(String id) {
    boolean first = random.nextBoolean();
    return new Row(
        id,
        Stream.of(first ? 7000 : 600, first ? 400 : 4800, first ? 150 : 1800, 100)
            .map(mean -> (long) mean + random.nextInt(mean))
            .toList(),
        maybe("P" + random.nextInt(30)),
        maybe("R" + random.nextInt(30)),
        maybe("n" + serial++));
  }

  private String maybe(String fact) {
    return random.nextInt(4) == 0 ? "" : fact;
  }

  private void send(String cohort, Row row, Way way) {
    plainCohort(cohort).send(row, now());
    underWay.put(cohort + "/" + row.id(), way);
  }

  private void allRead() {
    underWay.clear();
    cohorts.values().forEach(cohort -> cohort.allRead(now()));
  }

  private void awaitHistory(String cohort, Predicate<List<Fields>> condition)
      throws InterruptedException {
    Waiting.until(
        "the history of " + cohort,
        PATIENCE,
        () ->
            condition.test(
                instances.get(0).client(cohort).get("/history?limit=5000").list("history")));
  }

  /** Asks any instance, until one is not too busy. */
  private void ask(String cohort, Request<?> request) throws InterruptedException {
    ServiceClient client = pick(instances).client(cohort);
    Waiting.until(
        "an answer",
        PATIENCE,
        () -> {
          request.ask(client);
          return true;
        });
  }

  /** The reason if it is refused; otherwise empty. */
  private String refusal(String cohort, Request<?> request) throws InterruptedException {
    StringBuilder reason = new StringBuilder();
    ask(
        cohort,
        client -> {
          try {
            return request.ask(client);
          } catch (InputException refused) {
            return reason.append(refused.getMessage());
          }
        });
    return reason.toString();
  }

  private static byte[] body(String cohort, List<Row> rows) {
    return Json.bytes(rows.stream().map(row -> row.document(cohort)).toList());
  }

  private PlainCohort plainCohort(String name) {
    return requireNonNull(cohorts.get(name));
  }

  private <T> T pick(List<T> all) {
    return all.get(random.nextInt(all.size()));
  }

  /** Up to three of the latest, which are the likeliest to be still on their way. */
  private <T> List<T> some(List<T> all) {
    List<T> latest = all.subList(Math.max(0, all.size() - 40), all.size());
    return latest.isEmpty()
        ? List.of()
        : Stream.generate(() -> pick(latest)).limit(random.nextInt(4)).distinct().toList();
  }

  private void count(String kind) {
    taken.merge(kind, 1, Integer::sum);
  }

  private static long now() {
    return System.currentTimeMillis();
  }

  @Override
  public void close() {
    plain.close();
    transactional.close();
  }
}
