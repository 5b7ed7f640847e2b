package org.taxamix.bench.accuracy;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taxamix.app.json.ModelSource;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.bench.Places;
import org.taxamix.core.Fitter;
import org.taxamix.core.Model;
import org.taxamix.core.QualityControl;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.Role;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.model.taxa.TaxonLabel;
import org.taxamix.core.internal.stats.Quantiles;
import org.taxamix.core.model.Diagnosis;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Flag;
import org.taxamix.core.model.RunVerdict;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Status;
import org.taxamix.core.model.Verdict;
import org.taxamix.io.ReadOptions;
import org.taxamix.io.Reading;
import org.taxamix.io.Tables;

/** Contamination, blanks and swaps, planted in real samples or real themselves. */
final class SigningOff {
  private static final List<String> REAGENTS =
      List.of(
          "Ralstonia",
          "Bradyrhizobium",
          "Sphingomonas",
          "Pseudomonas",
          "Methylobacterium",
          "Pelomonas");
  private static final List<String> HOSTS = List.of("stool", "oral", "vaginal");
  private static final int PLANTED = 300;
  private static final int RUN = 96;
  private static final int RUNS = 100;

  private SigningOff() {}

  static void measure(Page page) {
    page.paragraph("## Signing off a run");
    page.paragraph(
        """
        A model is fitted on half of a cohort's samples of 500 reads or more. In up to %d stool, oral or vaginal samples of the other half, a share of the reads is replaced by
        those of a sample from another site, or by six reagent genera in random proportions. Named means that `source` is the true one. The simple method is the status alone. The targets at 30%% on
        `hmp_v35` are 95%% named with a median share within 0.05, and 90%% for reagents. The limits were set on `hmp_v35`, and not on the other cohort.
        """
            .formatted(PLANTED));
    page.table(
        "Cohort and fit",
        "Planted",
        "Share",
        "Status not `ok`",
        "Flagged",
        "Named",
        "Median share");
    List<String> clean = new ArrayList<>();
    clean.add(planted(page, "hmp_v35", true));
    clean.add(planted(page, "hmp_v35", false));
    clean.add(planted(page, "moving_pictures", false));
    page.paragraph(
        String.join(" ", clean)
            + " The targets are at most 4% flagged, and 95 runs that do not fail.");
    blanks(page);
    swaps(page);
  }

  private static QualityControl.Result check(
      Model model, CountTable table, List<SampleFacts> facts) {
    return new QualityControl(model)
        .check(table, facts, table.size(), new Scorer(model).score(table));
  }

  private static String planted(Page page, String name, boolean supervised) {
    Labelled all = Labelled.cohort(name).deeperThan(500).shuffled(7);
    Labelled training = all.filter(i -> i % 2 == 0);
    Labelled held = all.filter(i -> i % 2 == 1);
    Model model =
        new Fitter(FitOptions.builder().labels(all.labels()).supervised(supervised).build())
            .fit(training.table());
    List<Score> own = new Scorer(model).score(training.table());
    Map<String, Map<String, Long>> tally =
        own.stream()
            .collect(
                Collectors.groupingBy(
                    score -> all.labels().getOrDefault(score.sampleId(), ""),
                    Collectors.groupingBy(Score::cluster, Collectors.counting())));
    Function<String, String> typeOf =
        label ->
            Collections.max(
                    requireNonNull(tally.get(label)).entrySet(), Map.Entry.comparingByValue())
                .getKey();
    String fit = "`" + name + "`" + (supervised ? ", supervised" : "");
    for (boolean reagents : new boolean[] {false, true}) {
      for (double share : new double[] {0.3, 0.1, 0.05}) {
        page.row(
            Stream.concat(
                    Stream.of(
                        fit, reagents ? "reagents" : "another site", Math.round(100 * share) + "%"),
                    plant(model, held, typeOf, reagents, share).stream())
                .toArray());
      }
    }
    List<Diagnosis> samples =
        new QualityControl(model).explain(held.table(), new Scorer(model).score(held.table()));
    List<Verdict> verdicts =
        IntStream.range(0, RUNS)
            .mapToObj(seed -> held.shuffled(seed).filter(i -> i < RUN).table())
            .map(
                run ->
                    check(model, run, Collections.nCopies(RUN, SampleFacts.NONE))
                        .runs()
                        .get(0)
                        .verdict())
            .toList();
    return "On %s, %s of the untouched samples are flagged; of %d runs of %d of them, %d pass and %d fail."
        .formatted(
            fit,
            Page.percent(share(samples, one -> !one.flags().isEmpty())),
            RUNS,
            RUN,
            Collections.frequency(verdicts, Verdict.PASS),
            Collections.frequency(verdicts, Verdict.FAIL));
  }

