package org.taxamix.core.internal.fitting.lineage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.taxamix.core.Examples;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.fitting.Pipeline;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.Covariance;
import org.taxamix.core.internal.model.simulate.Study;
import org.taxamix.core.internal.scoring.Scoring;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Lineage;

class IdInheritanceTest {
  private static final Component THIRD =
      new Component(
          0.5, new double[] {-3, -2, 5}, Covariance.Factor.diagonal(new double[] {0.6, 0.6, 0.6}));

  private int nextId = 3;

  private ModelContent refit(ModelContent previous, CountTable window, FitOptions.Builder options) {
    ModelContent fitted = Pipeline.fit(window, options.build(), previous, message -> {}).model();
    IdInheritance succession =
        IdInheritance.between(previous, fitted, window, nextId, new Workers(1));
    nextId = succession.nextId();
    return fitted.published(previous.version() + 1, succession.ids(), succession.lineage());
  }

  private static String idOf(ModelContent model, long... counts) {
    return new Scoring(model)
        .score("probe", Map.of("t1", counts[0], "t2", counts[1], "t3", counts[2], "t4", counts[3]))
        .cluster();
  }

  @Test
  void idsHoldOverTwentyRefitsAndANewTypeGetsANewOne() {
    CountTable stream = Examples.studyOne(4600, 7).table();
    ModelContent model = Examples.fit(stream.filter(i -> i < 600), Examples.options());
    for (int refit = 1; refit <= 20; refit++) {
      int end = 600 + 200 * refit;
      model = refit(model, stream.filter(i -> i < end && i >= end - 800), Examples.options());
      assertThat(model.clusterIds()).containsExactlyInAnyOrder("1", "2");
      assertThat(List.of(idOf(model, 7400, 370, 135, 50), idOf(model, 650, 4800, 1800, 240)))
          .containsExactly("1", "2");
      assertThat(model.lineage().agreement()).isGreaterThan(0.85);
    }
    // The newcomer outnumbers the cluster that the old model would put it in.
    CountTable changed =
        Examples.join(
            stream.filter(i -> i >= 4000), Examples.draw(List.of(THIRD), 500, 8000, 8).table());
    model = refit(model, changed, Examples.options());
    assertThat(
            List.of(
                idOf(model, 7400, 370, 135, 50),
                idOf(model, 650, 4800, 1800, 240),
                idOf(model, 3, 7, 7900, 50)))
        .containsExactly("1", "2", "3");
    assertThat(model.lineage().events()).contains(new Lineage.Event(Lineage.Kind.BORN, "3", null));

    model = refit(model, stream.filter(i -> i >= 3800), Examples.options());
    assertThat(model.lineage().events())
        .contains(new Lineage.Event(Lineage.Kind.RETIRED, "3", null));
    assertThat(refit(model, changed, Examples.options()).clusterIds())
        .containsExactlyInAnyOrder("1", "2", "4");
  }

  @Test
  void recordsAMergeAndASplit() {
    CountTable table = Examples.studyOne(600, 9).table();
    ModelContent merged =
        refit(Examples.fit(table, Examples.options()), table, Examples.options().clusters(1, 1));
    assertThat(merged.lineage().events())
        .containsExactly(
            new Lineage.Event(Lineage.Kind.KEPT, "1", null),
            new Lineage.Event(Lineage.Kind.MERGED, "2", "1"));
    assertThat(refit(merged, table, Examples.options()).lineage().events())
        .containsExactly(
            new Lineage.Event(Lineage.Kind.KEPT, "1", null),
            new Lineage.Event(Lineage.Kind.SPLIT, "3", "1"));
  }

  @Test
  void idsSurviveAChangeOfPanelAndOfRank() {
    ModelContent first = Examples.fit(Examples.studyOne(600, 9).table(), Examples.options());
    CountTable reversed = Study.one().withWeights(0.3, 0.7).simulator().draw(600, "r", 10).table();
    ModelContent next = refit(first, reversed, Examples.options().panel(List.of("t1", "t2")));
    assertThat(next.panel().taxa()).contains("Other");
    assertThat(next.clusterIds()).containsExactly("2", "1");
  }

  @Property(tries = 100, seed = "5")
  void theMatchingIsAsGoodAsTheBestPermutation(
      @ForAll @IntRange(min = 1, max = 6) int size, @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] weights =
        Stream.generate(() -> random.ints(size, 0, 9).asDoubleStream().toArray())
            .limit(size)
            .toArray(double[][]::new);
    int[] columns = Matching.best(weights);
    assertThat(columns).doesNotHaveDuplicates();
    assertThat(IntStream.range(0, size).mapToDouble(row -> weights[row][columns[row]]).sum())
        .isEqualTo(exhaustive(weights, 0, 0));
  }

  private static double exhaustive(double[][] weights, int row, int taken) {
    return IntStream.range(0, weights.length)
        .filter(column -> (taken >> column & 1) == 0)
        .mapToDouble(
            column -> weights[row][column] + exhaustive(weights, row + 1, taken | 1 << column))
        .max()
        .orElse(0);
  }
}
