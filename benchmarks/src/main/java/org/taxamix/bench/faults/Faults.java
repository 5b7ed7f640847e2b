package org.taxamix.bench.faults;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.taxamix.app.cli.client.Fields;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.bench.Places;
import org.taxamix.bench.process.Brokers;
import org.taxamix.bench.process.Server;
import org.taxamix.bench.process.Waiting;

/**
 * The faults of a deployment on an external broker. Each returns when it has launched again what it
 * stopped.
 */
final class Faults {
  /** The kinds of fault. */
  enum Kind {
    KILL_WHILE_SCORING,
    KILL_WHILE_REFITTING,
    KILL_WHILE_RESCORING,
    KILL_WHILE_DELETING,
    KILL_LEADER,
    JOIN_AND_LEAVE,
    DELETE_STATE,
    CORRUPT_EVERY_TOPIC,
    KILL_TRANSACTION_COORDINATOR,
    FREEZE_PAST_THE_SESSION,
    STALE_STATE,
    REFIT_THROWS,
    REFIT_OUTLASTS_TIMEOUTS
  }

  static final String THROWING = "throwing";
  static final String SLOW = "slow";

  /**
   * The slow refit is stopped after 25 s, past the timeouts: 20 s for a poll, 15 s for a
   * transaction and 10 s for a session.
   */
  static final List<String> SETTINGS =
      List.of(
          "kafka.max.poll.interval.ms=20000",
          "pool.refits=2",
          "fit.clusters=1-3",
          "fit.covariance=full",
          "refit.every-samples=4000",
          "refit.window-samples=4000",
          "cohort.throwing.fit.reference=NoSuchTaxon",
          "cohort.slow.fit.stability=10000",
          "cohort.slow.fit.covariance=factor",
          "cohort.slow.fit.clusters=6",
          "cohort.slow.refit.timeout=25s");

  private static final Duration PATIENCE = Duration.ofMinutes(2);

  /** Streams gives a task to a standby that is no more than this many records behind. */
  private static final int CAUGHT_UP = 10_000;

  private final Brokers brokers;
  private final List<Server> instances;
  private final Load load;
  private final Random random;

  /** The last of the three instances is a spare that joins and leaves. */
  Faults(Brokers brokers, List<Server> instances, Load load, Random random) {
    this.brokers = brokers;
    this.instances = instances;
    this.load = load;
    this.random = random;
  }

  /** Injects a fault and returns the moment from which recovery is timed. */
  long inject(Kind kind) throws IOException, InterruptedException, ExecutionException {
    Server victim = instances.get(random.nextInt(2));
    switch (kind) {
      case KILL_WHILE_SCORING -> {
        return restart(victim);
      }
      case KILL_WHILE_REFITTING -> {
        return restart(refitting());
      }
      case KILL_WHILE_RESCORING -> {
        return killWhileRescoring(victim);
      }
      case KILL_WHILE_DELETING -> {
        return killWhileDeleting(victim);
      }
      case KILL_LEADER, KILL_TRANSACTION_COORDINATOR -> {
        return killBroker(kind);
      }
      case FREEZE_PAST_THE_SESSION -> victim.freeze(Duration.ofSeconds(15));
      case STALE_STATE -> {
        return returnWithStaleState(victim);
      }
      case DELETE_STATE -> {
        victim.close();
        Places.delete(victim.folder().resolve("state"));
        return restart(victim);
      }
      case JOIN_AND_LEAVE -> {
        instances.get(2).start().awaitReady();
        load.probe(Load.COHORT);
        instances.get(2).stop();
      }
      case CORRUPT_EVERY_TOPIC -> corrupt();
      case REFIT_THROWS -> failRefit(THROWING, "NoSuchTaxon");
      case REFIT_OUTLASTS_TIMEOUTS -> failRefit(SLOW, "refit.timeout");
    }
    return System.nanoTime();
  }

  static long restart(Server server) throws IOException, InterruptedException {
    server.close();
    long start = System.nanoTime();
    server.start();
    return start;
  }

  /** The first model's clusters differ most from the latest's. */
  private long killWhileRescoring(Server victim) throws IOException, InterruptedException {
    order("/models/1/pin");
    Thread.sleep(300 + random.nextInt(500));
    long since = restart(victim);
    order("/unpin");
    return since;
  }

  private void order(String route) throws InterruptedException {
    AtomicInteger turn = new AtomicInteger();
    Waiting.until(
        route,
        PATIENCE,
        () ->
            instances
                .get(turn.incrementAndGet() % 2)
                .client(Load.COHORT)
                .post(route, new byte[0])
                .flag("done"));
  }

