package org.taxamix.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.internal.fitting.Fit;
import org.taxamix.core.internal.fitting.Pipeline;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.Covariance;
import org.taxamix.core.internal.model.simulate.TableSampler;
import org.taxamix.core.model.Score;

class LabelledFitTest {
  @Test
  void aTypeCanHaveSeveralComponentsAndKeepsItsName() {
    List<Component> mixture = Examples.randomMixture(4, 6, 2.5, 1);
    TableSampler.Simulation training = Examples.draw(mixture, 400, 5000, 1);
    Map<String, String> labels = Examples.labels(training);
    labels.replaceAll((id, type) -> type.equals("type0") ? "simple" : "compound");
    Model model =
        Model.fromDocument(
            new Fitter(Examples.options().labels(labels).supervised(true).build())
                .fit(training.table())
                .toDocument());
    assertThat(model.clusterIds()).containsExactly("compound", "simple");
    assertThat(model.content.clusters())
        .extracting(cluster -> cluster.components().size())
        .containsExactly(3, 1);

    TableSampler.Simulation fresh = Examples.draw(mixture, 200, 5000, 2);
    assertThat(new Scorer(model).score(fresh.table()))
        .extracting(Score::cluster)
        .isEqualTo(
            Arrays.stream(fresh.components())
                .mapToObj(g -> g == 0 ? "simple" : "compound")
                .toList());
  }

  @Test
  void differentialSelectionFindsRareTaxaThatDiffer() {
    double[] variances = DoubleStream.generate(() -> 0.3).limit(40).toArray();
    List<Component> mixture =
        Stream.of(-4.0, -2.0)
            .map(
                level ->
                    new Component(
                        0.5,
                        IntStream.range(0, 40).mapToDouble(k -> k < 3 ? level : 0).toArray(),
                        Covariance.Factor.diagonal(variances)))
            .toList();
    TableSampler.Simulation data = Examples.draw(mixture, 80, 100_000, 3);
    Fit fit =
        Pipeline.fit(
            data.table(),
            Examples.options().labels(Examples.labels(data)).differential(true).taxa(3).build(),
            null,
            message -> {});
    assertThat(fit.model().panel().taxa()).containsExactlyInAnyOrder("t1", "t2", "t3", "Other");
    assertThat(fit.differential().subList(0, 3))
        .allMatch(finding -> finding.adjustedP() < 1e-6 && finding.effect() > 1.5);
    // The simulation's reference, t41, has no noise of its own, so the moving centre shows in it.
    assertThat(fit.differential().subList(3, 41))
        .allMatch(finding -> finding.effect() < 0.6 || finding.taxon().equals("t41"));
    assertThat(fit.model().warnings()).anyMatch(warning -> warning.contains("optimistic"));
  }

  @Test
  void labelsThatMatchNoSampleAreRefused() {
    CountTable table = Examples.studyOne(50, 4).table();
    assertThatThrownBy(
            () -> Examples.fit(table, Examples.options().labels(Map.of("x", "y")).supervised(true)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("ids match");
    assertThatThrownBy(() -> Examples.options().supervised(true).build())
        .hasMessageContaining("--labels");
  }
}
