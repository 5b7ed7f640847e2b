package org.taxamix.bench.accuracy;

import static java.util.Objects.requireNonNull;
import static org.taxamix.bench.Page.percent;
import static org.taxamix.bench.accuracy.Monitoring.share;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.core.DriftDetector;
import org.taxamix.core.Fitter;
import org.taxamix.core.Model;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.model.taxa.TaxonAbundances;
import org.taxamix.core.model.DriftResult;
import org.taxamix.core.model.DriftStatus;
import org.taxamix.core.model.FitOptions;
import org.taxamix.io.ReadOptions;
import org.taxamix.io.Reading;
import org.taxamix.io.Tables;

/** Drift on cohorts that sample the same subjects again and again, and on runs. */
final class RepeatedSubjects {
  private static final int SPLITS = 10;
  private static final int WINDOW = 50;
  private static final int RUNS = 4;

  /** A cohort whose labels file also serves as its sample sheet. */
  private record Cohort(Labelled data, Map<String, SampleFacts> facts) {
    static Cohort of(String name) {
      Path folder = Places.DATA.resolve("cohorts").resolve(name);
      Reading read =
          Tables.read(
              List.of(folder.resolve("counts.tsv")),
              ReadOptions.builder().metadata(folder.resolve("labels.tsv")).build());
      return new Cohort(Labelled.cohort(name), read.factsById());
    }

    CountTable table() {
      return data.table();
    }

    SampleFacts facts(int sample) {
      return requireNonNull(facts.get(table().sampleId(sample)));
    }

    String subject(int sample) {
      return String.valueOf(facts(sample).subjectId());
    }

    Cohort filter(IntPredicate keep) {
      return new Cohort(data.filter(keep), facts);
    }

    Cohort shuffled(long seed) {
      return new Cohort(data.shuffled(seed), facts);
    }

    Cohort sorted(Comparator<Integer> order) {
      int[] rows =
          IntStream.range(0, table().size()).boxed().sorted(order).mapToInt(i -> i).toArray();
      return new Cohort(new Labelled(table().select(rows), data.labels()), facts);
    }

    Cohort inTimeOrder() {
      return sorted(
          Comparator.comparingDouble(
              i ->
                  Double.parseDouble(
                      facts(i)
                          .metadata()
                          .getOrDefault("time", facts(i).metadata().getOrDefault("day", "0")))));
    }

    Cohort multiplied(String taxon, int factor, IntPredicate which) {
      CountTable.Builder changed = CountTable.builder();
      for (int i = 0; i < table().size(); i++) {
        Map<String, Long> counts = table().counts(i);
        if (which.test(i)) {
          counts.computeIfPresent(taxon, (name, count) -> factor * count);
        }
        changed.add(table().sampleId(i), counts);
      }
      return new Cohort(new Labelled(changed.build(), data.labels()), facts);
    }

    /** Deals the samples out to runs in turn. */
    Cohort inRuns() {
      Map<String, SampleFacts> dealt = new HashMap<>();
      for (int i = 0; i < table().size(); i++) {
        dealt.put(
            table().sampleId(i),
            new SampleFacts(null, null, facts(i).subjectId(), "run" + i % RUNS, Map.of()));
      }
      return new Cohort(data, dealt);
    }

    Model fit() {
      return new Fitter(FitOptions.builder().facts(facts).build()).fit(table());
    }

    List<DriftResult> windows(Model model, int size) {
      DriftDetector detector = new DriftDetector(model);
      return IntStream.range(0, table().size() / size)
          .mapToObj(w -> IntStream.range(w * size, (w + 1) * size).toArray())
          .map(
              rows ->
                  detector.compare(
                      table().select(rows), Arrays.stream(rows).mapToObj(this::facts).toList()))
          .toList();
    }
  }

  private final Page page;

  RepeatedSubjects(Page page) {
    this.page = page;
  }