  private long killWhileDeleting(Server victim)
      throws IOException, InterruptedException, ExecutionException {
    String run = load.sendRun();
    FutureTask<Boolean> deletion =
        new FutureTask<>(
            () -> {
              load.deleteRun(run);
              return true;
            });
    new Thread(deletion).start();
    Thread.sleep(random.nextInt(1000));
    long since = restart(victim);
    deletion.get();
    return since;
  }

  /** With replicas the broker stays down, and {@link #mend} brings it back. */
  private long killBroker(Kind kind) throws IOException, InterruptedException, ExecutionException {
    if (brokers.nodes().size() == 1) {
      return restart(brokers.nodes().get(0));
    }
    try (Admin admin = brokers.admin()) {
      if (kind == Kind.KILL_LEADER) {
        TopicDescription samples =
            admin
                .describeTopics(List.of("taxamix.samples"))
                .allTopicNames()
                .get()
                .values()
                .iterator()
                .next();
        brokers
            .withId(
                samples.partitions().get(random.nextInt(samples.partitions().size())).leader().id())
            .close();
      } else {
        List<String> ids =
            admin.listTransactions().all().get().stream()
                .map(TransactionListing::transactionalId)
                .toList();
        brokers
            .withId(
                admin.describeTransactions(ids).all().get().values().stream()
                    .max(Comparator.comparingLong(one -> one.transactionStartTimeMs().orElse(0)))
                    .orElseThrow()
                    .coordinatorId())
            .close();
      }
    }
    return System.nanoTime();
  }

  /** Returns once both instances and every broker are back, and each has its copy of the data. */
  void mend() throws IOException, InterruptedException {
    for (Server node : brokers.nodes()) {
      if (!node.isAlive()) {
        node.start().awaitReady();
        brokers.awaitInSync();
      }
    }
    for (Server instance : instances.subList(0, 2)) {
      instance.awaitReady();
    }
    // The lag is unknown, and reads zero, until a store's first batch.
    for (int twice = 0; twice < 2; twice++) {
      Thread.sleep(1000);
      for (Server instance : instances.subList(0, 2)) {
        Waiting.until(
            "the standbys", PATIENCE, () -> instance.metric("taxamix_standby_lag") < CAUGHT_UP);
      }
    }
  }

  /** Its stores and index have missed samples and a deletion, and look sound. */
  private long returnWithStaleState(Server victim) throws IOException, InterruptedException {
    String run = load.sendRun();
    victim.stop();
    load.deleteRun(run);
    load.probe(Load.COHORT);
    return restart(victim);
  }

  /** Asks for refits until one is seen running, and returns its instance. */
  private Server refitting() throws InterruptedException {
    List<Server> found = new ArrayList<>();
    Waiting.until(
        "a refit",
        PATIENCE,
        () -> {
          instances.get(0).client(Load.COHORT).post("/refit", new byte[0]);
          for (Server instance : instances.subList(0, 2)) {
            if (instance.metric("taxamix_refits_active") > 0) {
              return found.add(instance);
            }
          }
          return false;
        });
    return found.get(0);
  }

  private void failRefit(String cohort, String reason) throws InterruptedException {
    // New samples make a refit due, if the request does not.
    load.probe(cohort);
    ServiceClient client = instances.get(0).client(cohort);
    Waiting.until(
        "the refit to be taken",
        PATIENCE,
        () -> client.get("").flag("refitting") || client.post("/refit", new byte[0]).flag("done"));
    Waiting.until(
        "the refit to fail",
        PATIENCE,
        () -> {
          Fields status = client.get("");
          return !status.flag("refitting") && status.text("refitError").contains(reason);
        });
    load.probe(cohort);
  }

  /** Every partition of every topic, the changelogs too. */
  private void corrupt() throws InterruptedException, ExecutionException {
    Map<String, Object> config = Map.of("bootstrap.servers", brokers.addresses());
    try (Admin admin = Admin.create(config);
        KafkaProducer<byte[], byte[]> producer =
            new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer())) {
      for (String topic : admin.listTopics().names().get()) {
        for (int partition = 0; partition < producer.partitionsFor(topic).size(); partition++) {
          producer.send(new ProducerRecord<>(topic, partition, Audit.GARBAGE, Audit.GARBAGE)).get();
        }
      }
    }
  }
}
