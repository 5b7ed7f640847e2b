package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Simulated;
import org.taxamix.avro.DriftReport;

class YoungCohortFlowTest {
  @TempDir Path state;

  private static void runs(Driver driver, String prefix, int count, double firstShare) {
    for (int run = 0; run < count; run++) {
      driver.send(Simulated.samples("gut", prefix + run + "-", 24, firstShare));
    }
  }

  @Test
  void aRefitThatIsAskedForStartsFromFifteenSamples() {
    try (Driver driver = new Driver(state)) {
      driver.send(Simulated.samples("gut", "a", 14, 0.5));
      driver.command("gut", "refit", null, null);
      assertThat(driver.rejections()).hasSize(1);
      driver.send(Simulated.samples("gut", "b", 1, 0.5));
      assertThat(driver.models()).isEmpty();
      driver.command("gut", "refit", null, null);
      assertThat(driver.assignments()).hasSize(15);
    }
  }

  @Test
  void eachSmallRunGetsItsOwnReport() {
    try (Driver driver = new Driver(state)) {
      runs(driver, "a", 5, 0.6);
      driver.send(Simulated.samples("gut", "short", 19, 0.6));
      runs(driver, "changed", 1, 0);
      runs(driver, "back", 1, 0.6);
      assertThat(driver.reports())
          .extracting(report -> report.getSamples() + " " + report.getStatus())
          .containsExactly("24 stable", "24 stable", "19 stable", "24 drift", "24 stable");
    }
  }

  @Test
  void aShiftTooSlightForOneRunShowsInSeveral() {
    try (Driver driver = new Driver(state)) {
      driver.command("gut", "import", null, Simulated.model());
      runs(driver, "a", 4, 0.35);
      assertThat(driver.reports()).hasSize(4);
      assertThat(driver.reports().get(0).getStatus()).isNotEqualTo("drift");
      DriftReport last = driver.reports().get(3);
      assertThat(List.of(last.getStatus(), last.getSamples(), last.getLastSampleId()))
          .containsExactly("drift", 96, "a3-24");
    }
  }

  @Test
  void aLargeUploadOrASetWindowKeepsWholeWindows() {
    try (Driver driver = new Driver(state, "cohort.set.drift.window=100")) {
      driver.command("gut", "import", null, Simulated.model());
      driver.command("set", "import", null, Simulated.model());
      runs(driver, "small", 1, 0.6);
      driver.send(Simulated.samples("gut", "large", 250, 0.6));
      driver.send(Simulated.samples("set", "small", 24, 0.6));
      assertThat(driver.reports())
          .extracting(DriftReport::getSamples)
          .containsExactly(24, 100, 100);
      assertThat(driver.status("gut").driftPending()).isEqualTo(50);
    }
  }
}
