package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.app.Simulated;
import org.taxamix.app.json.ModelJson;
import org.taxamix.app.service.kafka.records.ClusterNaming;
import org.taxamix.app.service.kafka.records.DeletionRule;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.Sample;
import org.taxamix.core.Scorer;

/** The cohort as a record: its current view, what is trained on, updates and deletions. */
class RecordFlowTest {
  private static final Map<String, Long> FOREIGN = Map.of("x1", 4000L, "x2", 900L);

  @TempDir Path state;

  private static Sample with(
      String id, Map<String, Long> counts, String subject, String... metadata) {
    Sample sample = Simulated.sample("gut", id, counts);
    sample.setSubjectId(subject);
    sample.setMetadata(metadata.length == 0 ? Map.of() : Map.of(metadata[0], metadata[1]));
    return sample;
  }

  private static int lastRefit(Driver driver) {
    return driver.refitSizes.get(driver.refitSizes.size() - 1);
  }

  @Test
  void aNewModelScoresEverySampleAgainAlsoBeyondTheWindow() {
    try (Driver driver = new Driver(state, "refit.window-samples=200", "refit.min-samples=20")) {
      List<Sample> early = new ArrayList<>(Simulated.samples("gut", "a", 40, 0.999));
      early.add(with("odd", Simulated.SECOND, null));
      driver.send(early.subList(0, 40));
      driver.send(early.get(40));
      driver.send(Simulated.samples("gut", "b", 400, 0.5));
      driver.settle();
      Scorer active =
          new Scorer(
              ModelJson.parse(driver.models().get(driver.models().size() - 1).getDocument()));
      assertThat(driver.assignments()).hasSize(441);
      assertThat(driver.assignments().get(40).getStatus()).isEqualTo("atypical");
      assertThat(driver.current().get("odd").getStatus()).isEqualTo("ok");
      assertThat(early)
          .allSatisfy(
              sample ->
                  assertThat(driver.current().get(sample.getSampleId()).getCluster())
                      .isEqualTo(active.score("s", sample.getCounts()).cluster()));
    }
  }

  @Test
  void aVersionThatChangesNoAnswerWritesNone() {
    try (Driver driver = new Driver(state, "refit.min-samples=1000")) {
      driver.command("gut", "import", null, Simulated.model());
      driver.send(Simulated.samples("gut", "a", 200, 0.5));
      driver.command("gut", "import", null, Simulated.model());
      int written = driver.records("taxamix.current").size();
      driver.command("gut", "import", null, Simulated.model());
      assertThat(driver.meters.counter("taxamix.samples.rescored").count()).isEqualTo(400);
      assertThat(driver.records("taxamix.current")).hasSize(written);
    }
  }

  @Test
  void controlsAndUnmatchedSamplesAreScoredAndNeitherTrainedOnNorTested() {
    try (Driver driver = new Driver(state, "drift.window=10", "drift.baseline-samples=50")) {
      driver.send(Simulated.samples("gut", "a", 60, 0.5));
      driver.send(
          IntStream.range(0, 30)
              .mapToObj(
                  i ->
                      with(
                          "x" + i,
                          i < 10 ? FOREIGN : Map.of("t4", 5000L + i),
                          null,
                          "Role",
                          i < 10 ? "sample" : i < 20 ? "Control" : "excluded"))
              .toList());
      driver.command("gut", "refit", null, null);
      assertThat(driver.assignments()).hasSize(90);
      assertThat(driver.refitSizes).containsExactly(60, 60);
      assertThat(driver.reports()).isEmpty();
      assertThat(driver.current().get("x0").getStatus()).isEqualTo("unmatched");
      assertThat(driver.status("gut").receivedSamples()).isEqualTo(90);
    }
  }

  @Test
  void aModelThatKnowsTheNewNamesBringsThoseSamplesIn() {
    try (Driver driver = new Driver(state)) {
      driver.send(Simulated.samples("gut", "a", 60, 0.5));
      List<Sample> renamed = Simulated.samples("gut", "b", 70, 0.5);
      renamed.forEach(
          sample ->
              sample.setCounts(
                  sample.getCounts().entrySet().stream()
                      .collect(
                          Collectors.toMap(
                              count -> "new_" + count.getKey(), Map.Entry::getValue))));
      driver.send(renamed);
      driver.command(
          "gut", "import", null, Simulated.model().replaceAll("\"t(\\d)\"", "\"new_t$1\""));
      driver.settle();
      assertThat(driver.refitSizes).containsExactly(60, 70);
      assertThat(driver.current().get("a1").getStatus()).isEqualTo("unmatched");
    }
  }

