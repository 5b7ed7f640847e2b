package org.taxamix.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.fitting.Fit;
import org.taxamix.core.internal.fitting.Pipeline;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.simulate.TableSampler;
import org.taxamix.core.model.Candidate;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Grouping;

/** Work that a fit leaves out must not change its answer. */
class SparedWorkTest {
  private static Fit fit(CountTable table, FitOptions.Builder options) {
    return Pipeline.fit(table, options.build(), null, message -> {});
  }

  @Test
  void noCandidateIsTriedWhereNoMixtureDescribesTheData() {
    TableSampler.Simulation data = Habitats.distinct(1, 600, 300, 100);
    List<String> stages = new ArrayList<>();

    ModelContent model =
        Pipeline.fit(data.table(), Examples.options().build(), null, stages::add).model();

    assertThat(stages).isNotEmpty().noneMatch(stage -> stage.startsWith("Trying"));
    assertThat(model.evidence().check().passed()).isFalse();
    assertThat(Examples.ari(model, data)).isEqualTo(1);
  }

  /**
   * With as many clusters as the range allows, of very different sizes, one start could mislead.
   */
  @ParameterizedTest
  @CsvSource({"1, 0.7", "2, 1.5", "3, 3"})
  void aTrueMixtureIsStillSearchedFor(long seed, double spread) {
    List<Component> equal = Examples.randomMixture(6, 15, spread, seed);
    List<Component> mixture =
        IntStream.range(0, 6).mapToObj(g -> equal.get(g).withWeight((g + 1) / 21.0)).toList();
    TableSampler.Simulation data = Examples.draw(mixture, 900, 5000, seed);

    ModelContent model =
        Examples.fit(data.table(), Examples.options().clusters(1, 6).family(Family.FACTOR));

    assertThat(model.grouping()).isEqualTo(Grouping.MIXTURE);
    assertThat(Examples.ari(model, data)).isGreaterThan(0.95);
  }

  @ParameterizedTest
  @EnumSource(names = {"MIXTURE", "COMPOSITION"})
  void theBestRowIsFittedOnAllSamplesAndThoseFarBehindAreEstimated(Grouping grouping) {
    CountTable table = Examples.draw(Examples.randomMixture(2, 6, 2, 5), 4000, 5000, 5).table();
    FitOptions.Builder options = Examples.options().grouping(grouping).clusters(2, 2);

    Fit fit = fit(table, options);

    List<Candidate> rows = fit.model().selection();
    assertThat(rows.stream().min(Comparator.comparingDouble(Candidate::bic)))
        .contains(fit.chosen());
    assertThat(fit.chosen().converged()).isTrue();
    Candidate estimated =
        rows.stream().filter(row -> row.family() == Family.DIAGONAL).findFirst().orElseThrow();
    Candidate alone = fit(table, options.family(Family.DIAGONAL)).chosen();
    assertThat(estimated.converged()).isFalse();
    assertThat(alone.converged()).isTrue();
    assertThat(estimated.bic()).isCloseTo(alone.bic(), withinPercentage(1));
  }
}
