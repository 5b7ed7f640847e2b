package org.taxamix.app.service.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ServiceMetricsTest {
  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private final ServiceMetrics metrics = new ServiceMetrics(registry);

  private void assertAddsNoSeries(Runnable events) {
    List<Meter> before = registry.getMeters();
    events.run();
    assertThat(registry.getMeters())
        .map(Meter::getId)
        .isSubsetOf(before.stream().map(Meter::getId).toList());
  }

  private void everyEventOf(String cohort) {
    List.of("ok", "ambiguous", "atypical", "low_depth", "unmatched")
        .forEach(status -> metrics.scored(cohort, status));
    List.of("stable", "warning", "drift").forEach(status -> metrics.reported(cohort, status));
    metrics.refitted(cohort, 1);
    metrics.refitFailed(cohort);
  }

  @Test
  void theServicesCountersAreThereBeforeTheirFirstEvent() {
    assertAddsNoSeries(
        () -> {
          metrics.retried();
          metrics.corrected();
          metrics.updated();
          metrics.rescored(1);
          metrics.expired(1);
          metrics.skipped();
          metrics.streamFailed();
          metrics.requestRefused();
          List.of("unreadable", "invalid", "limit", "command").forEach(metrics::rejected);
          List.of("delivered", "failed", "dropped").forEach(metrics::notified);
        });
  }

  @Test
  void aCohortsCountersAreThereOnceItIsKnown() {
    metrics.refitFailed("gut");
    assertAddsNoSeries(() -> everyEventOf("gut"));
  }

  @Test
  void theCountersOfSurplusCohortsAreThereBeforeTheFirstOfThem() {
    IntStream.range(0, ServiceMetrics.LABELLED_COHORTS).forEach(i -> metrics.refitFailed("c" + i));
    assertAddsNoSeries(() -> everyEventOf("surplus"));
  }
}
