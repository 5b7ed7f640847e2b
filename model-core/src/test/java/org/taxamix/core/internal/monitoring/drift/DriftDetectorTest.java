package org.taxamix.core.internal.monitoring.drift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.core.Examples;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.simulate.Study;
import org.taxamix.core.model.DriftResult;
import org.taxamix.core.model.DriftStatus;

class DriftDetectorTest {
  private static final ModelContent MODEL =
      Examples.fit(Examples.studyOne(1000, 1).table(), Examples.options());

  private static DriftResult compare(ModelContent model, CountTable window) {
    return new DriftTests(model, model.baseline())
        .compare(window, Collections.nCopies(window.size(), SampleFacts.NONE));
  }

  @ParameterizedTest
  @ValueSource(ints = {60, 1000})
  void seldomRaisesAFalseAlarmEvenWithASmallBaseline(int trainingSamples) {
    int alarms = 0;
    for (int seed = 0; seed < 10; seed++) {
      ModelContent model =
          Examples.fit(
              Examples.studyOne(trainingSamples, seed).table(), Examples.options().clusters(1, 3));
      CountTable later = Examples.studyOne(2000, 100 + seed).table();
      alarms +=
          (int)
              IntStream.range(0, 20)
                  .filter(
                      window ->
                          compare(model, later.filter(i -> i / 100 == window)).status()
                              == DriftStatus.DRIFT)
                  .count();
    }
    assertThat(alarms).isLessThanOrEqualTo(4);
  }

  @Test
  void namesTheClustersOfAShiftInProportions() {
    DriftResult shifted =
        compare(MODEL, Study.one().withWeights(0.35, 0.65).simulator().draw(100, "w", 2).table());
    assertThat(shifted.tests().get(0).status()).isEqualTo(DriftStatus.DRIFT);
    assertThat(shifted.tests().get(0).effect()).isCloseTo(0.25, within(0.05));
    assertThat(shifted.clusters())
        .anySatisfy(
            move ->
                assertThat(List.of(move.cluster(), move.share() > 0.6)).containsExactly("2", true));
  }

  @ParameterizedTest
  @ValueSource(strings = {"t1", "t2", "t3", "t4"})
  void namesATaxonThatRoseFourfoldFirst(String taxon) {
    DriftResult risen =
        compare(
            MODEL,
            Examples.edit(
                Examples.studyOne(100, 3).table(),
                (i, counts) -> counts.computeIfPresent(taxon, (name, count) -> 4 * count)));
    assertThat(risen.status()).isEqualTo(DriftStatus.DRIFT);
    assertThat(risen.taxa().get(0).taxon()).isEqualTo(taxon);
    assertThat(risen.taxa().get(0).log2FoldChange()).isBetween(1.0, 2.5);
  }

  @Test
  void aTinyShiftIsNotDriftHoweverCertain() {
    DriftResult slight =
        compare(
            MODEL,
            Examples.edit(
                Examples.studyOne(5000, 4).table(),
                (i, counts) -> counts.computeIfPresent("t4", (name, count) -> count * 13 / 10)));
    assertThat(slight.taxa().get(0).adjustedP()).isLessThan(1e-4);
    assertThat(slight.status()).isNotEqualTo(DriftStatus.DRIFT);
  }

  @Test
  void catchesAMinorityOfStrangers() {
    DriftResult tainted =
        compare(
            MODEL,
            Examples.edit(
                Examples.studyOne(100, 5).table(),
                (i, counts) -> counts.put("Ralstonia", i < 15 ? 200_000L : 0)));
    assertThat(tainted.tests().get(1).status()).isEqualTo(DriftStatus.DRIFT);
  }

  @Test
  void testsNothingOnShallowSamples() {
    DriftResult shallow = compare(MODEL, Examples.draw(Study.one().mixture(), 50, 20, 6).table());
    assertThat(shallow.testedSamples()).isZero();
    assertThat(shallow.tests()).isEmpty();
  }
}
