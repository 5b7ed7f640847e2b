package org.taxamix.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.monitoring.subjects.Visits;

class StudyTimeTest {
  private static SampleFacts visit(Map<String, String> metadata) {
    return new SampleFacts(null, null, "P1", null, metadata);
  }

  @ParameterizedTest
  @CsvSource({
    "days-since-experiment-start,day",
    "study_time,day",
    "Days post infection,age",
    "Day,time"
  })
  void visitsAreOrderedByTheLikeliestNumber(String clock, String other) {
    Visits visits =
        Visits.of(
            List.of(
                visit(Map.of(clock, "40", other, "1")), visit(Map.of(clock, "-2", other, "9"))));

    assertThat(visits.subjects().get(0).rows()).containsExactly(1, 0);
  }
}
