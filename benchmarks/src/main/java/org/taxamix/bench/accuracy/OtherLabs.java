package org.taxamix.bench.accuracy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.taxamix.app.json.ModelSource;
import org.taxamix.bench.Labelled;
import org.taxamix.bench.Page;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.document.ModelReader;
import org.taxamix.core.internal.monitoring.drift.DriftTests;
import org.taxamix.core.model.DriftStatus;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Naming;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Status;

/** Models on tables of another database, lab or depth. */
final class OtherLabs {
  private static final int SPLITS = 5;
  private static final int WINDOW = 100;

  private static final List<String> ADULTS =
      List.of(
          "bedarf_metaphlan4",
          "callahan_runs",
          "hugerth_16s",
          "kim_gtdb",
          "malay_skin",
          "mars500_oral",
          "proctor_controls",
          "ravel_refseq",
          "thdmi_gg138",
          "thdmi_gg2");

  /** Scores, and the cluster that each should have. */
  private record Answers(List<Score> scores, Map<String, String> truth) {
    double share(Predicate<Score> test) {
      return (double) scores.stream().filter(test).count() / scores.size();
    }

    double right() {
      return share(this::isRight);
    }

    double ok() {
      return share(score -> score.status() == Status.OK);
    }

    double wrongAndOk() {
      return share(score -> score.status() == Status.OK && !isRight(score));
    }

    double mean(ToDoubleFunction<Score> value) {
      return scores.stream().mapToDouble(value).average().orElseThrow();
    }

    private boolean isRight(Score score) {
      return score.cluster().equals(truth.get(score.sampleId()));
    }
  }

  private OtherLabs() {}

  static void measure(Page page) {
    page.paragraph("## Another database");
    page.paragraph(
        """
        The same 1,200 stools (McDonald et al., the Greengenes2 paper), named by Greengenes 13_8 and by Greengenes2. Types are found on 800 under
        one naming. The other 400 are scored under both, and tested for drift in windows of 100 under the other. Each row is five random
        splits. The targets are the same type for 0.80, at most 10% wrong and `ok`, and no `drift`. A calibrated typicality has a mean of 0.5.
        The translation's settings were chosen on these tables and the next section's, which flatters it.
        """);
    page.table(
        "Model",
        "Table",
        "Same type",
        "Worst split",
        "Mean probability",
        "Wrong and `ok`",
        "`ok`",
        "Mean typicality",
        "`atypical`",
        "Windows with `drift`",
        "Targets");
    databases(page, "thdmi_gg138", "thdmi_gg2");
    databases(page, "thdmi_gg2", "thdmi_gg138");
    labs(page);
  }

  private static void databases(Page page, String own, String other) {
    Labelled renamed = Labelled.otherLab(other);
    List<Answers> splits = new ArrayList<>();
    List<DriftStatus> windows = new ArrayList<>();
    for (int seed = 1; seed <= SPLITS; seed++) {
      Labelled data = Labelled.otherLab(own).shuffled(seed);
      ModelContent model = data.filter(i -> i < 800).fit(FitOptions.builder());
      Map<String, String> types = types(data.filter(i -> i >= 800).score(model));
      Labelled test =
          renamed.filter(i -> types.containsKey(renamed.table().sampleId(i))).shuffled(seed);
      splits.add(new Answers(test.score(model), types));
      for (int first = 0; first < test.table().size(); first += WINDOW) {
        windows.add(
            new DriftTests(model, model.baseline())
                .compare(
                    test.table().select(IntStream.range(first, first + WINDOW).toArray()),
                    Collections.nCopies(WINDOW, SampleFacts.NONE))
                .status());
      }
    }
    ToDoubleFunction<ToDoubleFunction<Answers>> mean =
        figure -> splits.stream().mapToDouble(figure).average().orElseThrow();
    int drifts = Collections.frequency(windows, DriftStatus.DRIFT);
    page.row(
        "`" + own + "`",
        "`" + other + "`",
        Page.fixed(mean.applyAsDouble(Answers::right), 2),
        Page.fixed(splits.stream().mapToDouble(Answers::right).min().orElseThrow(), 2),
        Page.fixed(mean.applyAsDouble(split -> split.mean(Score::probability)), 2),
        Page.percent(mean.applyAsDouble(Answers::wrongAndOk)),
        Page.fixed(mean.applyAsDouble(Answers::ok), 2),
        Page.fixed(mean.applyAsDouble(split -> split.mean(Score::typicality)), 2),
        Page.percent(
            mean.applyAsDouble(split -> split.share(score -> score.status() == Status.ATYPICAL))),
        drifts + " of " + windows.size(),
        Page.verdict(
            mean.applyAsDouble(Answers::right) >= 0.8
                && mean.applyAsDouble(Answers::wrongAndOk) <= 0.1
                && drifts == 0));
  }

