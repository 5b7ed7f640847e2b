package org.taxamix.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Status;

class ScorerTest {
  private static final List<Component> MIXTURE = Examples.randomMixture(2, 12, 1.5, 1);
  private static final Model MODEL =
      new Fitter(Examples.options().build()).fit(Examples.draw(MIXTURE, 1000, 10_000, 1).table());
  private static final Scorer SCORER = new Scorer(MODEL);

  @ParameterizedTest
  @ValueSource(longs = {20, 150, 1000, 10_000, 1_000_000})
  void typicalityIsUniformOnNewSamplesAtAnyDepth(long reads) {
    List<Score> scores = SCORER.score(Examples.draw(MIXTURE, 3000, reads, reads).table());
    assertThat(share(scores, 0.01)).isBetween(0.002, 0.025);
    assertThat(share(scores, 0.1)).isBetween(0.06, 0.14);
    assertThat(share(scores, 0.5)).isBetween(0.43, 0.57);
  }

  @Test
  void typicalityIsNotFlatteredByASmallTrainingSet() {
    Scorer small =
        new Scorer(
            new Fitter(Examples.options().clusters(2, 2).family(Family.FULL).build())
                .fit(Examples.draw(MIXTURE, 60, 10_000, 2).table()));
    assertThat(share(small.score(Examples.draw(MIXTURE, 2000, 10_000, 3).table()), 0.05))
        .isLessThan(0.1);
  }

  @Test
  void aCacheChangesNeitherScoresNorDrift() {
    CountTable window =
        Examples.join(
            Examples.draw(MIXTURE, 90, 10_000, 6).table(),
            CountTable.builder()
                .add("shallow", Map.of("t1", 3))
                .add("far", Map.of("t2", 9000))
                .build());
    PlacementCache cache = new PlacementCache(1 << 20);
    DriftDetector detector = new DriftDetector(DriftBaseline.of(MODEL), cache);
    Scorer scorer = new Scorer(MODEL, cache);
    CountTable some = window.filter(i -> i % 3 > 0);

    assertThat(scorer.score(some)).isEqualTo(SCORER.score(some));
    assertThat(detector.compare(window)).isEqualTo(new DriftDetector(MODEL).compare(window));
  }

  private static double share(List<Score> scores, double below) {
    return (double) scores.stream().filter(score -> score.typicality() < below).count()
        / scores.size();
  }

  @Test
  void aThirdCommunityIsAtypical() {
    assertThat(
            share(
                SCORER.score(
                    Examples.draw(Examples.randomMixture(1, 12, 1.5, 9), 200, 10_000, 4).table()),
                0.01))
        .isGreaterThan(0.95);
  }

  @Test
  void saysHowFarEachAssignmentCanBeTrusted() {
    Scorer scorer =
        new Scorer(new Fitter(Examples.options().build()).fit(Examples.studyOne(1000, 5).table()));
    assertThat(scorer.score("a", Map.of("t1", 7400, "t2", 370, "t3", 135, "t4", 50)).status())
        .isEqualTo(Status.OK);
    assertThat(scorer.score("b", Map.of("t1", 74, "t2", 4, "t3", 1)).status())
        .isEqualTo(Status.LOW_DEPTH);
    assertThat(scorer.score("c", Map.of("t1", 1, "t2", 1, "t3", 1, "t4", 9000)).status())
        .isEqualTo(Status.ATYPICAL);
    assertThat(scorer.score(Examples.studyOne(500, 6).table()))
        .filteredOn(score -> score.status() == Status.AMBIGUOUS)
        .isNotEmpty()
        .allMatch(score -> score.probability() < 0.8);
    Score stranger = scorer.score("d", Map.of("t1", 740, "t2", 37, "Ralstonia", 6993));
    assertThat(List.of(stranger.status(), stranger.matchedShare(), stranger.reads()))
        .containsExactly(Status.UNMATCHED, 0.1, 7770L);
    assertThat(scorer.score("e", Map.of("Ralstonia", 500)).logBound()).isFinite();
  }

  @Test
  void matchesTaxaByNameInAnySpelling() {
    Map<String, Long> counts = Examples.draw(MIXTURE, 1, 5000, 7).table().counts(0);
    Map<String, Long> respelled = new TreeMap<>(Comparator.reverseOrder());
    counts.forEach(
        (taxon, count) -> respelled.put("k__Bacteria;g__" + taxon.toUpperCase(Locale.ROOT), count));
    assertThat(SCORER.score("s", respelled).logBound())
        .isEqualTo(SCORER.score("s", counts).logBound());
  }

  @Test
  void refusesWhatIsNotReadCounts() {
    assertThatThrownBy(() -> SCORER.score("s", Map.of("t1", 0))).hasMessageContaining("no reads");
    assertThatThrownBy(() -> SCORER.score("s", Map.of("t1", -1))).hasMessageContaining("negative");
    assertThatThrownBy(() -> SCORER.score("s", Map.of("t1", 0.5))).hasMessageContaining("whole");
    assertThatThrownBy(() -> SCORER.score("s", Map.of("t1", Long.MAX_VALUE)))
        .hasMessageContaining("limit");
    assertThatThrownBy(() -> CountTable.builder().add("s", Map.of()).add("s", Map.of()))
        .hasMessageContaining("twice");
  }
}