  @Test
  void anUpdateChangesTheFactsAndMakesNoFirstAssignment() {
    try (Driver driver = new Driver(state)) {
      driver.send(Simulated.samples("gut", "a", 60, 0.5));
      driver.send(with("s", Simulated.FIRST, "P1", "site", "A"));
      driver.send(with("s", Simulated.FIRST, "P2", "role", "excluded"));
      driver.send(with("s", Simulated.FIRST, null));
      assertThat(driver.assignments()).hasSize(61);
      assertThat(driver.current().get("s").getSubjectId()).isEqualTo("P2");
      assertThat(driver.current().get("s").getMetadata())
          .isEqualTo(Map.of("site", "A", "role", "excluded"));
      assertThat(driver.status("gut").windowSamples()).isEqualTo(60);
      driver.send(with("s", Simulated.FIRST, null, "ROLE", "sample"));
      assertThat(lastRefit(driver)).isEqualTo(61);
      driver.send(with("next", Simulated.FIRST, "P2"), with("other", Simulated.FIRST, "P1"));
      assertThat(driver.assignments().subList(61, 63))
          .extracting(Assignment::getPreviousSampleId)
          .containsExactly("s", null);
    }
  }

  @Test
  void aDeletedSampleLeavesRefitsAndPathsAndItsIdIsFree() {
    try (Driver driver = new Driver(state)) {
      driver.send(Simulated.samples("gut", "a", 60, 0.5));
      driver.send(with("s", Simulated.FIRST, "P1"));
      driver.delete("gut", DeletionRule.Scope.SUBJECT, "P1", 0);
      driver.deleteByIds("gut", false, "a1");
      assertThat(driver.current()).hasSize(59).doesNotContainKeys("s", "a1");
      assertThat(lastRefit(driver)).isEqualTo(59);
      driver.send(with("s", Simulated.FIRST, "P1"));
      assertThat(driver.assignments()).hasSize(62);
      assertThat(driver.lastAssignment().getPreviousSampleId()).isNull();
      assertThat(driver.current()).containsKey("s");
    }
  }

  @Test
  void aWaitingSampleCanBeUpdatedOrDeleted() {
    try (Driver driver = new Driver(state)) {
      driver.send(
          with("s", Simulated.FIRST, "P1"),
          with("gone", Simulated.FIRST, null),
          with("s", Simulated.FIRST, "P2"));
      driver.delete("gut", DeletionRule.Scope.SAMPLE, "gone", 0);
      driver.command("gut", "import", null, Simulated.model());
      assertThat(driver.assignments()).extracting(Assignment::getSubjectId).containsExactly("P2");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aDeletedCohortStartsAfreshAndGivesNoNumberTwice(boolean byRule) {
    try (Driver driver = new Driver(state)) {
      driver.send(Simulated.samples("gut", "a", 60, 0.5));
      if (byRule) {
        driver.delete("gut", DeletionRule.Scope.COHORT, "", 0);
      } else {
        driver.deleteByIds("gut", true);
      }
      assertThat(driver.status("gut").deleted()).isTrue();
      assertThat(driver.current()).isEmpty();
      assertThat(driver.entries("window")).isZero();
      driver.send(Simulated.samples("gut", "a", 10, 0.5));
      assertThat(driver.assignments()).hasSize(60);
      assertThat(driver.status("gut").samplesNeeded()).isEqualTo(40);
      driver.send(Simulated.samples("gut", "b", 40, 0.5));
      assertThat(driver.lastAssignment().getModelVersion()).isEqualTo(2);
      assertThat(driver.models().get(1).getPredecessor()).isNull();
    }
  }

  @Test
  void aNameFollowsItsIdThroughRefitsAndNotIntoAnImport() {
    try (Driver driver = new Driver(state)) {
      driver.send(Simulated.samples("gut", "a", 100, 0.5));
      driver.send(with("s", Simulated.FIRST, null));
      String id = driver.lastAssignment().getCluster();
      driver.event("gut", new ClusterNaming("n1", id, "Mine"));
      driver.command("gut", "refit", null, null);
      assertThat(driver.current().get("s").getClusterName()).isEqualTo("Mine");
      driver.command("gut", "import", null, Simulated.model());
      assertThat(driver.current().values())
          .extracting(Assignment::getClusterName)
          .doesNotContain("Mine");
      driver.command("gut", "pin", 2, null);
      driver.send(with("t", Simulated.FIRST, null));
      assertThat(driver.lastAssignment().getClusterName()).isEqualTo("Mine");
    }
  }

  @Test
  void retentionWritesTombstones() {
    try (Driver driver = new Driver(state, "retention.age=1h")) {
      driver.send(Simulated.samples("gut", "a", 60, 0.5));
      assertThat(driver.current()).hasSize(60);
      driver.advance(Duration.ofHours(2));
      assertThat(driver.current()).isEmpty();
    }
  }
}
