package org.taxamix.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.model.CommunityType;
import org.taxamix.core.model.FitOptions;

class SmallCohortTest {
  private static Model fit(CountTable table) {
    return new Fitter(FitOptions.builder().threads(1).build()).fit(table);
  }

  @Test
  void clearTypesAreFoundInFifteenSamplesWithTheirStability() {
    for (int seed = 1; seed <= 5; seed++) {
      Model model = fit(Habitats.distinct(seed, 5, 5, 5).table());
      assertThat(model.clusters())
          .hasSize(3)
          .allMatch(type -> type.stability().orElseThrow() > 0.6);
      assertThat(model.warnings()).anyMatch(warning -> warning.contains("With 15 samples"));
    }
  }

  @Test
  void oneGaussianIsOneCluster() {
    assertThat(
            IntStream.rangeClosed(1, 40)
                .mapToObj(
                    seed -> Simulator.ofStudy(1).withWeights(1, 0).draw(24, "s", seed).table())
                .filter(table -> fit(table).clusters().size() == 1))
        .hasSizeGreaterThanOrEqualTo(36);
  }

  @Test
  void aTypeThatIsOneSubjectOrOneRunIsWarnedOfWithoutNamingTheSubject() {
    CountTable table = Habitats.distinct(1, 20, 20, 8).table();
    Map<String, SampleFacts> facts = new HashMap<>();
    for (int i = 0; i < table.size(); i++) {
      facts.put(
          table.sampleId(i),
          new SampleFacts(
              null, null, i >= 40 ? "lone" : "P" + i % 10, i < 20 ? "R9" : "R" + i % 3, Map.of()));
    }
    List<String> warnings =
        new Fitter(FitOptions.builder().facts(facts).build()).fit(table).warnings();
    assertThat(warnings)
        .filteredOn(warning -> warning.contains("mostly one subject"))
        .singleElement()
        .asString()
        .contains("8 of its 8")
        .doesNotContain("lone");
    assertThat(warnings)
        .filteredOn(warning -> warning.contains("mostly one run"))
        .singleElement()
        .asString()
        .contains("20 of its 20", "R9");
  }

  @Test
  void aNameSaysWhatDominatesAndThenWhatSetsItApart() {
    Model model =
        Model.fromDocument(
            Map.of(
                "formatVersion", 2,
                "centroidTaxa", List.of("Bacteroides", "Blautia", "Alistipes", "Prevotella"),
                "clusters",
                    List.of(
                        Map.of("id", "a", "centroid", List.of(0.6, 0.3, 0.05, 0.05)),
                        Map.of("id", "b", "centroid", List.of(0.6, 0.05, 0.3, 0.05)),
                        Map.of("id", "c", "centroid", List.of(0.1, 0.1, 0.1, 0.7)),
                        Map.of("id", "d", "centroid", List.of(0.1, 0.1, 0.1, 0.7)))));
    assertThat(model.clusters())
        .extracting(CommunityType::name)
        .containsExactly(
            "Bacteroides, rich in Blautia",
            "Bacteroides, rich in Alistipes",
            "Prevotella",
            "Prevotella (2)");
  }
}
