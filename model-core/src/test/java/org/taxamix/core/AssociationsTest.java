package org.taxamix.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Status;

class AssociationsTest {
  private final List<Score> scores = new ArrayList<>();
  private final Map<String, SampleFacts> facts = new HashMap<>();

  private void add(
      int cluster, long reads, String subject, String run, Map<String, String> metadata) {
    String id = "s" + scores.size();
    scores.add(new Score(id, Integer.toString(cluster), 1, Status.OK, 0.5, 0, reads, 1, Map.of()));
    facts.put(id, new SampleFacts(null, null, subject, run, metadata));
  }

  private Map<Object, Double> each(String field) {
    return Associations.of(scores, facts).toDocument().stream()
        .collect(Collectors.toMap(row -> row.get("column"), row -> (Double) row.get(field)));
  }

  @Test
  void findsTheLinkedColumnsAndSkipsIds() {
    Random random = new Random(1);
    for (int i = 0; i < 200; i++) {
      int type = i % 2;
      add(
          type,
          1000,
          null,
          null,
          Map.of(
              "site",
              "site" + type,
              "age",
              i == 0 ? "NA" : Double.toString(type + random.nextGaussian()),
              "coin",
              Boolean.toString(random.nextBoolean()),
              "noise",
              Double.toString(random.nextDouble()),
              "barcode",
              "ACGT" + i,
              "row",
              Integer.toString(i),
              "tube_id",
              Integer.toString(random.nextInt(1_000_000)),
              "study",
              "one"));
    }
    assertThat(each("pValue"))
        .hasSize(4)
        .allSatisfy(
            (column, p) -> assertThat(p < 0.05).isEqualTo(Set.of("site", "age").contains(column)));
    assertThat(each("effect").get("site")).isCloseTo(1, within(0.01));
    assertThat(Associations.of(scores, facts).skipped())
        .containsExactly("barcode", "row", "study", "tube_id");
  }

  /** Each subject keeps to a type. Taking its samples as independent would find links in most. */
  @ParameterizedTest
  @ValueSource(strings = {"fixed", "wandering", "switching"})
  void repeatedSubjectsGiveNoFalseLinks(String kind) {
    Random random = new Random(2);
    int significant = 0;
    for (int trial = 0; trial < 100; trial++) {
      scores.clear();
      for (int subject = 0; subject < 30; subject++) {
        int type = random.nextInt(3);
        double level = random.nextGaussian();
        String group = "g" + random.nextInt(3);
        for (int visit = random.nextInt(20); visit >= 0; visit--) {
          type = random.nextInt(10) == 0 ? random.nextInt(3) : type;
          level += 0.2 * random.nextGaussian();
          group =
              kind.equals("switching") && random.nextInt(10) == 0 ? "g" + random.nextInt(3) : group;
          add(
              type,
              1000,
              "p" + subject,
              null,
              Map.of("x", kind.equals("wandering") ? Double.toString(level) : group));
        }
      }
      significant += each("pValue").get("x") < 0.05 ? 1 : 0;
    }
    assertThat(significant).isLessThanOrEqualTo(10);
  }

  @Test
  void aChangeWithinSubjectsIsFoundAndBecomesAMove() {
    for (int i = 0; i < 120; i++) {
      int day = i % 6;
      add(
          day < 3 ? 1 : 2,
          1000,
          "p" + i / 6,
          null,
          Map.of("day", Integer.toString(5 - day), "initials", "AB" + i / 6));
    }
    assertThat(each("pValue"))
        .containsOnlyKeys("day")
        .allSatisfy((column, p) -> assertThat(p).isLessThan(0.001));
    assertThat(Transitions.of(scores, facts).get("moves"))
        .isEqualTo(Map.of("1", Map.of("1", 40), "2", Map.of("1", 20, "2", 40)));
  }

  @ParameterizedTest
  @CsvSource({"run, the sequencing run", "depth, the read depth", "site,"})
  void warnsOnlyOfWhatLeads(String leader, String warning) {
    Random random = new Random(3);
    for (int i = 0; i < 300; i++) {
      int type = i % 2;
      Function<String, Integer> follows =
          name ->
              random.nextDouble() < (name.equals(leader) ? 0.95 : 0.4) ? type : random.nextInt(2);
      add(
          type,
          1000 + 5000L * follows.apply("depth") + random.nextInt(500),
          null,
          "r" + follows.apply("run"),
          Map.of("site", "at" + follows.apply("site")));
    }
    assertThat(Associations.of(scores, facts).warnings())
        .hasSize(warning == null ? 0 : 1)
        .allMatch(text -> text.contains(warning));
  }

  @Test
  void controlsAndSingleVisitsGiveNothing() {
    for (int i = 0; i < 40; i++) {
      add(
          i % 2,
          1000,
          "p" + i / 2,
          null,
          Map.of("day", Integer.toString(i), "role", i % 2 == 0 ? "control" : "sample"));
    }
    assertThat(each("pValue")).isEmpty();
    assertThat(Transitions.of(scores, facts)).isEmpty();
  }
}
