package org.taxamix.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.monitoring.subjects.Folds;
import org.taxamix.core.internal.monitoring.subjects.Visits;
import org.taxamix.core.internal.stats.Draws;
import org.taxamix.core.model.DriftResult;
import org.taxamix.core.model.DriftStatus;

class RepeatedSubjectsTest {
  private static final int TAXA = 8;

  /** People who differ from each other far more than from visit to visit, and who wander slowly. */
  private static final class People {
    private final CountTable.Builder table = CountTable.builder();
    private final List<SampleFacts> facts = new ArrayList<>();
    private IntToDoubleFunction shift = taxon -> 0;
    private String run = null;

    People shifted(IntToDoubleFunction byTaxon) {
      shift = byTaxon;
      return this;
    }

    People inRun(String id) {
      run = id;
      return this;
    }

    People visits(int firstPerson, int people, int firstDay, int days) {
      for (int person = firstPerson; person < firstPerson + people; person++) {
        for (int day = firstDay; day < firstDay + days; day++) {
          visit(person, day);
        }
      }
      return this;
    }

    private void visit(int person, int day) {
      Draws own = new Draws(person, -1);
      Draws daily = new Draws(person, day);
      Map<String, Long> counts = new HashMap<>();
      for (int k = 0; k < TAXA; k++) {
        double wander = 0.4 * Math.sin(day / (4 + 4 * own.uniform()) + 7 * own.uniform());
        double level = own.normal() + wander + 0.2 * daily.normal() + shift.applyAsDouble(k);
        counts.put("t" + k, Math.round(1000 * Math.exp(level)));
      }
      table.add("visit-" + person + "-" + day, counts);
      facts.add(
          new SampleFacts(
              null, Instant.ofEpochSecond(86_400L * day), "person-" + person, run, Map.of()));
    }

    Model fit(boolean withFacts) {
      CountTable samples = table.build();
      Map<String, SampleFacts> byId = new HashMap<>();
      IntStream.range(0, withFacts ? samples.size() : 0)
          .forEach(i -> byId.put(samples.sampleId(i), facts.get(i)));
      return Model.fromDocument(
          new Fitter(Examples.options().facts(byId).build()).fit(samples).toDocument());
    }

    DriftResult against(Model model) {
      return new DriftDetector(model).compare(table.build(), facts);
    }
  }

  private static final People BASELINE = new People().visits(0, 30, 0, 10);
  private static final Model MODEL = BASELINE.fit(true);

  @Test
  void newSubjectsOfTheSameCohortAreNoDriftUnlessTakenAsIndependent() {
    Model naive = BASELINE.fit(false);
    for (int first = 100; first < 130; first += 5) {
      People window = new People().visits(first, 5, 0, 10);
      DriftResult result = window.against(MODEL);
      assertThat(result.status()).isNotEqualTo(DriftStatus.DRIFT);
      assertThat(result.basis().describe()).isEqualTo("50 samples from 5 subjects");
      assertThat(result.basis().notes()).singleElement().asString().contains("too little to tell");

      DriftResult independent = new DriftDetector(naive).compare(window.table.build());
      assertThat(independent.status()).isEqualTo(DriftStatus.DRIFT);
      assertThat(independent.basis().notes()).singleElement().asString().contains("independent");
    }
  }

  @Test
  void knownSubjectsAreComparedWithThemselves() {
    assertThat(new People().visits(0, 20, 12, 2).against(MODEL).status())
        .isEqualTo(DriftStatus.STABLE);
    DriftResult risen =
        new People().shifted(k -> k == 3 ? Math.log(3) : 0).visits(0, 20, 12, 2).against(MODEL);
    assertThat(risen.status()).isEqualTo(DriftStatus.DRIFT);
    assertThat(risen.taxa().get(0).taxon()).isEqualTo("t3");
    assertThat(risen.basis().knownSubjects()).isEqualTo(20);
  }

  @Test
  void aSubjectThatLeavesItsRangeIsNamedWithoutAnAlarmForTheCohort() {
    DriftResult result =
        new People()
            .visits(0, 20, 10, 2)
            .shifted(k -> k % 2 == 0 ? 2.5 : 0)
            .visits(20, 1, 10, 2)
            .against(MODEL);
    assertThat(result.status()).isNotEqualTo(DriftStatus.DRIFT);
    assertThat(result.changedSubjects()).first().extracting("subjectId").isEqualTo("person-20");
    assertThat(result.changedSubjects()).hasSizeLessThan(4);
  }

