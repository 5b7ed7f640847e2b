package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Simulated;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.ModelVersion;
import org.taxamix.avro.Sample;

class LifecycleFlowTest {
  @TempDir Path state;

  private static void feed(Driver driver, String prefix, int batches, int size, double firstShare) {
    IntStream.range(0, batches)
        .forEach(
            batch -> driver.send(Simulated.samples("gut", prefix + batch + "-", size, firstShare)));
  }

  @Test
  void refitsComeAtEachDoublingThenEverySoManySamplesThenByTheClock() {
    try (Driver driver = new Driver(state, "refit.every-samples=200", "refit.window-samples=500")) {
      feed(driver, "a", 13, 50, 0.6);
      assertThat(driver.refitSizes).containsExactly(50, 100, 200, 400, 500);
      driver.advance(Duration.ofMinutes(10));
      driver.settle();
      driver.advance(Duration.ofMinutes(30));
      assertThat(driver.models())
          .extracting(ModelVersion::getVersion)
          .containsExactly(1, 2, 3, 4, 5, 6);
      assertThat(driver.entries("window")).isEqualTo(500);
    }
  }

  @Test
  void aLargeFirstUploadGetsAQuickModelAndThenAWholeOne() {
    try (Driver driver = new Driver(state, "refit.every-samples=100", "drift.window=20")) {
      feed(driver, "a", 1, 400, 0.6);
      assertThat(driver.refitSizes).containsExactly(100, 400);
      assertThat(driver.status("gut").baselineVersion()).isEqualTo(2);
    }
  }

  @Test
  void theWindowForgetsByAgeOfArrival() {
    try (Driver driver = new Driver(state, "refit.window-age=1d")) {
      feed(driver, "old", 1, 60, 0.6);
      driver.advance(Duration.ofHours(25));
      feed(driver, "new", 1, 70, 0.6);
      assertThat(driver.refitSizes).containsExactly(60, 70);
    }
  }

  @Test
  void aFailedOrEndlessRefitLeavesTheModelServingAndIsVisible() {
    try (Driver driver = new Driver(state)) {
      feed(driver, "a", 1, 60, 0.6);
      driver.failRefits = true;
      feed(driver, "b", 1, 60, 0.6);
      assertThat(driver.status("gut").refitError()).contains("out of luck");
      driver.failRefits = false;
      driver.holdRefits = true;
      driver.command("gut", "refit", null, null);
      feed(driver, "c", 1, 10, 0.6);
      driver.advance(Duration.ofMinutes(61));
      assertThat(driver.status("gut").refitError()).contains("refit.timeout");
      assertThat(driver.assignments())
          .hasSize(130)
          .allMatch(assignment -> assignment.getModelVersion() == 1);
      assertThat(driver.meters.get("taxamix.refit.failures").counter().count()).isEqualTo(2);
      driver.holdRefits = false;
      driver.command("gut", "refit", null, null);
      assertThat(
              Arrays.asList(
                  driver.status("gut").activeVersion(), driver.status("gut").refitError()))
          .containsExactly(2, null);
    }
  }

  @Test
  void aBusyCohortDoesNotKeepOthersFromTheirRefit() {
    try (Driver driver = new Driver(state)) {
      driver.holdRefits = true;
      Stream.of("busy", "b", "c")
          .forEach(cohort -> driver.send(Simulated.samples(cohort, "s", 50, 0.6)));
      driver.send(Simulated.samples("busy", "more", 100, 0.6));
      for (int turn = 0; turn < 4; turn++) {
        assertThat(driver.heldRefits).hasSize(1);
        driver.heldRefits.remove().run();
        driver.settle();
      }
      assertThat(driver.models())
          .extracting(ModelVersion::getCohort)
          .containsExactly("busy", "b", "c", "busy");
    }
  }