  private static Map<String, String> types(List<Score> scores) {
    return scores.stream().collect(Collectors.toMap(Score::sampleId, Score::cluster));
  }

  private static void labs(Page page) {
    page.paragraph("## Another lab");
    page.paragraph(
        """
        The model that ships as `body-sites`, fitted on `hmp_v35`, on other labs' tables as they spell them. Controls and samples
        under 100 reads are left out. The targets for the adults are a mean of 0.97 right, no table under 0.90, and 0.80 `ok`.
        `gems_silva138` is young children's stool, which HMP lacks; at most 15% should be wrong and `ok`.
        """);
    page.table("Table", "Samples", "Translated", "Right", "`ok`", "Wrong and `ok`", "`unmatched`");
    Labelled hmp = Labelled.cohort("hmp_v35").deeperThan(100).shuffled(1);
    ModelContent model = ModelReader.read(ModelSource.shipped(ModelSource.BODY_SITES).toDocument());
    List<Answers> adults = ADULTS.stream().map(name -> row(page, name, model)).toList();
    Answers children = row(page, "gems_silva138", model);
    double right = adults.stream().mapToDouble(Answers::right).average().orElseThrow();
    double worst = adults.stream().mapToDouble(Answers::right).min().orElseThrow();
    double ok = adults.stream().mapToDouble(Answers::ok).average().orElseThrow();
    page.paragraph(
        "Over the adults' tables, %s are right and %s `ok`: %s. The children: %s."
            .formatted(
                Page.fixed(right, 3),
                Page.fixed(ok, 2),
                Page.verdict(right >= 0.97 && worst >= 0.9 && ok >= 0.8),
                Page.verdict(children.wrongAndOk() <= 0.15)));

    Labelled shao = Labelled.cohort("shao2019");
    double kept = new Answers(shao.thinned(5000, 1).score(model), types(shao.score(model))).right();
    Labelled held = hmp.filter(i -> i >= 2000).deeperThan(2000);
    ModelContent part =
        hmp.filter(i -> i < 2000).fit(FitOptions.builder().labels(hmp.labels()).supervised(true));
    Answers deep = new Answers(held.multiplied(1000).score(part), types(held.score(part)));
    page.paragraph(
        """
        **Depth.** Under that model, %s of the shotgun samples of `shao2019` keep their type when thinned to 5,000 reads. The target is 0.90: %s.
        Under one from 2,000 samples of HMP, %s of its other samples of 2,000 reads or more keep theirs with their counts a thousandfold, and %s are `atypical`.
        """
            .formatted(
                Page.fixed(kept, 2),
                Page.verdict(kept >= 0.9),
                Page.fixed(deep.right(), 3),
                Page.percent(deep.share(score -> score.status() == Status.ATYPICAL))));
  }

  private static Answers row(Page page, String name, ModelContent model) {
    Labelled all = Labelled.otherLab(name).deeperThan(100);
    Answers answers =
        new Answers(all.filter(i -> !all.label(i).equals("control")).score(model), all.labels());
    page.row(
        "`" + name + "`",
        answers.scores().size(),
        Page.fixed(answers.share(score -> score.naming() == Naming.TRANSLATED), 2),
        Page.fixed(answers.right(), 3),
        Page.fixed(answers.ok(), 2),
        Page.percent(answers.wrongAndOk()),
        Page.percent(answers.share(score -> score.status() == Status.UNMATCHED)));
    return answers;
  }
}
