package org.taxamix.bench.faults;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.cli.client.Fields;
import org.taxamix.app.json.Json;
import org.taxamix.bench.process.Server;
import org.taxamix.bench.process.Waiting;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.internal.model.document.Tree;
import org.taxamix.core.internal.model.simulate.Study;

/**
 * Sends simulated samples at a steady rate to whichever instance answers, and remembers each
 * acknowledgement.
 */
final class Load implements AutoCloseable {
  static final String COHORT = "main";

  private static final int BATCH = 100;
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final List<Server> instances;
  private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
  private final Set<String> deleted = ConcurrentHashMap.newKeySet();
  private final AtomicInteger batches = new AtomicInteger();
  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private volatile boolean stopping;
  private @Nullable Future<?> running;

  Load(List<Server> instances) {
    this.instances = instances;
  }

  /** Cohort and id of every sample that Kafka confirmed. */
  Set<String> acknowledged() {
    return acknowledged;
  }

  int deletedCount() {
    return deleted.size();
  }

  /** Those of the main cohort that were not deleted. */
  Set<String> kept() {
    return acknowledged.stream()
        .filter(sample -> sample.startsWith(COHORT + "/") && !deleted.contains(sample))
        .collect(Collectors.toSet());
  }

  /** Sends a run, and returns its id once it has its assignments. */
  String sendRun() throws InterruptedException {
    return "b" + send(COHORT, 5 * BATCH, "1s", true);
  }

  /** Asks until the run is gone, whatever became of the earlier requests. */
  void deleteRun(String run) throws InterruptedException {
    AtomicInteger turn = new AtomicInteger();
    Waiting.until(
        "the deletion of " + run,
        PATIENCE,
        () -> {
          try {
            return instances
                .get(turn.incrementAndGet() % instances.size())
                .client(COHORT)
                .delete("/runs/" + run)
                .flag("done");
          } catch (InputException refused) {
            return String.valueOf(refused.getMessage()).contains("no sample of run");
          }
        });
    acknowledged.stream()
        .filter(sample -> sample.startsWith(COHORT + "/" + run + "-"))
        .forEach(deleted::add);
  }

  void start(int samplesASecond, Duration longest) {
    long start = System.nanoTime();
    running =
        thread.submit(
            () -> {
              for (long sent = 0;
                  !stopping && System.nanoTime() - start < longest.toNanos();
                  sent += BATCH) {
                TimeUnit.NANOSECONDS.sleep(
                    start + sent * 1_000_000_000 / samplesASecond - System.nanoTime());
                send(COHORT, BATCH, "0", false);
              }
              return true;
            });
  }

  /** Returns once new samples, enough to reach every partition, have their assignments. */
  void probe(String cohort) throws InterruptedException {
    send(cohort, 60, "1s", true);
  }

  /** A batch whose answer was lost is sent again, as a real client would. */
  private int send(String cohort, int count, String wait, boolean untilAssigned)
      throws InterruptedException {
    int batch = batches.incrementAndGet();
    CountTable table = Study.one().simulator().draw(count, "b" + batch + "-", batch).table();
    byte[] body =
        Json.bytes(
            IntStream.range(0, count)
                .mapToObj(
                    i ->
                        Tree.object(
                            "sampleId",
                            table.sampleId(i),
                            "counts",
                            table.counts(i),
                            "runId",
                            "b" + batch,
                            "subjectId",
                            i % 5 == 0 ? "p" + i : null))
                .toList());
    AtomicInteger turn = new AtomicInteger(batch);
    Waiting.until(
        "batch " + batch,
        PATIENCE,
        () -> {
          Server instance = instances.get(turn.incrementAndGet() % instances.size());
          if (!instance.isAlive()) {
            return false;
          }
          Fields answer = instance.client(cohort).post("/samples?wait=" + wait, body);
          IntStream.range(0, count)
              .forEach(i -> acknowledged.add(cohort + "/" + table.sampleId(i)));
          return !untilAssigned || answer.list("pending").isEmpty();
        });
    return batch;
  }

  /** Stops sending, and fails if the sending did. */
  void finish() throws InterruptedException, ExecutionException {
    stopping = true;
    requireNonNull(running).get();
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