  @Test
  void aPinHoldsWhileRefitsGoOnPublishing() {
    try (Driver driver = new Driver(state)) {
      feed(driver, "a", 2, 100, 0.6);
      driver.command("gut", "pin", 1, null);
      feed(driver, "b", 2, 200, 0.6);
      assertThat(List.of(driver.models().size(), driver.lastAssignment().getModelVersion()))
          .containsExactly(3, 1);
      driver.command("gut", "unpin", null, null);
      feed(driver, "c", 1, 1, 0.6);
      assertThat(driver.lastAssignment().getModelVersion()).isEqualTo(3);
      driver.command("gut", "pin", 9, null);
      driver.command("nobody", "refit", null, null);
      driver.command("gut", "import", null, "{}");
      assertThat(String.join("|", driver.rejections()))
          .containsSubsequence("no version 9", "no cohort 'nobody'", "formatVersion");
    }
  }

  @Test
  void anImportDuringARefitTakesTheNextVersionAndIsPinned() {
    try (Driver driver = new Driver(state)) {
      driver.holdRefits = true;
      feed(driver, "a", 1, 100, 0.6);
      driver.holdRefits = false;
      driver.command("gut", "import", null, Simulated.model());
      driver.heldRefits.remove().run();
      driver.settle();
      assertThat(driver.models())
          .extracting(model -> model.getVersion() + model.getOrigin())
          .containsExactly("1import", "2refit");
      assertThat(driver.status("gut").activeVersion()).isEqualTo(1);
    }
  }

  @Test
  void driftOutlastsRefitsUntilTheBaselineIsReset() {
    try (Driver driver = new Driver(state, "refit.window-samples=500")) {
      feed(driver, "a", 1, 500, 0.6);
      feed(driver, "b", 5, 50, 0.6);
      assertThat(driver.reports())
          .extracting(
              report ->
                  report.getFirstSampleId()
                      + ".."
                      + report.getLastSampleId()
                      + " "
                      + report.getStatus())
          .containsExactly("b0-1..b1-50 stable", "b2-1..b3-50 stable");
      assertThat(driver.status("gut").driftPending()).isEqualTo(50);
      feed(driver, "c", 1, 50, 0.6);
      feed(driver, "d", 12, 100, 0.35);
      assertThat(driver.models().get(driver.models().size() - 1).getClusters())
          .filteredOn(cluster -> cluster.getId().equals("2"))
          .singleElement()
          .matches(cluster -> cluster.getWeight() > 0.6);
      assertThat(driver.reports().subList(3, 15))
          .allMatch(
              report -> report.getStatus().equals("drift") && report.getBaselineVersion() == 1);
      driver.command("gut", "baseline", null, null);
      feed(driver, "e", 2, 100, 0.35);
      feed(driver, "f", 1, 100, 0.6);
      assertThat(driver.reports().subList(15, 18))
          .extracting(DriftReport::getStatus)
          .containsExactly("stable", "stable", "drift");
    }
  }

  @Test
  void aYoungCohortHasNoBaselineUntilAModelHasSeenTwoWindows() {
    try (Driver driver = new Driver(state)) {
      feed(driver, "a", 3, 50, 0.6);
      assertThat(driver.status("gut").baselineVersion()).isZero();
      feed(driver, "b", 1, 50, 0.6);
      assertThat(driver.status("gut").baselineVersion()).isEqualTo(3);
    }
  }

  @Test
  void oneContaminatedRunStandsOut() {
    try (Driver driver = new Driver(state)) {
      driver.command("gut", "import", null, Simulated.model());
      List<Sample> samples = Simulated.samples("gut", "s", 100, 0.6);
      IntStream.range(0, 100).forEach(i -> samples.get(i).setRunId("R" + i / 20));
      samples.subList(40, 60).forEach(sample -> sample.getCounts().merge("t4", 3000L, Long::sum));
      driver.send(samples);
      assertThat(driver.reports().get(0).getRuns())
          .filteredOn(run -> run.getStatus().equals("drift"))
          .singleElement()
          .satisfies(
              run ->
                  assertThat(List.of(run.getRunId(), run.getTaxa().get(0)))
                      .containsExactly("R2", "t4"));
    }
  }
}