  void measure() {
    page.paragraph("## Drift on repeated subjects");
    page.paragraph(
        """
        Fit and tests get each sample's subject and time. Windows hold 50 samples unless the row says otherwise,
        and each row pools ten splits or shuffles. `ihmp_gut_series` is from the Integrative Human Microbiome Project.
        """);
    page.table("Stream", "Windows", "`drift`", "`warning`", "Target for `drift`");
    newSubjects("ihmp_gut_series");
    newSubjects("ecam_infant_age");
    Cohort visits = Cohort.of("ihmp_gut_series").inTimeOrder();
    IntPredicate earlier = earlierHalf(visits);
    Model known = visits.filter(earlier).fit();
    Cohort later = visits.filter(earlier.negate());
    laterVisits(known, later);
    otherSite(known);
    cases();
    page.paragraph(
        "One of four runs in each window of 100 has the commonest taxon tenfold. The target is that this run is named.");
    page.table(
        "Stream",
        "Windows",
        "That run named",
        "Another named",
        "A run named, with no change",
        "A run named, with all four changed");
    runs("`ihmp_gut_series`, later visits", known, later);
    Cohort hmp = Cohort.of("hmp_v35").shuffled(1);
    runs("`hmp_v35`", hmp.filter(i -> i < 2000).fit(), hmp.filter(i -> i >= 2000 && i < 2500));
    series();
  }

  private void newSubjects(String name) {
    Cohort all = Cohort.of(name).inTimeOrder();
    List<DriftResult> results = new ArrayList<>();
    for (int seed = 0; seed < SPLITS; seed++) {
      List<String> subjects =
          new ArrayList<>(
              IntStream.range(0, all.table().size()).mapToObj(all::subject).distinct().toList());
      Collections.shuffle(subjects, new Random(seed));
      Cohort stream = all.sorted(Comparator.comparingInt(i -> subjects.indexOf(all.subject(i))));
      IntPredicate first = i -> 2 * subjects.indexOf(stream.subject(i)) < subjects.size();
      results.addAll(stream.filter(first.negate()).windows(stream.filter(first).fit(), WINDOW));
    }
    row("`" + name + "`: half of the subjects, then the others one by one", results, 0, 0.05);
  }

  private static IntPredicate earlierHalf(Cohort visits) {
    Map<String, List<Integer>> bySubject =
        IntStream.range(0, visits.table().size())
            .boxed()
            .collect(Collectors.groupingBy(visits::subject));
    Set<Integer> earlier = new HashSet<>();
    bySubject.values().forEach(rows -> earlier.addAll(rows.subList(0, rows.size() / 2)));
    return earlier::contains;
  }

  private void laterVisits(Model model, Cohort later) {
    row(
        "`ihmp_gut_series`: each subject's earlier half, then the later visits shuffled",
        shuffles(later, model),
        0,
        0.15);
    for (String taxon : commonest(later, 5)) {
      List<DriftResult> results = shuffles(later.multiplied(taxon, 5, i -> true), model);
      double named = share(results, result -> result.taxa().get(0).taxon().equals(taxon));
      row(
          "The same with " + taxon + " fivefold (named first in " + percent(named) + ")",
          results,
          0.85,
          1);
    }
  }

  private void otherSite(Model gut) {
    Cohort pictures = Cohort.of("moving_pictures");
    Cohort tongue = pictures.filter(i -> pictures.data().label(i).equals("tongue"));
    row(
        "The same baseline, then two tongues of `moving_pictures`",
        tongue.windows(gut, WINDOW),
        1,
        1);
  }

  private void cases() {
    Cohort all = Cohort.of("schubert_cdi");
    Model controls = all.filter(i -> all.data().label(i).equals("NonDiarrhealControl")).fit();
    DriftResult cases =
        all.filter(i -> all.data().label(i).equals("Case")).windows(controls, WINDOW).get(0);
    row(
        cases.shares().stream()
            .filter(DriftResult.TaxonShares::bloom)
            .map(
                bloom ->
                    bloom.taxon()
                        + " "
                        + percent(bloom.baselineShare())
                        + " to "
                        + percent(bloom.share()))
            .collect(
                Collectors.joining(
                    ", ",
                    "`schubert_cdi`: controls without diarrhoea, then the first window of cases (blooms: ",
                    ")")),
        List.of(cases),
        1,
        1);
  }