  private static <T> double share(List<T> all, Predicate<T> kind) {
    return (double) all.stream().filter(kind).count() / all.size();
  }

  private static List<String> plant(
      Model model, Labelled held, Function<String, String> typeOf, boolean reagents, double share) {
    Random random = new Random(1);
    CountTable table = held.table();
    CountTable.Builder planted = CountTable.builder();
    Map<String, String> sources = new HashMap<>();
    Map<String, Integer> taken = new HashMap<>();
    for (int i = 0; i < table.size(); i++) {
      String label = held.label(i);
      if (label.isEmpty()
          || label.matches("skin|.*palm.*")
          || taken.merge(label, 1, Integer::sum) > PLANTED / HOSTS.size()) {
        continue;
      }
      int donor =
          random
              .ints(0, table.size())
              .filter(row -> !held.label(row).equals(label) && !held.label(row).isEmpty())
              .findFirst()
              .orElseThrow();
      Map<String, Long> added =
          reagents
              ? REAGENTS.stream()
                  .collect(Collectors.toMap(genus -> genus, genus -> 1L + random.nextInt(100)))
              : table.counts(donor);
      double scale =
          share
              * (double) table.reads(i)
              / (double) added.values().stream().mapToLong(count -> count).sum();
      Map<String, Long> counts = new HashMap<>();
      table.counts(i).forEach((taxon, count) -> counts.put(taxon, Math.round((1 - share) * count)));
      added.forEach((taxon, count) -> counts.merge(taxon, Math.round(scale * count), Long::sum));
      planted.add(table.sampleId(i), counts);
      sources.put(table.sampleId(i), reagents ? "reagents" : typeOf.apply(held.label(donor)));
    }
    CountTable mixed = planted.build();
    List<Score> scores = new Scorer(model).score(mixed);
    List<Diagnosis> found = new QualityControl(model).explain(mixed, scores);
    Predicate<Diagnosis> named = one -> one.source().equals(sources.get(one.sampleId()));
    double[] shares = found.stream().filter(named).mapToDouble(Diagnosis::sourceShare).toArray();
    return List.of(
        Page.percent(share(scores, score -> score.status() != Status.OK)),
        Page.percent(share(found, one -> !one.flags().isEmpty())),
        Page.percent(share(found, named)),
        shares.length == 0 ? "" : Page.fixed(Quantiles.median(shares), 2));
  }

  private static Reading withSheet(Path folder) {
    return Tables.read(
        List.of(folder.resolve("counts.tsv")),
        ReadOptions.builder().metadata(folder.resolve("labels.tsv")).build());
  }

  private static void blanks(Page page) {
    page.paragraph(
        """
        **Real blanks,** under `body-sites`. In `callahan_runs`, Stenotrophomonas, Pseudomonas and Pelomonas should be contaminants, and the vaginal Lactobacillus,
        Gardnerella, Prevotella and Atopobium not.
        """);
    page.table(
        "Table",
        "Contaminants",
        "Largest in the blanks",
        "Of those seven",
        "Blanks like samples",
        "Samples flagged",
        "Runs that pass, warn, fail");
    for (String name : List.of("callahan_runs", "proctor_controls")) {
      Reading read = withSheet(Places.DATA.resolve("other_labs").resolve(name));
      QualityControl.Result result =
          check(ModelSource.shipped(ModelSource.BODY_SITES), read.table(), read.facts());
      List<String> taxa =
          result.contaminants().stream().map(one -> TaxonLabel.of(one.taxon())).toList();
      Map<String, SampleFacts> facts = read.factsById();
      Map<Boolean, List<Diagnosis>> rows =
          result.runs().stream()
              .flatMap(run -> run.samples().stream())
              .collect(
                  Collectors.partitioningBy(
                      one -> requireNonNull(facts.get(one.sampleId())).role() == Role.CONTROL));
      Function<Boolean, String> flagged =
          blank ->
              requireNonNull(rows.get(blank)).stream().filter(one -> !one.flags().isEmpty()).count()
                  + " of "
                  + requireNonNull(rows.get(blank)).size();
      page.row(
          "`" + name + "`",
          taxa.size(),
          String.join(", ", taxa.subList(0, Math.min(4, taxa.size()))),
          Stream.of(
                  "Stenotrophomonas",
                  "Pseudomonas",
                  "Pelomonas",
                  "Lactobacillus",
                  "Gardnerella",
                  "Prevotella",
                  "Atopobium")
              .filter(taxa::contains)
              .collect(Collectors.joining(", ")),
          flagged.apply(true),
          flagged.apply(false),
          Arrays.stream(Verdict.values())
              .map(
                  verdict ->
                      Long.toString(
                          result.runs().stream().filter(run -> run.verdict() == verdict).count()))
              .collect(Collectors.joining(", ")));
    }
  }

