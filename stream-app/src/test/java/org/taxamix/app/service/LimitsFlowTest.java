package org.taxamix.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.app.Producers;
import org.taxamix.app.Simulated;
import org.taxamix.app.service.kafka.records.Frontier;
import org.taxamix.app.service.pacing.SpareTime;
import org.taxamix.avro.ModelVersion;

/** Retention, memory, the number of versions, and what must not hold work up. */
class LimitsFlowTest {
  @TempDir Path state;

  @Test
  void samplesPastRetentionLeaveTheWindowAndBringNoRefitForward() {
    try (Driver driver =
        new Driver(state, "retention.age=1h", "refit.interval=none", "drift.baseline-samples=50")) {
      driver.send(Simulated.samples("gut", "a", 60, 0.5));
      // Drift has not read these, which keeps them from eviction.
      driver.send(Simulated.samples("gut", "b", 10, 0.5));
      driver.advance(Duration.ofMinutes(40));
      driver.send(Simulated.samples("gut", "c", 55, 0.5));
      int refits = driver.refitSizes.size();

      driver.advance(Duration.ofMinutes(30));
      driver.settle();

      assertThat(driver.entries("window")).isEqualTo(55);
      assertThat(driver.status("gut").driftPending()).isEqualTo(55);
      assertThat(driver.refitSizes).hasSize(refits);
    }
  }

  @Test
  void steadyRemovalsLetARefitEndAndAnotherFollows() {
    try (Driver driver = new Driver(state)) {
      driver.send(Simulated.samples("gut", "a", 100, 0.5));
      driver.holdRefits = true;

      for (int i = 1; i <= 6; i++) {
        Runnable underWay = driver.heldRefits.pollLast();
        driver.deleteByIds("gut", false, "a" + i);
        if (underWay != null) {
          underWay.run();
        }
        driver.settle();
      }

      assertThat(driver.models()).hasSizeGreaterThan(1);
      driver.holdRefits = false;
      driver.heldRefits.forEach(Runnable::run);
      driver.settle();
      assertThat(driver.models().get(driver.models().size() - 1).getSamples()).isEqualTo(94);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRecordCountsAsABacklogOnlyIfItWasOnTheTopicAlready(boolean waited) {
    try (Driver driver = new Driver(state)) {
      driver.advance(Duration.ofDays(waited ? 1 : 2));
      driver.instance.sampleEnds().saw(new Frontier(List.of(waited ? 1L : 0L)), driver.now() - 600);

      driver.pipe(
          "taxamix.samples",
          Producers.json("gut", "s", null).getBytes(UTF_8),
          Duration.ofMinutes(5));

      assertThat(SpareTime.ofThisThread().isBehind(driver.now())).isEqualTo(waited);
    }
  }

  @Test
  void oldVersionsGoExceptThePinnedAndTheBaseline() {
    try (Driver driver =
        new Driver(state, "limits.model-versions=3", "drift.baseline-samples=50")) {
      driver.send(Simulated.samples("gut", "a", 60, 0.5));
      for (int version = 2; version <= 8; version++) {
        driver.command("gut", "refit", null, null);
        if (version == 3) {
          driver.command("gut", "pin", 3, null);
        }
      }
      assertThat(versions(driver)).containsExactly("gut/1", "gut/3", "gut/6", "gut/7", "gut/8");

      driver.command("gut", "pin", 2, null);
      assertThat(driver.rejections())
          .singleElement()
          .asString()
          .contains("Version 2 was removed", "limits.model-versions");

      driver.command("gut", "unpin", null, null);
      driver.command("gut", "refit", null, null);
      assertThat(versions(driver)).containsExactly("gut/1", "gut/7", "gut/8", "gut/9");
    }
  }

  private static Set<String> versions(Driver driver) {
    Set<String> kept = new LinkedHashSet<>();
    for (TestRecord<String, byte[]> record : driver.records("taxamix.models")) {
      if (record.value() == null) {
        kept.remove(record.key());
      } else {
        kept.add(record.key());
      }
    }
    return kept;
  }

  @Test
  void aRefitTakesTheNewestSamplesThatFitInMemoryAndSaysSo() {
    try (Driver driver = new Driver(state, 400_000)) {
      driver.send(Simulated.samples("gut", "a", 300, 0.5));

      ModelVersion model = driver.models().get(0);
      assertThat(model.getSamples()).isBetween(100, 200);
      assertThat(model.getWarnings())
          .anyMatch(warning -> warning.contains("as many as fit in its memory"));
      assertThat(model.getOverview()).contains("\"a300\"").doesNotContain("\"a1\"");
      assertThat(driver.assignments()).hasSize(300);
    }
  }
}