  private void runs(String name, Model model, Cohort later) {
    String taxon = commonest(later, 1).get(0);
    Function<IntPredicate, List<DriftResult>> changing =
        which ->
            IntStream.range(0, SPLITS)
                .mapToObj(seed -> later.shuffled(seed).inRuns().multiplied(taxon, 10, which))
                .flatMap(stream -> stream.windows(model, 100).stream())
                .toList();
    List<DriftResult> one = changing.apply(i -> i % RUNS == 0);
    page.row(
        name + ", " + taxon,
        one.size(),
        percent(share(one, result -> result.causeRun().equals(Optional.of("run0")))),
        percent(share(one, result -> !result.causeRun().orElse("run0").equals("run0"))),
        percent(share(changing.apply(i -> false), result -> result.causeRun().isPresent())),
        percent(share(changing.apply(i -> true), result -> result.causeRun().isPresent())));
  }

  private void series() {
    page.paragraph(
        "Few subjects over time. Each letter is a window: `.` stable, `w` warning, `D` drift. Brackets mark the windows that hold the event.");
    page.table("Cohort", "Baseline", "Window", "Event", "Windows");
    series("`david2014_travel`", Cohort.of("david2014_travel"), 60, 10, "abroad");
    Cohort pictures = Cohort.of("moving_pictures");
    for (String subject : List.of("F4_feces", "M3_feces")) {
      series(
          "`moving_pictures`, " + subject,
          pictures.filter(i -> pictures.subject(i).equals(subject)),
          60,
          10,
          "");
    }
    series("`gibson_mice`", Cohort.of("gibson_mice"), 100, 12, "vancomycin");
    page.paragraph(
        """
        The target for the journey is `drift` in three of the four windows well inside it, and in at most two at home.
        The mice get a high-fat diet from about the hundredth sample, and gentamicin after the vancomycin.
        """);
  }

  private void series(String name, Cohort unordered, int baseline, int window, String event) {
    Cohort all = unordered.inTimeOrder();
    List<DriftResult> results =
        all.filter(i -> i >= baseline).windows(all.filter(i -> i < baseline).fit(), window);
    StringBuilder line = new StringBuilder();
    for (int w = 0; w < results.size(); w++) {
      String letter =
          switch (results.get(w).status()) {
            case STABLE -> ".";
            case WARNING -> "w";
            case DRIFT -> "D";
          };
      boolean during =
          IntStream.range(baseline + w * window, baseline + (w + 1) * window)
              .anyMatch(i -> all.data().label(i).equals(event));
      line.append(during ? "[" + letter + "]" : letter);
    }
    page.row(name, baseline, window, event, "`" + line.toString().replace("][", "") + "`");
  }

  private static List<String> commonest(Cohort stream, int count) {
    return new TaxonAbundances(stream.table())
        .taxa().stream().filter(taxon -> !taxon.equals(Panel.OTHER)).limit(count).toList();
  }

  private static List<DriftResult> shuffles(Cohort stream, Model model) {
    return IntStream.range(0, SPLITS)
        .boxed()
        .flatMap(seed -> stream.shuffled(seed).windows(model, WINDOW).stream())
        .toList();
  }

  private void row(String name, List<DriftResult> results, double least, double most) {
    double drift = share(results, result -> result.status() == DriftStatus.DRIFT);
    page.row(
        name,
        results.size(),
        percent(drift),
        percent(share(results, result -> result.status() == DriftStatus.WARNING)),
        (least == 0 ? "≤ " + percent(most) : "≥ " + percent(least))
            + ": "
            + Page.verdict(drift >= least && drift <= most));
  }
}
