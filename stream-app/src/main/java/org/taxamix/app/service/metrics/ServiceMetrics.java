package org.taxamix.app.service.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.core.model.DriftStatus;
import org.taxamix.core.model.Status;

/** The service's own meters. Thread-safe. */
public final class ServiceMetrics {
  /**
   * Cohorts past this many share one label, so that users cannot grow the metrics without bound.
   */
  public static final int LABELLED_COHORTS = 100;

  private static final String UPDATED = "taxamix.samples.updated";
  private static final String RESCORED = "taxamix.samples.rescored";
  private static final String EXPIRED = "taxamix.samples.expired";
  private static final String SKIPPED = "taxamix.records.skipped";
  private static final String STREAM_FAILURES = "taxamix.stream.failures";
  private static final String REFUSED = "taxamix.http.refused";
  private static final String REJECTED = "taxamix.rejected";
  private static final String NOTIFICATIONS = "taxamix.notifications";
  private static final String SCORED = "taxamix.samples.scored";
  private static final String REFIT_DURATION = "taxamix.refit.duration";
  private static final String REFIT_FAILURES = "taxamix.refit.failures";
  private static final String DRIFT_REPORTS = "taxamix.drift.reports";

  private static final String REST = "(other)";
  private static final Duration[] LATENCY_BUCKETS =
      LongStream.of(5, 10, 25, 50, 100, 250, 500, 1000, 2500, 10_000, 60_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final MeterRegistry registry;
  private final Set<String> labelled = ConcurrentHashMap.newKeySet();
  private final Map<String, CohortStatus> statuses = new ConcurrentHashMap<>();
  private final Map<List<String>, Counter> scored = new ConcurrentHashMap<>();
  private final AtomicLong waiting = new AtomicLong();
  private final Timer latency;
  private final Counter retries;
  private final Counter corrections;

  public ServiceMetrics(MeterRegistry registry) {
    this.registry = registry;
    latency =
        Timer.builder("taxamix.score.latency")
            .description("From reaching Kafka to being scored, for samples that did not wait")
            .serviceLevelObjectives(LATENCY_BUCKETS)
            .register(registry);
    retries = registry.counter("taxamix.samples.retried");
    corrections = registry.counter("taxamix.samples.corrected");
    registry.gauge("taxamix.samples.waiting", waiting);
    // A counter that is born at one shows no increase, so each starts at zero.
    List.of(UPDATED, RESCORED, EXPIRED, SKIPPED, STREAM_FAILURES, REFUSED)
        .forEach(registry::counter);
    List.of("unreadable", "invalid", "limit", "command")
        .forEach(cause -> registry.counter(REJECTED, "cause", cause));
    List.of("delivered", "failed", "dropped")
        .forEach(outcome -> registry.counter(NOTIFICATIONS, "outcome", outcome));
  }

  public MeterRegistry registry() {
    return registry;
  }

  private String label(String cohort) {
    if (!labelled.contains(cohort)) {
      synchronized (labelled) {
        if (labelled.size() >= LABELLED_COHORTS) {
          return REST;
        }
        labelled.add(cohort);
        startAtZero(cohort);
        if (labelled.size() == LABELLED_COHORTS) {
          startAtZero(REST);
        }
      }
    }
    return cohort;
  }

  private void startAtZero(String label) {
    for (Status status : Status.values()) {
      registry.counter(SCORED, "cohort", label, "status", status.toString());
    }
    for (DriftStatus status : DriftStatus.values()) {
      registry.counter(DRIFT_REPORTS, "cohort", label, "status", status.toString());
    }
    registry.counter(REFIT_FAILURES, "cohort", label);
    registry.timer(REFIT_DURATION, "cohort", label);
  }

  public void scored(String cohort, String status) {
    scored
        .computeIfAbsent(
            List.of(label(cohort), status),
            tags -> registry.counter(SCORED, "cohort", tags.get(0), "status", status))
        .increment();
  }

  public void latency(long micros) {
    latency.record(Math.max(0, micros), TimeUnit.MICROSECONDS);
  }

  public void retried() {
    retries.increment();
  }

  public void corrected() {
    corrections.increment();
  }

  public void updated() {
    registry.counter(UPDATED).increment();
  }

  public void rescored(int samples) {
    registry.counter(RESCORED).increment(samples);
  }

  public void waiting(long change) {
    waiting.addAndGet(change);
  }

  public void rejected(String cause) {
    registry.counter(REJECTED, "cause", cause).increment();
  }

  /** A record on one of the service's own topics could not be read. */
  public void skipped() {
    registry.counter(SKIPPED).increment();
  }

  /** An attempt was delivered or failed, or a notification was dropped. */
  public void notified(String outcome) {
    registry.counter(NOTIFICATIONS, "outcome", outcome).increment();
  }

  /** Retention removed this many records of the samples topic before they were read. */
  public void expired(long records) {
    registry.counter(EXPIRED).increment((double) records);
  }

  public void streamFailed() {
    registry.counter(STREAM_FAILURES).increment();
  }

  public void requestRefused() {
    registry.counter(REFUSED).increment();
  }

  public void refitted(String cohort, long millis) {
    registry.timer(REFIT_DURATION, "cohort", label(cohort)).record(millis, TimeUnit.MILLISECONDS);
  }

  public void refitFailed(String cohort) {
    registry.counter(REFIT_FAILURES, "cohort", label(cohort)).increment();
  }

  public void reported(String cohort, String status) {
    registry.counter(DRIFT_REPORTS, "cohort", label(cohort), "status", status).increment();
  }

  /** Keeps a cohort's gauges current, on every instance. */
  public void track(CohortStatus status) {
    String cohort = status.cohort();
    if (status.deleted()) {
      forget(cohort);
      return;
    }
    if (label(cohort).equals(REST) || statuses.put(cohort, status) != null) {
      return;
    }
    gauge("taxamix.model.version", cohort, CohortStatus::activeVersion);
    gauge("taxamix.model.pinned", cohort, now -> now.pinned() ? 1 : 0);
    gauge(
        "taxamix.model.age.seconds",
        cohort,
        now ->
            now.latestVersion() == 0
                ? Double.NaN
                : (double) (System.currentTimeMillis() - now.modelCreatedAt()) / 1000);
    gauge("taxamix.refit.failing", cohort, now -> now.refitError() == null ? 0 : 1);
    gauge("taxamix.window.samples", cohort, now -> (double) now.windowSamples());
    gauge(
        "taxamix.drift.status",
        cohort,
        now -> "drift".equals(now.driftStatus()) ? 2 : "warning".equals(now.driftStatus()) ? 1 : 0);
  }

  private void forget(String cohort) {
    if (labelled.remove(cohort)) {
      registry.getMeters().stream()
          .filter(meter -> cohort.equals(meter.getId().getTag("cohort")))
          .forEach(registry::remove);
      scored.keySet().removeIf(tags -> tags.get(0).equals(cohort));
      statuses.remove(cohort);
    }
  }

  private void gauge(String name, String cohort, ToDoubleFunction<CohortStatus> read) {
    Gauge.builder(name, () -> read.applyAsDouble(statuses.get(cohort)))
        .tag("cohort", cohort)
        .register(registry);
  }
}
