package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Simulated;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.DeletionRule;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.Sample;

/** A deletion's rule, and the records from before it that are read afterwards. */
class DeletionFlowTest {
  @TempDir Path state;

  private static Sample of(String id, Map<String, Long> counts, String subject) {
    Sample sample = Simulated.sample("gut", id, counts);
    sample.setSubjectId(subject);
    return sample;
  }

  private Driver withModel() {
    Driver driver = new Driver(state, "refit.min-samples=5000");
    driver.command("gut", "import", null, Simulated.model());
    return driver;
  }

  private static List<String> ids(Driver driver) {
    return driver.kept(KeptSample.KIND).stream().map(Sample::getSampleId).toList();
  }

  @Test
  void itStopsWhatWasProducedBeforeItAndNothingAfter() {
    try (Driver driver = withModel()) {
      driver.send(of("kept", Simulated.FIRST, "P"));
      driver.delete("gut", DeletionRule.Scope.SUBJECT, "P", 3);

      driver.send(
          of("kept", Simulated.FIRST, null),
          of("unread", Simulated.FIRST, "P"),
          of("other", Simulated.FIRST, "Q"),
          of("later", Simulated.FIRST, "P"));

      assertThat(ids(driver)).containsExactly("later", "other");
      assertThat(driver.assignments())
          .extracting(Assignment::getSampleId)
          .containsExactly("kept", "other", "later");
    }
  }

  @Test
  void anotherSpecimenUnderADeletedIdStays() {
    try (Driver driver = withModel()) {
      driver.send(
          of("a", Simulated.FIRST, "P"),
          of("b", Simulated.FIRST, "P"),
          of("c", Simulated.FIRST, "Q"));
      driver.delete("gut", DeletionRule.Scope.SUBJECT, "P", 3);

      driver.send(
          of("a", Simulated.SECOND, null),
          of("b", Simulated.SECOND, "Q"),
          of("c", Simulated.SECOND, "P"));

      assertThat(driver.kept(KeptSample.KIND))
          .containsExactly(
              of("a", Simulated.SECOND, null),
              of("b", Simulated.SECOND, "Q"),
              of("c", Simulated.FIRST, "Q"));
    }
  }

  @Test
  void samplesThatOvertookItStartTheCohortAnew() {
    try (Driver driver = withModel()) {
      driver.send(Simulated.samples("gut", "a", 1000, 0.5));

      driver.delete("gut", DeletionRule.Scope.COHORT, "", -2);

      assertThat(ids(driver)).containsExactly("a1000", "a999");
      CohortStatus status = driver.status("gut");
      assertThat(
              List.of(
                  status.receivedSamples(), status.windowSamples(), (long) status.latestVersion()))
          .containsExactly(2L, 2L, 0L);
      assertThat(status.deleted()).isFalse();
      assertThat(driver.history().get(1).detail()).contains("998 samples");
    }
  }

  @Test
  void aRuleIsDroppedOnceNothingFromBeforeItCanCome() {
    try (Driver driver = withModel()) {
      driver.delete("gut", DeletionRule.Scope.SUBJECT, "P", 0);
      assertThat(driver.entries(Topics.KEPT_STORE)).isZero();
      driver.delete("gut", DeletionRule.Scope.SUBJECT, "P", 1);
      assertThat(driver.entries(Topics.KEPT_STORE)).isOne();

      driver.pipe("taxamix.samples", new byte[1]);
      driver.delete("gut", DeletionRule.Scope.SUBJECT, "Q", 0);

      assertThat(driver.entries(Topics.KEPT_STORE)).isZero();
    }
  }

  @Test
  void aProducersCorrectionsAreKeptAndToldAsOneEntryAlsoForControls() {
    try (Driver driver = withModel()) {
      Sample control = of("NTC", Simulated.SECOND, null);
      control.setMetadata(Map.of("role", "control"));
      driver.send(of("a", Simulated.FIRST, "P"), of("NTC", Simulated.FIRST, null));

      driver.send(of("a", Simulated.SECOND, "Q"), control);

      assertThat(driver.kept(KeptSample.REPLACED))
          .containsExactly(of("NTC", Simulated.FIRST, null), of("a", Simulated.FIRST, "P"));
      assertThat(driver.history().get(driver.history().size() - 1).detail())
          .contains("Records on the samples topic replaced the counts of 2 samples: 'a', 'NTC'");
    }
  }
}
