package org.taxamix.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.internal.fitting.Pipeline;
import org.taxamix.core.internal.fitting.lineage.IdInheritance;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.Cluster;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.Silhouette;
import org.taxamix.core.internal.model.document.ModelReader;
import org.taxamix.core.internal.model.document.ModelWriter;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.simulate.TableSampler;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Grouping;
import org.taxamix.core.model.Lineage;
import org.taxamix.core.model.Separation;

class CommunityTypesTest {
  private static FitOptions.Builder options() {
    return Examples.options().clusters(1, 6);
  }

  private static ModelContent refit(CountTable table, ModelContent previous) {
    return Pipeline.fit(table, options().build(), previous, message -> {}).model();
  }

  @Test
  void thePapersMixtureStaysWhereItDescribesTheData() {
    ModelContent model = Examples.fit(Examples.studyOne(500, 1).table(), options());
    assertThat(model.grouping()).isEqualTo(Grouping.MIXTURE);
    assertThat(model.evidence().check().passed()).isTrue();
    assertThat(model.evidence().separation().verdict()).isEqualTo(Separation.Verdict.DISTINCT);
  }

  @Test
  void whereItDoesNotTheClustersAreTheHabitats() {
    ModelContent model = Examples.fit(Habitats.distinct(1, 200, 60, 20, 12).table(), options());
    assertThat(model.grouping()).isEqualTo(Grouping.COMPOSITION);
    assertThat(model.evidence().check().passed()).isFalse();
    assertThat(model.evidence().separation().verdict()).isEqualTo(Separation.Verdict.DISTINCT);
    assertThat(model.evidence().silhouettes())
        .extracting(Silhouette::clusters)
        .containsExactly(2, 3, 4, 5, 6);
    assertThat(model.clusterIds()).containsExactly("1", "2", "3", "4");
    assertThat(model.selection()).allMatch(row -> row.clusters() == 4);
    assertThat(Examples.ari(model, Habitats.distinct(2, 30, 30, 30, 30))).isEqualTo(1);
    assertThat(ModelReader.read(ModelWriter.write(model)).evidence()).isEqualTo(model.evidence());
  }

  @Test
  void aMixtureThatWasAskedForWarnsWhenItFailsItsCheck() {
    ModelContent model =
        Examples.fit(Habitats.distinct(1, 200, 60).table(), options().grouping(Grouping.MIXTURE));
    assertThat(model.clusters()).allMatch(cluster -> cluster.components().size() == 1);
    assertThat(model.warnings()).anyMatch(warning -> warning.contains("failed its model check"));
  }

  @Test
  void aGradientIsCalledOne() {
    ModelContent model = Examples.fit(Habitats.gradient(3, 400), options());
    assertThat(model.evidence().separation().verdict()).isEqualTo(Separation.Verdict.WEAK);
    assertThat(model.warnings()).anyMatch(warning -> warning.contains("gradient cut in parts"));
  }

  @ParameterizedTest
  @EnumSource(Grouping.class)
  void oneClusterSaysThatItsProbabilityMeansNothing(Grouping grouping) {
    CountTable table = Examples.draw(Examples.randomMixture(1, 12, 1, 4), 300, 5000, 4).table();
    ModelContent model = Examples.fit(table, options().grouping(grouping));
    assertThat(model.clusters()).hasSize(1);
    assertThat(model.evidence().separation().verdict()).isEqualTo(Separation.Verdict.NONE);
    assertThat(model.warnings()).anyMatch(warning -> warning.contains("means nothing"));
  }

  @Test
  void typesThatHideInOtherAreFoundAndScored() {
    ModelContent model =
        Examples.fit(
            Habitats.distinct(5, 200, 25, 25).table(),
            options().taxa(3).grouping(Grouping.COMPOSITION));
    assertThat(model.panel().taxa()).containsExactlyInAnyOrder("t0", "t1", "t2", "Other");
    assertThat(Examples.ari(model, Habitats.distinct(6, 30, 30, 30))).isEqualTo(1);
  }

