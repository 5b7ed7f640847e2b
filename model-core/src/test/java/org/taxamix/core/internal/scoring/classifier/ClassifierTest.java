package org.taxamix.core.internal.scoring.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.taxamix.core.internal.stats.Draws;
import org.taxamix.core.internal.stats.SparseVector;

class ClassifierTest {
  @Test
  void theRegressionReachesThePenalisedOptimum() {
    Draws draws = new Draws(1, 0);
    int[] labels = IntStream.range(0, 300).map(i -> i % 3).toArray();
    List<SparseVector> rows = new ArrayList<>();
    for (int label : labels) {
      rows.add(
          new SparseVector(
              new int[] {0, 1},
              new double[] {
                (label + draws.normal()) / 3, ((label == 1 ? 1 : 0) + draws.normal()) / 3
              }));
    }
    // Plain gradient ascent: slow, and sure to get there.
    double[] weights = new double[9];
    for (int step = 0; step < 2000; step++) {
      double[] slope = Arrays.stream(weights).map(weight -> -weight).toArray();
      for (int i = 0; i < labels.length; i++) {
        double[] fitted = Logistic.softmax(new Logistic(weights, 3).logits(rows.get(i)));
        for (int w = 0; w < slope.length; w++) {
          double feature = w < 6 ? rows.get(i).values()[w / 3] : 1;
          slope[w] += feature * ((labels[i] == w % 3 ? 1 : 0) - fitted[w % 3]);
        }
      }
      Arrays.setAll(weights, w -> weights[w] + 0.005 * slope[w]);
    }
    assertThat(Logistic.fit(rows, labels, 2, 3, 1).weights())
        .containsExactly(weights, within(0.02));
  }

  @Test
  void theVoteLeansOnCompositionWhereThatPredictsBetter() {
    Vote.Evidence misled =
        Vote.Evidence.of(new double[] {0.7, 0.3}, new double[] {1, 0.1}, new double[2]);
    Vote.Level level = Vote.Level.learn(1, Collections.nCopies(50, new Vote.Example(misled, 1)));
    assertThat(new Vote(List.of(level)).probabilities(misled, 1)[1]).isGreaterThan(0.9);
    assertThat(level.mixture()).isZero();
  }

  @Test
  void theVoteTempersAClassifierThatIsWrongAsOftenAsOneInFour() {
    Vote.Evidence sure =
        Vote.Evidence.of(new double[] {0.5, 0.5}, new double[2], new double[] {6, 0});
    List<Vote.Example> examples =
        IntStream.range(0, 400).mapToObj(i -> new Vote.Example(sure, i % 4 == 0 ? 1 : 0)).toList();
    assertThat(new Vote(List.of(Vote.Level.learn(1, examples))).probabilities(sure, 1)[0])
        .isCloseTo(0.75, within(0.02));
  }
}