  private static void swaps(Page page) {
    page.paragraph(
        "**Swaps.** The subjects of 20 random pairs of samples are exchanged, five times. The target on `ihmp_gut_series`, on which the limits were set, is half found at 2% false."
            + " The last columns are of 20 runs of 48 random samples, with the sheet shifted by a row and as it is.");
    page.table(
        "Cohort",
        "Found",
        "With the partner named",
        "False",
        "Shifted runs warned of it",
        "Others warned of it");
    for (String name : List.of("ihmp_gut_series", "ecam_infant_age")) {
      Reading read = withSheet(Places.DATA.resolve("cohorts").resolve(name));
      CountTable table = read.table();
      Model model = new Fitter(FitOptions.builder().build()).fit(table);
      List<Boolean> found = new ArrayList<>();
      List<Boolean> partnered = new ArrayList<>();
      List<Boolean> wrong = new ArrayList<>();
      for (int seed = 1; seed <= 5; seed++) {
        List<SampleFacts> facts = new ArrayList<>(read.facts());
        int[] rows = new Random(seed).ints(0, table.size()).distinct().limit(40).toArray();
        Map<String, String> partners = new HashMap<>();
        for (int at = 0; at < rows.length; at += 2) {
          if (!Objects.equals(
              facts.get(rows[at]).subjectId(), facts.get(rows[at + 1]).subjectId())) {
            Collections.swap(facts, rows[at], rows[at + 1]);
            partners.put(table.sampleId(rows[at]), table.sampleId(rows[at + 1]));
            partners.put(table.sampleId(rows[at + 1]), table.sampleId(rows[at]));
          }
        }
        for (Diagnosis one :
            check(model, table, facts).runs().stream()
                .flatMap(run -> run.samples().stream())
                .toList()) {
          String partner = partners.get(one.sampleId());
          (partner == null ? wrong : found).add(one.flags().contains(Flag.UNLIKE_SUBJECT));
          if (partner != null) {
            partnered.add(one.reason().contains("swapped with " + partner + ":"));
          }
        }
      }
      page.row(
          "`" + name + "`",
          Page.percent(share(found, is -> is)),
          Page.percent(share(partnered, is -> is)),
          Page.percent(share(wrong, is -> is)),
          Page.percent(share(runs(model, read, 1), SigningOff::warnsOfAShift)),
          Page.percent(share(runs(model, read, 0), SigningOff::warnsOfAShift)));
    }
  }

  private static boolean warnsOfAShift(RunVerdict run) {
    return run.reasons().stream().anyMatch(reason -> reason.contains("shifted"));
  }

  /** Each run gets the subjects of the rows {@code shift} further on; the rest are other visits. */
  private static List<RunVerdict> runs(Model model, Reading read, int shift) {
    int size = RUN / 2;
    List<RunVerdict> runs = new ArrayList<>();
    for (int seed = 1; seed <= 20; seed++) {
      List<Integer> rows =
          new ArrayList<>(IntStream.range(0, read.table().size()).boxed().toList());
      Collections.shuffle(rows, new Random(seed));
      CountTable.Builder builder = CountTable.builder();
      List<SampleFacts> facts = new ArrayList<>();
      for (int row : rows) {
        builder.add(read.table().sampleId(row), read.table().counts(row));
        facts.add(new SampleFacts(null, null, read.facts().get(row).subjectId(), null, Map.of()));
      }
      Collections.rotate(facts.subList(0, size), shift);
      CountTable table = builder.build();
      List<Score> scores = new Scorer(model).score(table.filter(i -> i < size));
      runs.add(new QualityControl(model).check(table, facts, size, scores).runs().get(0));
    }
    return runs;
  }
}