  @Test
  void typesIgnoreRowOrderColumnOrderAndThreads() {
    CountTable table = Habitats.distinct(7, 150, 100, 50).table();
    CountTable.Builder reversed = CountTable.builder();
    for (int i = table.size() - 1; i >= 0; i--) {
      reversed.add(table.sampleId(i), new TreeMap<>(table.counts(i)));
    }
    ModelContent first = Examples.fit(table, options());
    ModelContent second = Examples.fit(reversed.build(), options().threads(3));
    assertThat(second.evidence()).isEqualTo(first.evidence());
    assertThat(ModelWriter.write(second).get("clusters"))
        .isEqualTo(ModelWriter.write(first).get("clusters"));
  }

  @Test
  void stabilityTellsRealTypesFromForcedOnes() {
    TableSampler.Simulation data = Habitats.distinct(8, 60, 40);
    ModelContent real = Examples.fit(data.table(), options().stability(5).refine(true).taxa(6));
    assertThat(real.clusters()).hasSize(2).allMatch(cluster -> cluster.stability() > 0.95);
    assertThat(Examples.ari(real, data)).isEqualTo(1);
    assertThat(Examples.fit(data.table(), options().clusters(8, 8).stability(5)).warnings())
        .anyMatch(warning -> warning.contains("may not be real"));
  }

  @Test
  void aNewTypeIsBornAndTheOthersKeepTheirIds() {
    ModelContent before = Examples.fit(Habitats.distinct(9, 200, 100).table(), options());
    CountTable grown = Habitats.distinct(9, 200, 100, 15).table();
    try (Workers workers = new Workers(1)) {
      IdInheritance succession =
          IdInheritance.between(before, refit(grown, before), grown, 3, workers);
      assertThat(succession.ids()).containsExactly("1", "2", "3");
      assertThat(succession.lineage().events())
          .extracting(Lineage.Event::kind)
          .containsExactly(Lineage.Kind.KEPT, Lineage.Kind.KEPT, Lineage.Kind.BORN);
    }
  }

  @Test
  void refitsKeepTheirNumberOfTypesWhereFreshFitsWouldFlap() {
    FitOptions fresh = options().grouping(Grouping.COMPOSITION).clusters(3, 6).build();
    List<CountTable> windows =
        IntStream.range(0, 8).mapToObj(seed -> Habitats.distinct(seed, 60).table()).toList();
    assertThat(
            windows.stream()
                .map(table -> Pipeline.fit(table, fresh, null, message -> {}).chosen().clusters())
                .distinct())
        .hasSizeGreaterThan(1);
    ModelContent first = Pipeline.fit(windows.get(0), fresh, null, message -> {}).model();
    CountTable window = windows.get(0);
    for (int step = 1; step < 4; step++) {
      window = Examples.join(window, windows.get(step).filter(i -> i < 10));
      assertThat(Pipeline.fit(window, fresh, first, message -> {}).model().clusters())
          .hasSameSizeAs(first.clusters());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FULL", "FACTOR", "DIAGONAL"})
  void aTypeOfSeveralGaussiansKeepsTheFieldsOfOne(Family family) {
    CountTable table = Examples.draw(Examples.randomMixture(3, 5, 3, 10), 300, 5000, 10).table();
    ModelContent model =
        Examples.fit(table, options().grouping(Grouping.COMPOSITION).clusters(1, 1).family(family));
    Cluster type = model.clusters().get(0);
    assertThat(type.components()).hasSize(3);

    Map<String, Object> document = ModelWriter.write(model);
    Map<?, ?> written = (Map<?, ?>) ((List<?>) document.get("clusters")).get(0);
    written.remove("components");
    Component single = ModelReader.read(document).mixture().get(0);
    assertThat(ModelReader.read(document).family()).isEqualTo(family);
    for (int j = 0; j < 5; j++) {
      for (int k = family == Family.DIAGONAL ? j : 0; k <= j; k++) {
        double moment = 0;
        for (Component part : type.components()) {
          moment += part.weight() * (part.covariance().get(j, k) + part.mean()[j] * part.mean()[k]);
        }
        assertThat(single.covariance().get(j, k) + single.mean()[j] * single.mean()[k])
            .isCloseTo(moment, within(1e-9));
      }
    }
  }

  @Test
  void labelsAndAGroupingCannotBothDecide() {
    FitOptions.Builder options =
        options().labels(Map.of("s", "gut")).supervised(true).grouping(Grouping.COMPOSITION);
    assertThatThrownBy(options::build)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("Drop --grouping");
  }
}
