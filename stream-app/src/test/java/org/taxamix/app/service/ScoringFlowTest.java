package org.taxamix.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Simulated;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.metrics.ServiceMetrics;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.Sample;

class ScoringFlowTest {
  private static final String MODEL = Simulated.model();

  @TempDir Path state;

  private Driver withModel(String... settings) {
    Driver driver = new Driver(state, settings);
    driver.command("gut", "import", null, MODEL);
    return driver;
  }

  @Test
  void samplesWaitForTheirOwnCohortsFirstModelAndAreThenScoredOnce() {
    try (Driver driver = new Driver(state)) {
      driver.send(Simulated.samples("other", "o", 10, 0.6));
      driver.send(Simulated.samples("gut", "a", 49, 0.6));
      assertThat(driver.assignments()).isEmpty();
      assertThat(driver.status("gut").samplesNeeded()).isEqualTo(1);
      driver.send(Simulated.sample("gut", "fiftieth", Simulated.FIRST));
      assertThat(driver.assignments())
          .hasSize(50)
          .allMatch(
              assignment ->
                  assignment.getModelVersion() == 1 && assignment.getCohort().equals("gut"))
          .extracting(Assignment::getSampleId)
          .doesNotHaveDuplicates();
      assertThat(driver.meters.get("taxamix.samples.waiting").gauge().value()).isEqualTo(10);
    }
  }

  @Test
  void aRetryChangesNothingAndACorrectionReplaces() {
    try (Driver driver = withModel()) {
      Map<String, Long> withZero = new TreeMap<>(Simulated.FIRST);
      withZero.put("absent", 0L);
      driver.send(
          Simulated.sample("gut", "s", Simulated.FIRST), Simulated.sample("gut", "s", withZero));
      assertThat(driver.assignments()).extracting(Assignment::getCluster).containsExactly("1");
      driver.send(Simulated.sample("gut", "s", Simulated.SECOND));
      assertThat(driver.assignments()).extracting(Assignment::getCluster).containsExactly("1", "2");
      assertThat(List.of(driver.status("gut").windowSamples(), driver.status("gut").driftPending()))
          .containsExactly(1L, 1L);
    }
  }

  @Test
  void aBacklogIsScoredInBatchesAndWhatIsSetAsideIsStored() {
    try (Driver driver = withModel()) {
      List<Sample> backlog = new ArrayList<>(Simulated.samples("gut", "s", 69, 0.6));
      backlog.add(Simulated.sample("gut", "s69", Simulated.SECOND));
      backlog.forEach(sample -> pipeLate(driver, sample));
      assertThat(List.of(driver.assignments().size(), driver.entries("tray")))
          .containsExactly(64, 6);
      driver.settle();
      assertThat(driver.assignments())
          .extracting(Assignment::getCountsDigest)
          .isEqualTo(backlog.stream().map(Samples::digestText).toList());
      assertThat(driver.entries("tray")).isZero();
    }
  }

  @Test
  void aSlowThreadBehindABacklogStillScoresSeveralAtOnce() {
    try (Driver driver = withModel()) {
      Set<Integer> scoredSoFar = new TreeSet<>();
      for (Sample sample : Simulated.samples("gut", "s", 40, 0.6)) {
        pipeLate(driver, sample);
        driver.advance(Duration.ofMillis(30));
        scoredSoFar.add(driver.assignments().size());
      }
      assertThat(scoredSoFar).hasSizeBetween(5, 8);
    }
  }

  private static void pipeLate(Driver driver, Sample sample) {
    driver.pipe(
        driver.encodings.topics().samples(),
        driver.encodings.samples().singleObject(sample),
        Duration.ofMinutes(1));
  }

  @Test
  void noStoreLooksUnreadWhileItsTaskMoves() {
    try (Driver driver = new Driver(state)) {
      assertThat(ServiceTopology.STORES).allMatch(driver::isOnDisk);
    }
  }

  @Test
  void aSampleCorrectedWhileWaitingGetsOneAssignmentForItsLastCounts() {
    try (Driver driver = new Driver(state)) {
      driver.send(
          Simulated.sample("gut", "s", Simulated.FIRST),
          Simulated.sample("gut", "s", Simulated.SECOND));
      driver.command("gut", "import", null, MODEL);
      assertThat(driver.assignments()).extracting(Assignment::getCluster).containsExactly("2");
    }
  }

