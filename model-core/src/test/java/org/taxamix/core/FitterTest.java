package org.taxamix.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.internal.fitting.Fit;
import org.taxamix.core.internal.fitting.Pipeline;
import org.taxamix.core.internal.fitting.mcmc.Mixing;
import org.taxamix.core.internal.model.Cluster;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.document.ModelWriter;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.Covariance;
import org.taxamix.core.internal.model.simulate.Study;
import org.taxamix.core.internal.model.simulate.TableSampler;
import org.taxamix.core.internal.stats.Agreement;
import org.taxamix.core.model.Candidate;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Grouping;
import org.taxamix.core.model.Score;

class FitterTest {
  @Test
  void recoversStudyOne() {
    TableSampler.Simulation data = Examples.studyOne(4000, 1);
    ModelContent model =
        Examples.fit(data.table(), Examples.options().clusters(1, 5).reference("t4").threads(2));
    assertThat(model.panel().taxa()).containsExactly("t1", "t2", "t3", "t4");
    assertThat(Examples.ari(model, data)).isGreaterThan(0.92);
    assertRecovered(model);
  }

  private static void assertRecovered(ModelContent model) {
    assertThat(model.clusters()).hasSize(2);
    for (int g = 0; g < 2; g++) {
      Component truth = Study.one().mixture().get(g);
      assertThat(model.mixture().get(g).weight()).isCloseTo(truth.weight(), within(0.01));
      assertThat(model.mixture().get(g).mean()).containsExactly(truth.mean(), within(0.1));
      assertThat(model.mixture().get(g).covariance().matrix())
          .containsExactly(truth.covariance().matrix(), within(0.15));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FULL", "FACTOR"})
  void aSparseReferenceChangesTheCoordinatesAndNotTheClusters(Family family) {
    CountTable table = Study.two().simulator().draw(600, "s", 11).table();
    ModelContent usual = Examples.fit(table, Examples.options().family(family));
    ModelContent sparse = Examples.fit(table, Examples.options().family(family).reference("t6"));
    assertThat(sparse.panel().taxa()).endsWith("t6");
    assertThat(sparse.clusters()).hasSameSizeAs(usual.clusters());
    assertThat(
            Agreement.adjustedRand(
                Examples.score(usual, table).stream().map(Score::cluster).toList(),
                Examples.score(sparse, table).stream().map(Score::cluster).toList()))
        .isGreaterThan(0.97);
  }

  @Test
  void aTypeThatLacksTheReferenceIsNotCutIntoSlices() {
    Component rare =
        new Component(
            0.15,
            new double[] {-3, -3, 4},
            Covariance.Factor.diagonal(new double[] {0.6, 0.6, 0.6}));
    List<Component> usual = Study.one().withWeights(0.51, 0.34).mixture();
    TableSampler.Simulation data =
        new Study(List.of(usual.get(0), usual.get(1), rare), 2000).simulator().draw(2000, "s", 1);
    ModelContent model = Examples.fit(data.table(), Examples.options().clusters(1, 6));
    assertThat(model.clusters()).hasSize(3);
    assertThat(model.selection().stream().min(Comparator.comparingDouble(Candidate::bic)))
        .hasValueSatisfying(leader -> assertThat(leader.problem()).contains("counting noise"));
  }

  @Test
  void findsTheThreeClustersOfStudyTwo() {
    TableSampler.Simulation data = Study.two().simulator().draw(900, "s", 2);
    ModelContent model = Examples.fit(data.table(), Examples.options().clusters(1, 5));
    assertThat(model.clusters()).hasSize(3);
    assertThat(Examples.ari(model, data)).isGreaterThan(0.9);
    assertThat(model.selection()).hasSize(20);
    assertThat(
            model.selection().stream()
                .filter(row -> row.problem().isEmpty())
                .min(Comparator.comparingDouble(Candidate::bic))
                .orElseThrow()
                .clusters())
        .isEqualTo(3);
  }

  @Test
  void theHybridStepKeepsTheEstimatesAndMixesWell() {
    Fit fit =
        Pipeline.fit(
            Examples.studyOne(4000, 1).table(),
            Examples.options().clusters(2, 2).reference("t4").refine(true).threads(2).build(),
            null,
            message -> {});
    assertRecovered(fit.model());
    assertThat(fit.mixing()).hasSize(4000).filteredOn(Mixing::isPoor).hasSizeLessThan(40);
  }

  @Test
  void theReportedBicIsThatOfTheScoredBounds() {
    CountTable table = Examples.studyOne(300, 3).table();
    Fit fit =
        Pipeline.fit(table, Examples.options().family(Family.FULL).build(), null, message -> {});
    double bound = Examples.score(fit.model(), table).stream().mapToDouble(Score::logBound).sum();
    assertThat(fit.chosen().bic()).isCloseTo(-2 * bound + 19 * Math.log(300), within(0.01));
    assertThat(fit.chosen().icl()).isGreaterThan(fit.chosen().bic());
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void everyFamilySeparatesClearClusters(Family family) {
    TableSampler.Simulation data = Examples.draw(Examples.randomMixture(3, 10, 2, 4), 300, 5000, 4);
    ModelContent model =
        Examples.fit(data.table(), Examples.options().clusters(3, 3).family(family));
    assertThat(Examples.ari(model, data)).isGreaterThan(0.97);
    assertThat(model.family()).isEqualTo(family == Family.AUTO ? Family.FACTOR : family);
  }

  @Test
  void findsClustersThatDifferOnlyInSpread() {
    List<Component> nested =
        Stream.of(0.05, 2.0)
            .map(
                variance ->
                    new Component(
                        0.5,
                        new double[5],
                        Covariance.Factor.diagonal(
                            new double[] {variance, variance, variance, variance, variance})))
            .toList();
    TableSampler.Simulation data = Examples.draw(nested, 400, 20_000, 5);
    assertThat(Examples.ari(Examples.fit(data.table(), Examples.options().clusters(2, 2)), data))
        .isGreaterThan(0.9);
  }

  @Test
  void tooFewClustersStillKeepDistinctCompositionsApart() {
    // One large type with a tight and a diffuse part, and two small types far from it and each
    // other.
    double[][] parts = {{0.42, 0, 0, 0.02}, {0.42, 0, 0, 1}, {0.08, 7, 0, 0.4}, {0.08, 0, 7, 0.4}};
    List<Component> mixture =
        Arrays.stream(parts)
            .map(
                part ->
                    new Component(
                        part[0],
                        Arrays.copyOf(new double[] {part[1], part[2]}, 6),
                        Covariance.Factor.diagonal(
                            DoubleStream.generate(() -> part[3]).limit(6).toArray())))
            .toList();
    TableSampler.Simulation data = Examples.draw(mixture, 600, 1_000_000, 12);
    TableSampler.Simulation types =
        new TableSampler.Simulation(
            data.table(),
            Arrays.stream(data.components()).map(part -> Math.max(0, part - 1)).toArray());
    assertThat(Examples.ari(Examples.fit(data.table(), Examples.options().clusters(3, 3)), types))
        .isGreaterThan(0.97);
  }

  @Test
  void fitsMoreTaxaThanSamples() {
    TableSampler.Simulation data =
        Examples.draw(Examples.randomMixture(2, 150, 1, 6), 60, 50_000, 6);
    ModelContent model = Examples.fit(data.table(), Examples.options().taxa(FitOptions.ALL_TAXA));
    assertThat(model.panel().dimension()).isEqualTo(150);
    assertThat(Examples.ari(model, data)).isEqualTo(1);
  }

  @Test
  void theModelIgnoresRowOrderColumnOrderAndThreads() {
    CountTable table = Examples.draw(Examples.randomMixture(3, 25, 1, 7), 2100, 400, 7).table();
    CountTable.Builder reversed = CountTable.builder();
    for (int t = table.taxa().size() - 1; t >= 0; t--) {
      reversed.taxon(table.taxa().get(t));
    }
    for (int i = table.size() - 1; i >= 0; i--) {
      reversed.add(table.sampleId(i), new TreeMap<>(table.counts(i)));
    }
    ModelContent first = Examples.fit(table, Examples.options());
    ModelContent second = Examples.fit(reversed.build(), Examples.options().threads(3));
    assertThat(ModelWriter.write(second).get("clusters"))
        .isEqualTo(ModelWriter.write(first).get("clusters"));
    assertThat(second.selection()).isEqualTo(first.selection());
    assertThat(second.baseline().oddness()).isCloseTo(first.baseline().oddness(), within(1e-6));
  }

  @Property(tries = 120, seed = "6")
  void degenerateDataGiveASoundModelOrAClearMessage(
      @ForAll @IntRange(min = 0, max = 4) int family,
      @ForAll Grouping grouping,
      @ForAll @IntRange(min = 1, max = 25) int samples,
      @ForAll @IntRange(min = 1, max = 12) int taxa,
      @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int distinct = 1 + random.nextInt(samples);
    long[] levels = {0, 0, 0, 1, 100, 100, 1_000_000_000};
    CountTable.Builder builder = CountTable.builder();
    for (int i = 0; i < samples; i++) {
      SplittableRandom row = new SplittableRandom(seed + i % distinct);
      builder.add(
          "s" + i,
          IntStream.range(0, taxa)
              .boxed()
              .collect(
                  Collectors.toMap(
                      k -> "t" + k, k -> k == 0 ? 100 : levels[row.nextInt(levels.length)])));
    }
    CountTable table = builder.build();
    try {
      Model model =
          new Fitter(Examples.options().family(Family.values()[family]).grouping(grouping).build())
              .fit(table);
      // Reading refuses any number that is not finite.
      assertThat(new Scorer(Model.fromDocument(model.toDocument())).score(table))
          .hasSize(samples)
          .allSatisfy(
              score -> {
                assertThat(score.logBound()).isFinite();
                assertThat(score.typicality()).isBetween(0.0, 1.0);
              });
    } catch (InputException refused) {
      assertThat(refused.getMessage())
          .containsAnyOf("A fit needs 5 samples", "a composition needs two");
    }
  }

  @Test
  void reportsImpossibleCandidatesAndGoesOn() {
    CountTable table = Examples.studyOne(12, 8).table();
    assertThat(
            Examples.fit(table, Examples.options().grouping(Grouping.MIXTURE).clusters(1, 8))
                .selection())
        .filteredOn(row -> row.clusters() == 8)
        .isNotEmpty()
        .allMatch(row -> row.problem().equals("too few samples"));
    assertThatThrownBy(() -> Examples.fit(table, Examples.options().clusters(8, 8)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--clusters");
  }

  @Test
  void warnsAtTheEdgeOfTheRangeOnly() {
    CountTable table = Study.two().simulator().draw(600, "s", 9).table();
    assertThat(Examples.fit(table, Examples.options().clusters(1, 2)).warnings())
        .anyMatch(warning -> warning.contains("top edge"));
    assertThat(Examples.fit(table, Examples.options().clusters(1, 4)).warnings()).isEmpty();
  }

  @Test
  void namesClustersAfterTheirTaxaAndMeasuresTheirStability() {
    CountTable table = Examples.studyOne(300, 10).table();
    List<Cluster> real = Examples.fit(table, Examples.options().stability(5)).clusters();
    assertThat(real)
        .extracting(cluster -> cluster.explanation().name())
        .containsExactly("t1", "t2, rich in t3");
    assertThat(real).allMatch(cluster -> cluster.stability() > 0.9);
    assertThat(Examples.fit(table, Examples.options().clusters(5, 5).stability(5)).warnings())
        .anyMatch(warning -> warning.contains("may not be real"));
  }
}
