package org.taxamix.bench.faults;

import java.io.IOException;
import java.nio.file.Files;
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
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.Ports;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.bench.process.Brokers;
import org.taxamix.bench.process.Server;
import org.taxamix.bench.record.RecordRun;
import org.taxamix.core.internal.stats.Quantiles;

/**
 * Injects faults into real processes under load, then audits the topics. Arguments: {@code short}
 * for the quicker kinds of fault once on one broker, {@code ci} for those of one process, {@code
 * upgrade} or {@code record} for that part alone, and a seed. Exits with 1 on any violation, and on
 * a slow recovery in the whole suite.
 */
public final class FaultSuite {
  private static final double RECOVERY_SECONDS = 30;
  private static final String UPGRADE = "upgrade an instance";
  private static final int SAMPLES_A_SECOND = 125;
  private static final int RECORD_ROUNDS = 8;
  private static final int LEAST_SAMPLES = 200_000;
  private static final Duration LONGEST = Duration.ofHours(1);

  /** Seconds until scoring resumed, and until every process was back. */
  private record Recovery(double scoring, double whole) {}

  private interface Mending {
    void await() throws IOException, InterruptedException;
  }

  private final Path scratch;
  private final boolean brief;
  private final Random random;
  private final Map<String, List<Recovery>> recoveries = new TreeMap<>();
  private final List<String> violations = new ArrayList<>();
  private final List<List<Object>> audits = new ArrayList<>();
  private int faults;
  private @Nullable RecordRun recordRun;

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
    List<String> words = List.of(args);
    boolean whole = Stream.of("short", "ci", "upgrade", "record").noneMatch(words::contains);
    FaultSuite suite = new FaultSuite(!whole, seed);
    boolean quick = words.contains("short") || words.contains("ci");
    if (whole || words.contains("short")) {
      suite.sharedBrokers();
    }
    if (whole || quick) {
      suite.allInOne();
    }
    if (whole || words.contains("upgrade")) {
      suite.upgrade();
    }
    if (!words.contains("upgrade")) {
      suite.againstAPlainModel(quick, seed);
    }
    System.exit(suite.report(seed) ? 0 : 1);
  }

  private List<Server> instances(Brokers brokers, String... names) {
    List<String> settings =
        Stream.concat(
                Faults.SETTINGS.stream(),
                Stream.of("kafka.bootstrap.servers=" + brokers.addresses()))
            .toList();
    return Stream.of(names).map(name -> Server.instance(scratch.resolve(name), settings)).toList();
  }

  private void sharedBrokers() throws IOException, InterruptedException, ExecutionException {
    try (Brokers brokers = brief ? Brokers.one(scratch) : Brokers.three(scratch)) {
      List<Server> instances = instances(brokers, "a", "b", "spare");
      try (Load load = new Load(instances)) {
        brokers.start();
        instances.get(0).start();
        instances.get(1).start().awaitReady();
        instances.get(0).awaitReady();
        load.probe(Load.COHORT);
        byte[] model = instances.get(0).client(Load.COHORT).getBytes("/models/active");
        for (String cohort : List.of(Faults.THROWING, Faults.SLOW)) {
          instances.get(0).client(cohort).post("/models", model);
        }
        load.start(SAMPLES_A_SECOND, LONGEST);
        Faults injector = new Faults(brokers, instances, load, random);
        List<Faults.Kind> plan = plan();
        for (int done = 0;
            done < plan.size() || (!brief && load.acknowledged().size() < LEAST_SAMPLES);
            done++) {
          Faults.Kind kind = plan.get(done % plan.size());
          Thread.sleep(random.nextInt(2000));
          recover(
              kind.name().toLowerCase(Locale.ROOT).replace('_', ' '),
              injector.inject(kind),
              load,
              injector::mend);
        }
        audit(brief ? "One broker" : "Three brokers", brokers.addresses(), instances, load);
      } finally {
        instances.forEach(Server::close);
      }
    }
  }

  private List<Faults.Kind> plan() {
    List<Faults.Kind> plan = new ArrayList<>(List.of(Faults.Kind.values()));
    for (int round = 0; !brief && round < 5; round++) {
      plan.addAll(
          EnumSet.range(Faults.Kind.KILL_WHILE_SCORING, Faults.Kind.FREEZE_PAST_THE_SESSION));
    }
    if (brief) {
      plan.removeAll(
          EnumSet.of(
              Faults.Kind.KILL_WHILE_SCORING,
              Faults.Kind.KILL_TRANSACTION_COORDINATOR,
              Faults.Kind.FREEZE_PAST_THE_SESSION,
              Faults.Kind.DELETE_STATE,
              Faults.Kind.STALE_STATE,
              Faults.Kind.REFIT_OUTLASTS_TIMEOUTS));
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
      for (int kill = 0; kill < (brief ? 1 : 5); kill++) {
        Thread.sleep(random.nextInt(3000));
        recover("kill the all-in-one process", Faults.restart(service), load, service::awaitReady);
      }
      audit("All in one", "127.0.0.1:" + kafkaPort, List.of(service), load);
      service.stop();
    }
  }

  /** Two instances of the last release are replaced one at a time, on their own data. */
  private void upgrade() throws IOException, InterruptedException, ExecutionException {
    String released = Places.releasedLauncher(Places.LAST_RELEASE);
    try (Brokers brokers =
        Brokers.three(Files.createDirectories(scratch.resolve("upgrade"))).start()) {
      List<Server> instances = instances(brokers, "old-a", "old-b");
      try (Load load = new Load(instances)) {
        for (Server instance : instances) {
          instance.launchedBy(released).start().awaitReady();
        }
        load.start(SAMPLES_A_SECOND, LONGEST);
        String run = load.sendRun();
        for (Server instance : instances) {
          Thread.sleep(20_000);
          instance.stop();
          recover(
              UPGRADE,
              Faults.restart(instance.launchedBy(Places.launcher())),
              load,
              instance::awaitReady);
        }
        load.deleteRun(run);
        audit("Upgrade from " + Places.LAST_VERSION, brokers.addresses(), instances, load);
      } finally {
        instances.forEach(Server::close);
      }
    }
  }

  private void againstAPlainModel(boolean quick, long seed)
      throws IOException, InterruptedException {
    recordRun =
        RecordRun.of(
            Files.createDirectories(scratch.resolve("record")),
            quick ? 1 : 2,
            quick ? 1 : RECORD_ROUNDS,
            seed);
    violations.addAll(recordRun.violations());
  }

  private void recover(String fault, long since, Load load, Mending mending)
      throws IOException, InterruptedException {
    load.probe(Load.COHORT);
    double scoring = (double) (System.nanoTime() - since) / 1e9;
    mending.await();
    Recovery recovery = new Recovery(scoring, (double) (System.nanoTime() - since) / 1e9);
    faults++;
    recoveries.computeIfAbsent(fault, name -> new ArrayList<>()).add(recovery);
    System.err.printf(
        "%s at %d samples: scoring after %.1f s, all back after %.1f s%n",
        fault, load.acknowledged().size(), recovery.scoring(), recovery.whole());
  }

  private static String seconds(
      List<Recovery> own, ToDoubleFunction<Recovery> part, double quantile) {
    return Page.fixed(
            Quantiles.ofSorted(own.stream().mapToDouble(part).sorted().toArray(), quantile), 1)
        + " s";
  }

  private void audit(String deployment, String servers, List<Server> instances, Load load)
      throws IOException, InterruptedException, ExecutionException {
    load.finish();
    Audit audit = Audit.of(servers, load.acknowledged());
    System.err.println(load.acknowledged().size() + " acknowledged; " + audit);
    List<String> found = new ArrayList<>(audit.violations());
    found.addAll(RecordAudit.of(servers, instances, load.kept()));
    violations.addAll(found);
    audits.add(
        List.of(
            deployment,
            faults,
            Page.fixed(load.acknowledged().size(), 0),
            Page.fixed(load.deletedCount(), 0),
            found.size()));
    faults = 0;
  }

  private static void report(Page page, RecordRun run) {
    page.paragraph("## Against a plain model");
    page.paragraph(
        """
        This checks that no order of ordinary actions loses a sample or brings one back. Seeded steps go, with no pause, to two
        instances and to a model in memory: uploads, producers with and without keys and transactions, reused ids, sheets,
        deletions and purges. `retention.age` is 40 s. Each minute an instance is killed, and the counts, facts and replaced
        counts that each instance exports are compared with the model. A sample may be there or not while it is about to expire.
        """);
    page.table(
        "Steps",
        "Deletions",
        "With a purge",
        "Kills",
        "Rows that agree",
        "Expired and gone",
        "Differences");
    page.row(
        steps(run, ".*"),
        steps(run, "delete.*"),
        steps(run, ".*purge"),
        steps(run, "restart"),
        Page.fixed(run.comparison().present(), 0),
        Page.fixed(run.comparison().expired(), 0),
        run.comparison().differences().size());
  }

  private static String steps(RecordRun run, String kinds) {
    return Page.fixed(
        run.steps().entrySet().stream()
            .filter(kind -> kind.getKey().matches(kinds))
            .mapToInt(Map.Entry::getValue)
            .sum(),
        0);
  }

  /** The short form runs on shared CI machines, so it judges what was lost and not how fast. */
  private boolean report(long seed) throws IOException {
    Page page = new Page("Faults", "faults");
    page.paragraph(
        """
        Real processes on loopback take 125 samples a second while faults strike in a seeded order. First
        come two instances and a spare on three brokers, with three replicas and `min.insync.replicas=2`;
        then the all-in-one process; then an upgrade, one instance at a time. A kill is SIGKILL, and an instance
        that it hits may hold only standbys. Times run from a process's death or, for other faults, from their end.
        Scoring has resumed when 60 new samples, spread over the partitions, all have assignments through HTTP on some
        instance. A killed instance is launched again at once, and a broker only then. All are back when each instance
        is ready and the standbys and replicas have caught up; the next fault waits for that.
        """);
    page.table("Fault", "Times", "Scoring resumes, median", "Slowest", "All are back, slowest");
    recoveries.forEach(
        (fault, own) ->
            page.row(
                fault,
                own.size(),
                seconds(own, Recovery::scoring, 0.5),
                seconds(own, Recovery::scoring, 1),
                seconds(own, Recovery::whole, 1)));
    boolean prompt =
        recoveries.entrySet().stream()
            .filter(fault -> !fault.getKey().equals(UPGRADE))
            .flatMap(fault -> fault.getValue().stream())
            .allMatch(recovery -> recovery.scoring() <= RECOVERY_SECONDS);
    page.paragraph(
        """
        Scoring resumes within 30 s of each fault, with seed %d: %s. The upgrade has no such target, since each instance
        also reads the kept samples again. A `read_committed` consumer then audits the topics. A violation
        is a sample without exactly one first assignment, a version or drift report out of sequence, a kept
        sample that an instance does not export, a current assignment that differs from the export in cluster
        or status, or a deleted sample that came back.
        """
            .formatted(seed, Page.verdict(prompt)));
    page.table("Deployment", "Faults", "Samples", "Deleted", "Violations");
    audits.forEach(row -> page.row(row.toArray()));
    if (recordRun != null) {
      report(page, recordRun);
    }
    violations.stream().limit(20).forEach(System.err::println);
    if (!brief) {
      page.save("faults.md");
    }
    return violations.isEmpty() && (brief || prompt);
  }
}
