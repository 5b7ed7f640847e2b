package org.taxamix.bench.accuracy;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.core.Associations;
import org.taxamix.core.Simulator;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Score;
import org.taxamix.io.Labels;

/** How often associations and the artefact warning are right. */
final class SheetColumns {
  private static final int SHUFFLES = 200;
  private static final int COHORTS = 20;

  private record Outcome(boolean split, boolean warned) {}

  private SheetColumns() {}

  static void measure(Page page) {
    page.paragraph("## Associations");
    page.paragraph(
        """
        Default fits. A run effect multiplies one taxon tenfold in two of four runs, in 300 samples from one
        cluster of study 1; without it, the samples are from both clusters. A fit with one type has nothing to warn of.
        """);
    page.table("Case", "Result", "Target");
    habitats(page);
    shuffledSubjects(page);
    for (boolean effect : List.of(true, false)) {
      List<Outcome> outcomes =
          IntStream.range(0, COHORTS).mapToObj(seed -> outcome(effect, seed)).toList();
      long split = outcomes.stream().filter(Outcome::split).count();
      long warned = outcomes.stream().filter(Outcome::warned).count();
      page.row(
          effect ? "A run effect" : "No run effect",
          "of "
              + COHORTS
              + " cohorts, "
              + split
              + " have several types and "
              + warned
              + " are warned",
          effect
              ? "each with several types: " + Page.verdict(split > 0 && warned == split)
              : "none warned: " + Page.verdict(warned == 0));
    }
  }

  private static void habitats(Page page) {
    Labelled data = Labelled.cohort("sourcetracker_habitats");
    Random random = new Random(1);
    List<Object> found =
        significant(
            data.score(data.fit(FitOptions.builder())),
            id ->
                new SampleFacts(
                    null,
                    null,
                    null,
                    null,
                    Map.of(
                        "habitat",
                        data.labels().getOrDefault(id, ""),
                        "letter",
                        "abc".substring(random.nextInt(3)),
                        "number",
                        Double.toString(random.nextGaussian()))));
    page.row(
        "`sourcetracker_habitats` with its habitat and two random columns",
        "significant: " + found,
        "the habitat alone: " + Page.verdict(found.equals(List.of("habitat"))));
  }

  private static void shuffledSubjects(Page page) {
    Labelled data = Labelled.cohort("ihmp_gut_series");
    Labels sheet =
        Labels.read(Places.DATA.resolve("cohorts/ihmp_gut_series/labels.tsv"), "subject");
    Map<String, String> subjects = sheet.of(data.table());
    List<Score> scores = data.score(data.fit(FitOptions.builder()));
    List<String> order = new ArrayList<>(new TreeSet<>(subjects.values()));
    for (boolean named : List.of(true, false)) {
      int found = 0;
      for (int seed = 0; seed < SHUFFLES; seed++) {
        Collections.shuffle(order, new Random(seed));
        found +=
            significant(
                    scores,
                    id ->
                        new SampleFacts(
                            null,
                            null,
                            named ? subjects.get(id) : null,
                            null,
                            Map.of("group", "g" + order.indexOf(subjects.get(id)) % 2)))
                .size();
      }
      page.row(
          named
              ? "`ihmp_gut_series`, 200 shuffles of a column that is fixed for each subject"
              : "The same, with the subjects withheld",
          Page.percent((double) found / SHUFFLES) + " under 0.05",
          named ? "≤ 8%: " + Page.verdict(found <= 0.08 * SHUFFLES) : "");
    }
  }

  private static Outcome outcome(boolean effect, int seed) {
    CountTable drawn =
        Simulator.ofStudy(1)
            .withWeights(effect ? 1 : 0.5, effect ? 0 : 0.5)
            .draw(300, "s", seed)
            .table();
    CountTable.Builder table = CountTable.builder();
    Map<String, SampleFacts> facts = new HashMap<>();
    for (int i = 0; i < drawn.size(); i++) {
      Map<String, Long> counts = new HashMap<>(drawn.counts(i));
      long factor = effect && i % 4 < 2 ? 10 : 1;
      counts.computeIfPresent("t2", (taxon, count) -> count * factor);
      table.add(drawn.sampleId(i), counts);
      facts.put(drawn.sampleId(i), new SampleFacts(null, null, null, "run" + i % 4, Map.of()));
    }
    Labelled data = new Labelled(table.build(), Map.of());
    ModelContent model = data.fit(FitOptions.builder());
    return new Outcome(
        model.clusters().size() > 1,
        !Associations.of(data.score(model), facts).warnings().isEmpty());
  }

  private static List<Object> significant(List<Score> scores, Function<String, SampleFacts> facts) {
    return Associations.of(
            scores, scores.stream().map(Score::sampleId).collect(Collectors.toMap(id -> id, facts)))
        .toDocument()
        .stream()
        .filter(row -> row.get("pValue") instanceof Double p && p < 0.05)
        .map(row -> requireNonNull(row.get("column")))
        .toList();
  }
}