  @Test
  void onePersonIsJudgedByTheirOwnWander() {
    Model model = new People().visits(7, 1, 0, 80).fit(true);
    for (int day = 80; day < 160; day += 10) {
      assertThat(new People().visits(7, 1, day, 10).against(model).status())
          .isNotEqualTo(DriftStatus.DRIFT);
    }
    assertThat(
            new People()
                .shifted(k -> k % 2 == 0 ? 2.5 : 0)
                .visits(7, 1, 90, 10)
                .against(model)
                .status())
        .isEqualTo(DriftStatus.DRIFT);
  }

  @Test
  void threePeopleWithFewVisitsBorrowTheirRange() {
    Model model = new People().visits(0, 3, 0, 9).fit(true);
    assertThat(new People().visits(0, 3, 9, 4).against(model).status())
        .isNotEqualTo(DriftStatus.DRIFT);
    People changed = new People();
    for (int person = 0; person < 3; person++) {
      int own = person;
      changed.shifted(k -> (k + own) % 3 == 0 ? 3 : 0).visits(person, 1, 9, 4);
    }
    assertThat(changed.against(model).status()).isEqualTo(DriftStatus.DRIFT);
  }

  @Test
  void oneNewSubjectOfAnotherHabitatStillAlarms() {
    CountTable.Builder tongue = CountTable.builder();
    IntStream.range(0, 10)
        .forEach(i -> tongue.add("s" + i, Map.of("Streptococcus", 9000 + i, "t1", 40)));
    SampleFacts facts = new SampleFacts(null, null, "stranger", null, Map.of());
    assertThat(
            new DriftDetector(MODEL)
                .compare(tongue.build(), Collections.nCopies(10, facts))
                .status())
        .isEqualTo(DriftStatus.DRIFT);
  }

  @Test
  void aRunIsNamedOnlyWhenItAloneMoved() {
    IntToDoubleFunction tenfold = k -> k == 2 ? Math.log(10) : 0;
    People one = new People().inRun("a").visits(0, 10, 11, 1).inRun("b").visits(10, 10, 11, 1);
    DriftResult artefact = one.inRun("c").shifted(tenfold).visits(20, 10, 11, 1).against(MODEL);
    assertThat(artefact.causeRun()).contains("c");
    assertThat(artefact.status()).isNotEqualTo(DriftStatus.STABLE);

    DriftResult change =
        new People()
            .shifted(tenfold)
            .inRun("a")
            .visits(0, 15, 11, 1)
            .inRun("b")
            .visits(15, 15, 11, 1)
            .against(MODEL);
    assertThat(change.status()).isEqualTo(DriftStatus.DRIFT);
    assertThat(change.causeRun()).isEmpty();
  }

  @Test
  void aBaselineWithoutSubjectsSaysHowToImproveItAndCanBeMeasuredAgain() {
    Model older = BASELINE.fit(false);
    People window = new People().visits(0, 20, 12, 2);
    assertThat(window.against(older).basis().notes())
        .anyMatch(note -> note.contains("models baseline"));
    DriftBaseline better =
        DriftBaseline.fromDocument(
            older,
            DriftBaseline.measure(older, BASELINE.table.build(), BASELINE.facts).toDocument());
    DriftResult.Basis basis =
        new DriftDetector(better).compare(window.table.build(), window.facts).basis();
    assertThat(basis.notes()).isEmpty();
    assertThat(basis.knownSubjects()).isEqualTo(20);
  }

  @Test
  void aModelHoldsNoIdInTheClear() {
    assertThat(MODEL.toDocument().toString())
        .contains("digest")
        .doesNotContain("person-", "visit-");
  }

  @Test
  void foldsKeepASubjectTogether() {
    List<int[]> folds = Folds.of(Visits.of(BASELINE.facts), 300);
    assertThat(folds).hasSize(5).allSatisfy(rows -> assertThat(rows).hasSize(60));
    assertThat(
            folds.stream()
                .mapToLong(rows -> Arrays.stream(rows).map(row -> row / 10).distinct().count())
                .sum())
        .isEqualTo(30);
  }
}