  @Test
  void badRecordsAreRejectedWithTheirBytesAndTheStreamGoesOn() {
    try (Driver driver = withModel("output.format=json")) {
      List<byte[]> bad =
          Arrays.asList(
              "garbage".getBytes(UTF_8),
              null,
              new byte[] {(byte) 0xC3, 1, 2},
              "{\"sampleId\":\"z\",\"counts\":{\"t1\":0}}".getBytes(UTF_8),
              driver
                  .encodings
                  .samples()
                  .singleObject(Simulated.sample("gut", "n", Map.of("t1", -5L))),
              driver
                  .encodings
                  .samples()
                  .singleObject(Simulated.sample("gut", "tab\tbed", Simulated.FIRST)));
      bad.forEach(value -> driver.pipe(driver.encodings.topics().samples(), value));
      driver.pipe(
          driver.encodings.topics().samples(),
          "{\"sampleId\":\"good\",\"cohort\":\"gut\",\"counts\":{\"t1\":900,\"t2\":40},\"collectedAt\":\"1901-01-01\"}"
              .getBytes(UTF_8));
      assertThat(driver.records(driver.encodings.topics().rejected()))
          .extracting(record -> record.value())
          .containsExactlyElementsOf(bad);
      assertThat(String.join("|", driver.rejections()))
          .containsSubsequence(
              "not valid JSON",
              "no value",
              "not an Avro Sample",
              "no reads",
              "negative",
              "control character");
      assertThat(
              new String(
                  driver.records(driver.encodings.topics().assignments()).get(0).value(), UTF_8))
          .contains(
              "\"sampleId\":\"good\"",
              "\"modelVersion\":1",
              "\"collectedAt\":\"1901-01-01T00:00:00Z\"");
    }
  }

  @Test
  void garbageOnTheServicesOwnTopicsLeavesTheModelServing() {
    try (Driver driver = withModel()) {
      Topics topics = driver.encodings.topics();
      Stream.of(
              topics.models(),
              topics.statuses(),
              topics.commands(),
              topics.cohortEvents(),
              topics.rerouted())
          .forEach(topic -> driver.pipe(topic, "{\"x\": 1}".getBytes(UTF_8)));
      driver.send(Simulated.sample("gut", "s", Simulated.FIRST));
      assertThat(driver.assignments()).hasSize(1);
      assertThat(driver.rejections()).hasSize(3);
      assertThat(driver.meters.get("taxamix.records.skipped").counter().count()).isEqualTo(2);
    }
  }

  @Test
  void anAssignmentNamesItsSubjectsPreviousClusterByDateNotArrival() {
    try (Driver driver = withModel()) {
      driver.send(
          visit("march", "2026-03-01", Simulated.FIRST),
          visit("january", "2026-01-01", Simulated.FIRST),
          visit("february", "2026-02-01", Simulated.SECOND),
          visit("replicate", "2026-02-01", Simulated.SECOND));
      assertThat(driver.assignments())
          .extracting(
              assignment -> assignment.getSampleId() + " " + assignment.getPreviousCluster())
          .containsExactly("march 2", "january null", "february 1", "replicate 1");
      driver.send(
          Simulated.sample("gut", "march", Simulated.SECOND),
          visit("far future", "2999-01-01", Simulated.FIRST));
      assertThat(driver.lastAssignment().getPreviousSampleId()).isEqualTo("replicate");
    }
  }

  private static Sample visit(String id, String date, Map<String, Long> counts) {
    return new Sample(id, "gut", counts, Instant.parse(date + "T00:00:00Z"), "P7", null, Map.of());
  }

  @Test
  void pastALimitSamplesAreRejectedAndCanBeSentAgain() {
    try (Driver driver = new Driver(state, "limits.cohorts=1", "limits.waiting-samples=2")) {
      List<Sample> three = Simulated.samples("gut", "a", 3, 0.6);
      driver.send(three);
      driver.send(Simulated.sample("second", "s", Simulated.FIRST));
      assertThat(String.join("|", driver.rejections()))
          .containsSubsequence("limits.waiting-samples", "limits.cohorts");
      driver.command("gut", "import", null, MODEL);
      driver.send(three);
      assertThat(driver.assignments())
          .extracting(Assignment::getSampleId)
          .containsExactly("a1", "a2", "a3");
    }
  }

  @Test
  void retentionBoundsTheLedgerAndThePaths() {
    try (Driver driver = withModel("retention.age=1h")) {
      driver.send(visit("s", "2026-01-01", Simulated.FIRST));
      assertThat(List.of(driver.entries("ledger"), driver.entries("subjects")))
          .containsExactly(1, 2);
      driver.advance(Duration.ofMinutes(61));
      assertThat(List.of(driver.entries("ledger"), driver.entries("subjects")))
          .containsExactly(0, 0);
    }
  }

  @Test
  void metricLabelsAreBounded() {
    try (Driver driver = new Driver(state)) {
      ServiceMetrics metrics = new ServiceMetrics(driver.meters);
      IntStream.range(0, 500).forEach(cohort -> metrics.scored("c" + cohort, "ok"));
      assertThat(driver.meters.get("taxamix.samples.scored").tag("status", "ok").counters())
          .hasSize(ServiceMetrics.LABELLED_COHORTS + 1);
    }
  }
}
