package org.taxamix.app.service.maintenance;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.service.index.RunIndex;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.Milestone;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.pacing.SpareTime;
import org.taxamix.avro.RunReport;
import org.taxamix.core.model.Verdict;
import org.taxamix.io.sample.Names;

/**
 * The thread that keeps the runs topic true to the index. It has no state of its own: a run whose
 * digest is not its report's gets a new one. So a crash loses nothing, and may repeat a report.
 */
public final class RunReporter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RunReporter.class);
  private static final long ROUND_MILLIS = 200;
  private static final long RETRY_MILLIS = 10_000;

  /** One upload's samples, or one deletion's, reach the index within this of each other. */
  private static final long SETTLE_MILLIS = 1000;

  /** While samples wait to be scored, there is one report in this time. */
  private static final long YIELDING_MILLIS = 1000;

  /** Runs that were stored before reports existed get theirs without an alarm. */
  private static final Duration NEWS = Duration.ofDays(1);

  private final Coordinator coordinator;
  private final BooleanSupplier mayReport;
  private final RunIndex runs;
  private final AtomicLong reports = new AtomicLong();
  private final Thread thread = new Thread(this::run, "taxamix-runs");

  /** {@code mayReport} says whether the index is whole, and all instances know of run reports. */
  public RunReporter(Coordinator coordinator, BooleanSupplier mayReport) {
    this.coordinator = coordinator;
    this.mayReport = mayReport;
    runs = coordinator.index().runs();
    thread.start();
  }

  private void run() {
    try {
      while (true) {
        Thread.sleep(mayReport.getAsBoolean() && coordinator.isHere() ? round() : ROUND_MILLIS);
      }
    } catch (InterruptedException | InterruptException stopping) {
      LOG.debug("Run reports stop", stopping);
    }
  }

  /**
   * Uploads first, since someone waits for them, and then the latest changes. Returns the pause.
   */
  private long round() throws InterruptedException {
    long began = System.nanoTime();
    int failures = 0;
    Map<RunIndex.Run, Long> changed = runs.changed();
    Set<RunIndex.Run> uploaded =
        changed.keySet().stream()
            .filter(run -> upload(run).isPresent())
            .collect(Collectors.toSet());
    for (Map.Entry<RunIndex.Run, Long> change :
        changed.entrySet().stream()
            .sorted(
                Comparator.comparing(
                        (Map.Entry<RunIndex.Run, Long> one) -> uploaded.contains(one.getKey()))
                    .thenComparing(Map.Entry::getValue)
                    .reversed())
            .toList()) {
      long quiet = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - change.getValue());
      try {
        long published = reports.get();
        if (quiet >= SETTLE_MILLIS && follow(change.getKey(), quiet)) {
          runs.settle(change.getKey(), change.getValue());
          if (reports.get() > published && SpareTime.isAnyBehind(System.currentTimeMillis())) {
            return YIELDING_MILLIS;
          }
          if (TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - began) > SETTLE_MILLIS) {
            return 0;
          }
        }
      } catch (InterruptException stopping) {
        throw stopping;
      } catch (CancellationException moved) {
        return ROUND_MILLIS;
      } catch (ExecutionException | RuntimeException failure) {
        LOG.warn(
            "The report of run {} will be tried again: {}",
            Names.quote(change.getKey().id()),
            failure.toString());
        failures++;
      }
    }
    return failures > 0 ? RETRY_MILLIS : ROUND_MILLIS;
  }

  /** Says whether the run's report is now true to it. */
  private synchronized boolean follow(RunIndex.Run run, long quiet)
      throws InterruptedException, ExecutionException {
    long digest = runs.digest(run);
    Optional<RunReport> before = runs.report(run);
    if (before.map(RunReport::getDigest).orElse(0L) == digest) {
      return true;
    }
    Map<String, Long> members = runs.members(run);
    return (members.isEmpty() || isComplete(run, members, before, quiet))
        && publish(run, digest, members, before);
  }

  private boolean isComplete(
      RunIndex.Run run, Map<String, Long> members, Optional<RunReport> before, long quiet) {
    long last = Collections.max(members.values());
    return quiet >= coordinator.instance().settings().cohort(run.cohort()).runQuiet()
        || before.filter(report -> Micros.of(report.getLastSubmittedAt()) >= last).isPresent()
        || upload(run)
            .filter(upload -> upload.at() >= last / 1000)
            .filter(upload -> members.size() >= Integer.parseInt(requireNonNull(upload.note())))
            .isPresent();
  }

  private Optional<Milestone> upload(RunIndex.Run run) {
    return coordinator.index().history().reached(Milestone.uploadOf(run.cohort(), run.id()));
  }

  private boolean publish(
      RunIndex.Run run, long digest, Map<String, Long> members, Optional<RunReport> before)
      throws InterruptedException, ExecutionException {
    Optional<RunReport> made =
        new RunReports(coordinator.instance(), coordinator.index()).make(run, digest, members);
    if ((made.isEmpty() && !members.isEmpty()) || runs.digest(run) != digest) {
      return false;
    }
    // Before the report, so that a crash between the two repeats it and does not lose it.
    if (made.filter(RunReporter::hasFailed)
            .filter(report -> report.getLastSubmittedAt().isAfter(Instant.now().minus(NEWS)))
            .isPresent()
        && before.filter(RunReporter::hasFailed).isEmpty()) {
      coordinator
          .producer()
          .submit(run.cohort(), new CohortEvent.RunFailed(run.id(), digest, summary(made.get())));
    }
    send(run, made);
    reports.incrementAndGet();
    coordinator.await(
        () ->
            runs.report(run).map(RunReport::getDigest).orElse(0L) == digest
                || runs.digest(run) != digest);
    return true;
  }

  private static boolean hasFailed(RunReport report) {
    return report.getVerdict().equals(Verdict.FAIL.toString());
  }

  private static String summary(RunReport report) {
    return "%d of its %d samples and controls are flagged: %s."
        .formatted(
            report.getFlagged().size(),
            report.getSamples(),
            report.getFlagged().stream()
                .flatMap(row -> row.getFlags().stream())
                .distinct()
                .sorted()
                .collect(Collectors.joining(", ")));
  }

  private void send(RunIndex.Run run, Optional<RunReport> report) throws InterruptedException {
    Encodings encodings = coordinator.instance().encodings();
    coordinator
        .producer()
        .send(
            List.of(
                new ProducerRecord<>(
                    encodings.topics().runs(),
                    Topics.key(run.cohort(), run.id()),
                    report.map(encodings::output).orElse(null))));
  }

  /** Returns once no report is being made from what the index held before. */
  synchronized void awaitIdle() {
    LOG.debug("No run report is under way");
  }

  /** Writes a run's report again, or a new one if it has changed, before a purge cuts the old. */
  synchronized boolean rewrite(RunIndex.Run run) throws InterruptedException, ExecutionException {
    long digest = runs.digest(run);
    Optional<RunReport> before = runs.report(run);
    if (before.map(RunReport::getDigest).orElse(0L) != digest) {
      return publish(run, digest, runs.members(run), before);
    }
    send(run, before);
    return true;
  }

  @Override
  public void close() throws InterruptedException {
    thread.interrupt();
    thread.join(10_000);
  }
}
