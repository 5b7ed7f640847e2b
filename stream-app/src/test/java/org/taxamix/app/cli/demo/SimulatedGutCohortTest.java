package org.taxamix.app.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.taxamix.app.service.cohort.ContaminatedSamples;
import org.taxamix.app.service.kafka.records.DriftReports;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.avro.Sample;
import org.taxamix.core.DriftDetector;
import org.taxamix.core.Fitter;
import org.taxamix.core.Model;
import org.taxamix.core.Succession;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Lineage;
import org.taxamix.io.Reading;

class SimulatedGutCohortTest {
  @Test
  void threeTypesThenDriftThenANewId() {
    SimulatedGutCohort story = new SimulatedGutCohort();
    FitOptions options = FitOptions.builder().build();
    List<Sample> seen = new ArrayList<>(story.next(SimulatedGutCohort.OPENING));
    Model first = new Fitter(options).fit(table(seen));
    assertThat(first.clusterIds()).containsExactly("1", "2", "3");

    DriftReports reports =
        new DriftReports(SimulatedGutCohort.COHORT, first, new DriftDetector(first), Map.of());
    List<String> statuses = new ArrayList<>();
    while (seen.size() < SimulatedGutCohort.TURN + 150) {
      List<Sample> window = story.next(50);
      statuses.add(
          reports
              .report(
                  1,
                  new Reading(
                      table(window), window.stream().map(Samples::facts).toList(), List.of()),
                  0)
              .record()
              .getStatus());
      seen.addAll(window);
    }
    // The contaminated run, and the three after the turn.
    assertThat(IntStream.range(0, statuses.size()).filter(i -> statuses.get(i).equals("drift")))
        .containsExactly(3, 8, 9, 10);

    CountTable clean = ContaminatedSamples.leftOut(table(seen), first, 1);
    assertThat(clean.size()).isEqualTo(seen.size() - 12);
    CountTable oneRun = table(seen.subList(450, 500));
    assertThat(ContaminatedSamples.leftOut(oneRun, first, 1)).isSameAs(oneRun);
    Model next = new Fitter(options).refit(clean, first);
    assertThat(Succession.after(first, next, clean, 2, 4).model().lineage().orElseThrow().events())
        .filteredOn(event -> event.kind() != Lineage.Kind.KEPT)
        .containsExactly(new Lineage.Event(Lineage.Kind.BORN, "4", null));
  }

  private static CountTable table(List<Sample> samples) {
    CountTable.Builder table = CountTable.builder();
    samples.forEach(sample -> table.add(sample.getSampleId(), sample.getCounts()));
    return table.build();
  }
}
