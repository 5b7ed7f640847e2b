package org.taxamix.bench.faults;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.taxamix.app.service.kafka.Ports;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.bench.process.Server;

/**
 * Injects faults into real processes under load, then audits the topics. Arguments: {@code short}
 * for one fault of each kind, and a seed. Exits with 1 on any violation or slow recovery.
 */
public final class FaultSuite {
  private static final double RECOVERY_SECONDS = 30;
  private static final int SAMPLES_A_SECOND = 250;
  private static final Duration LONGEST = Duration.ofHours(1);

  private final Path scratch;
  private final boolean brief;
  private final Random random;
  private final Map<String, List<Double>> recoveries = new TreeMap<>();
  private final List<String> violations = new ArrayList<>();
  private int samples;

  private FaultSuite(boolean brief, long seed) throws IOException {
    this.brief = brief;
    random = new Random(seed);
    scratch = Places.scratch("faults");
  }

  public static void main(String[] args)
      throws IOException, InterruptedException, ExecutionException {
    long seed =
        Arrays.stream(args)
            .filter(arg -> arg.matches("\\d+"))
            .mapToLong(Long::parseLong)
            .findFirst()
            .orElse(1);
    FaultSuite suite = new FaultSuite(List.of(args).contains("short"), seed);
    suite.sharedBroker();
    suite.allInOne();
    System.exit(suite.report(seed) ? 0 : 1);
  }

  private void sharedBroker() throws IOException, InterruptedException, ExecutionException {
    try (Server broker = Server.broker(scratch.resolve("broker"))) {
      List<String> settings =
          Stream.concat(
                  Faults.SETTINGS.stream(),
                  Stream.of("kafka.bootstrap.servers=" + broker.address()))
              .toList();
      List<Server> instances =
          Stream.of("a", "b", "spare")
              .map(name -> Server.instance(scratch.resolve(name), settings))
              .toList();
      try (Load load = new Load(instances)) {
        broker.start().awaitReady();
        instances.get(0).start();
        instances.get(1).start().awaitReady();
        instances.get(0).awaitReady();
        load.probe(Load.COHORT);
        byte[] model = instances.get(0).client(Load.COHORT).getBytes("/models/active");
        for (String cohort : List.of(Faults.THROWING, Faults.SLOW)) {
          instances.get(0).client(cohort).post("/models", model);
        }
        load.start(SAMPLES_A_SECOND, LONGEST);
        Faults faults = new Faults(broker, instances, load, random);
        for (Faults.Kind kind : plan()) {
          Thread.sleep(random.nextInt(2000));
          recover(
              kind.name().toLowerCase(Locale.ROOT).replace('_', ' '), faults.inject(kind), load);
        }
        audit(broker.address(), load);
      } finally {
        instances.forEach(Server::close);
      }
    }
  }

  private List<Faults.Kind> plan() {
    List<Faults.Kind> plan = new ArrayList<>(List.of(Faults.Kind.values()));
    for (int round = 0; !brief && round < 3; round++) {
      plan.addAll(EnumSet.range(Faults.Kind.KILL_WHILE_SCORING, Faults.Kind.CORRUPT_EVERY_TOPIC));
    }
    Collections.shuffle(plan, random);
    return plan;
  }

  private void allInOne() throws IOException, InterruptedException, ExecutionException {
    int kafkaPort = Ports.free();
    try (Server service =
            Server.instance(
                scratch.resolve("all-in-one"),
                Stream.concat(Faults.SETTINGS.stream(), Stream.of("broker.port=" + kafkaPort))
                    .toList());
        Load load = new Load(List.of(service))) {
      service.start().awaitReady();
      load.start(SAMPLES_A_SECOND, LONGEST);
      load.probe(Load.COHORT);
      for (int kill = 0; kill < (brief ? 1 : 12); kill++) {
        Thread.sleep(random.nextInt(3000));
        recover("kill the all-in-one process", Faults.restart(service), load);
      }
      audit("127.0.0.1:" + kafkaPort, load);
      service.stop();
    }
  }

  private void recover(String fault, long since, Load load) throws InterruptedException {
    load.probe(Load.COHORT);
    double seconds = (double) (System.nanoTime() - since) / 1e9;
    recoveries.computeIfAbsent(fault, name -> new ArrayList<>()).add(seconds);
    System.err.println(fault + ": scoring after " + Page.fixed(seconds, 1) + " s");
  }

  private void audit(String servers, Load load) throws InterruptedException, ExecutionException {
    load.finish();
    Audit audit = Audit.of(servers, load.acknowledged());
    System.err.println(load.acknowledged().size() + " acknowledged; " + audit);
    samples += load.acknowledged().size();
    violations.addAll(audit.violations());
  }

  /** The short form runs on shared CI machines, so it judges what was lost and not how fast. */
  private boolean report(long seed) throws IOException {
    Page page = new Page("Faults", "faults");
    page.paragraph(
        """
        Real processes on loopback take 250 samples a second while faults strike in a seeded order: first a
        broker with two instances and a spare, then the all-in-one process. A kill is SIGKILL. Recovery runs
        from launching the replacement, or else from the end of the fault, until 60 new samples spread over
        the partitions all have assignments through HTTP.
        """);
    page.table("Fault", "Times", "Slowest recovery");
    recoveries.forEach(
        (fault, seconds) ->
            page.row(fault, seconds.size(), Page.fixed(Collections.max(seconds), 1) + " s"));
    List<Double> all = recoveries.values().stream().flatMap(List::stream).toList();
    boolean prompt = Collections.max(all) <= RECOVERY_SECONDS;
    page.paragraph(
        "With seed "
            + seed
            + ": "
            + all.size()
            + " faults and "
            + Page.fixed(samples, 0)
            + " acknowledged samples. A `read_committed` consumer found "
            + violations.size()
            + " violations\n(a sample without exactly one assignment, or a model version or drift report out of sequence).\nRecovery within 30 s: "
            + Page.verdict(prompt)
            + ".");
    violations.stream().limit(20).forEach(System.err::println);
    if (!brief) {
      page.save("faults.md");
    }
    return violations.isEmpty() && (brief || prompt);
  }
}
