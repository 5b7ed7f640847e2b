package org.taxamix.bench.faults;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.taxamix.app.cli.client.Fields;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.bench.Places;
import org.taxamix.bench.process.Server;
import org.taxamix.bench.process.Waiting;

/**
 * The faults of a deployment on an external broker. Each returns when it has restarted what it
 * stopped.
 */
final class Faults {
  /** The kinds of fault. */
  enum Kind {
    KILL_WHILE_SCORING,
    KILL_WHILE_REFITTING,
    KILL_BROKER,
    JOIN_AND_LEAVE,
    DELETE_STATE,
    CORRUPT_EVERY_TOPIC,
    REFIT_THROWS,
    REFIT_OUTLASTS_TIMEOUTS
  }

  static final String THROWING = "throwing";
  static final String SLOW = "slow";

  /**
   * The slow refit is stopped after 25 s, past the 20 s poll and 10 s session and transaction
   * timeouts.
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

  private final Server broker;
  private final List<Server> instances;
  private final Load load;
  private final Random random;

  /** The last of the three instances is a spare that joins and leaves. */
  Faults(Server broker, List<Server> instances, Load load, Random random) {
    this.broker = broker;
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
      case KILL_BROKER -> {
        return restart(broker);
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
    server.start().awaitReady();
    return start;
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
    Map<String, Object> config = Map.of("bootstrap.servers", broker.address());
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
