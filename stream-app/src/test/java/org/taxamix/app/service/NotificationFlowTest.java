package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Simulated;

class NotificationFlowTest {
  @TempDir Path state;

  private static void runUntil(Driver driver, BooleanSupplier done) {
    await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(20))
        .until(
            () -> {
              driver.advance(Duration.ofMillis(100));
              return done.getAsBoolean();
            });
  }

  /** Delivery is at least once, and the driver's clock outruns the receiver. */
  private static List<String> distinctEvents(Receiver receiver) {
    return receiver.accepted.stream().distinct().map(body -> body.get("event").asText()).toList();
  }

  @Test
  void eachChangeIsToldOnceAndInOrder() throws IOException {
    try (Receiver receiver = new Receiver();
        Driver driver =
            new Driver(state, "notify.url=" + receiver.url(), "refit.every-samples=9999")) {
      String cohort = "<!channel> @all *a* _b_ ~c~ `d` http://e run_1";
      driver.command(cohort, "import", null, Simulated.model());
      double[] shares = {0.6, 0.1, 0.1, 0.1, 0.6, 0.6, 0.1};
      for (int window = 0; window < shares.length; window++) {
        driver.send(Simulated.samples(cohort, "w" + window + "-", 100, shares[window]));
      }
      driver.command(cohort, "baseline", null, null);
      runUntil(driver, () -> distinctEvents(receiver).size() >= 4);
      assertThat(distinctEvents(receiver))
          .containsExactly("drift-began", "drift-ended", "drift-began", "drift-ended");
      assertThat(receiver.accepted.get(0).get("cohort").asText()).isEqualTo(cohort);
      assertThat(receiver.accepted.get(0).get("text").asText())
          .contains("report 2", "Cluster 't1' went from", "run_1")
          .doesNotContain("<", "@", "*", "_b", "b_", "~", "`", "://");
    }
  }

  @Test
  void correctingTheSamplesOfAnAlarmTestsThemAgainAndEndsIt() throws IOException {
    try (Receiver receiver = new Receiver();
        Driver driver =
            new Driver(state, "notify.url=" + receiver.url(), "refit.every-samples=9999")) {
      drift(driver, "gut");
      runUntil(driver, () -> !receiver.accepted.isEmpty());
      driver.send(Simulated.samples("gut", "a", 100, 0.6));
      runUntil(driver, () -> distinctEvents(receiver).size() >= 2);
      assertThat(distinctEvents(receiver)).containsExactly("drift-began", "drift-ended");
    }
  }

  @Test
  void refitsThatGoOnFailingAreToldOnceAndASilentReceiverIsGivenUpOn() throws IOException {
    try (Receiver receiver = new Receiver();
        Driver driver = new Driver(state, "notify.url=" + receiver.url())) {
      receiver.status = Receiver.SILENT;
      driver.failRefits = true;
      driver.send(Simulated.samples("gut", "a", 60, 0.6));
      driver.send(Simulated.samples("gut", "b", 60, 0.6));
      assertThat(driver.refitSizes).hasSizeGreaterThan(1);
      runUntil(driver, () -> receiver.attempts.size() >= 2);
      assertThat(Set.copyOf(receiver.attempts))
          .singleElement()
          .asString()
          .contains("refit-failed", "out of luck");

      driver.advance(Duration.ofHours(25));
      driver.advance(Duration.ofMinutes(10));
      driver.advance(Duration.ofMinutes(10));
      assertThat(driver.meters.counter("taxamix.notifications", "outcome", "dropped").count())
          .isEqualTo(1);
    }
  }

  private static double count(Driver driver, String outcome) {
    return driver.meters.counter("taxamix.notifications", "outcome", outcome).count();
  }

  private static void drift(Driver driver, String cohort) {
    driver.command(cohort, "import", null, Simulated.model());
    driver.send(Simulated.samples(cohort, "a", 100, 0.1));
  }

  @Test
  void aRefusedNotificationDoesNotHoldUpTheNext() throws IOException {
    try (Receiver receiver = new Receiver();
        Driver driver =
            new Driver(state, "notify.url=" + receiver.url(), "refit.every-samples=9999")) {
      receiver.status = 400;
      drift(driver, "gut");
      // In real time, or the driver's clock could end the attempt before its answer.
      await().until(() -> !receiver.attempts.isEmpty());
      runUntil(driver, () -> count(driver, "dropped") == 1);
      receiver.status = 200;
      driver.command("gut", "baseline", null, null);
      runUntil(driver, () -> !receiver.accepted.isEmpty());
      assertThat(distinctEvents(receiver)).containsExactly("drift-ended");
    }
  }

  @Test
  void noCohortPostsUntilRetryAfterHasPassed() throws IOException {
    try (Receiver receiver = new Receiver();
        Driver driver =
            new Driver(state, "notify.url=" + receiver.url(), "refit.every-samples=9999")) {
      receiver.status = 429;
      receiver.retryAfter = "1800";
      drift(driver, "gut");
      await().until(() -> !receiver.attempts.isEmpty());
      runUntil(driver, () -> count(driver, "failed") > 0);
      receiver.status = 200;
      drift(driver, "skin");
      // An attempt that began would end within one of these steps, if only by its timeout.
      for (int minute = 0; minute < 25; minute++) {
        driver.advance(Duration.ofMinutes(1));
      }
      assertThat(count(driver, "failed") + count(driver, "delivered")).isEqualTo(1);
      driver.advance(Duration.ofMinutes(5));
      runUntil(driver, () -> distinctEvents(receiver).size() == 2);
    }
  }
}
