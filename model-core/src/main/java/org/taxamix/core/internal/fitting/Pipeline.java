package org.taxamix.core.internal.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.Role;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.fitting.em.Maximisation;
import org.taxamix.core.internal.fitting.mcmc.Mixing;
import org.taxamix.core.internal.fitting.mcmc.Refinement;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.model.Cluster;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.Provenance;
import org.taxamix.core.internal.model.ScoringRules;
import org.taxamix.core.internal.model.taxa.DifferentialAbundance;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.model.taxa.PanelChoice;
import org.taxamix.core.internal.scoring.naming.OffTarget;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Grouping;

/** One fit from table to model: panel, search, refinement, explanation, calibration. */
public final class Pipeline {
  public static final int MIN_SAMPLES = 5;
  private static final int MAX_TYPES = 200;

  /** More samples cost time and memory in step, and move no type. */
  static final int MOST_TRAINED_ON = 100_000;

  private static final double SIGNIFICANT = 0.1;
  private static final double STABLE = 0.6;
  private static final int SMALL_COHORT_RESAMPLES = 20;

  private final FitOptions options;
  private final Workers workers;
  private final Consumer<String> progress;
  private final List<String> warnings = new ArrayList<>();
  private final List<Mixing> mixing = new ArrayList<>();
  private List<DifferentialAbundance.Finding> differential = List.of();

  private Pipeline(FitOptions options, Workers workers, Consumer<String> progress) {
    this.options = options;
    this.workers = workers;
    this.progress = progress;
  }

  /**
   * Fits a model. Its panel, family and clusters stay those of {@code previous} unless clearly
   * beaten.
   */
  public static Fit fit(
      CountTable table,
      FitOptions options,
      @Nullable ModelContent previous,
      Consumer<String> progress) {
    try (Workers workers = new Workers(options.threads())) {
      return new Pipeline(options, workers, progress).run(table, previous);
    }
  }

  private Fit run(CountTable table, @Nullable ModelContent previous) {
    OffTarget offTarget = new OffTarget(options.offTarget());
    Harmonised eligible =
        Harmonised.of(
            eligible(
                Harmonised.onTarget(withinLimit(withoutSetAside(table)), offTarget, warnings::add)),
            warnings::add);
    Panel panel = panel(eligible.inSharedTaxa(), previous == null ? null : previous.panel());
    Training training = Training.of(eligible.samples(), eligible.withSynonyms(panel), options);
    Selection selection =
        options.supervised()
            ? Selection.supervised(training, options, workers, progress)
            : new Discovery(training, options, previous, workers, progress).run();
    warnings.addAll(SelectionWarnings.about(selection, training, options));
    List<FittedMixture> parts =
        options.refine() ? refine(training, selection.parts()) : selection.parts();
    FitOptions used = withStability(training, selection);
    double[] stability =
        used.stability() == 0
            ? new double[0]
            : Stability.measure(training, selection, used, workers, progress);
    long unstable = Arrays.stream(stability).filter(value -> value < STABLE).count();
    if (unstable > 0) {
      warnings.add(
          "%d of the clusters have a bootstrap Jaccard under %s and may not be real."
              .formatted(unstable, STABLE));
    }
    List<Cluster> clusters = Clusters.assemble(training, parts, selection.types(), stability);
    warnings.addAll(NarrowTypes.warnings(clusters, selection.labels(), training.facts()));
    ModelContent draft =
        ModelContent.of(
            0,
            training.panel(),
            offTarget,
            family(selection, training),
            options.supervised(),
            options.minReads(),
            clusters,
            ScoringRules.NONE,
            Baseline.implied(clusters),
            selection.candidates(),
            selection.evidence(),
            Provenance.of(used, training.table().size()),
            null,
            List.copyOf(warnings));
    progress.accept("Calibrating probabilities and typicality");
    return new Fit(
        new CrossCalibration(draft, training, parts, options, workers).calibrate(),
        selection.chosen(),
        List.copyOf(mixing),
        differential);
  }

  /** Types from very few samples always come with their stability, which then costs little. */
  private FitOptions withStability(Training training, Selection selection) {
    boolean doubtful =
        training.data().size() < SmallCohort.VERY_SMALL
            && selection.evidence() != null
            && selection.chosen().clusters() > 1;
    return doubtful && options.stability() == 0
        ? options.toBuilder().stability(SMALL_COHORT_RESAMPLES).build()
        : options;
  }

  private static Family family(Selection selection, Training training) {
    Family fitted = selection.chosen().family();
    return training.isConverted() && fitted == Family.DIAGONAL ? Family.FACTOR : fitted;
  }

  private CountTable withoutSetAside(CountTable table) {
    CountTable samples =
        table.filter(
            i ->
                options.facts().getOrDefault(table.sampleId(i), SampleFacts.NONE).role()
                    == Role.SAMPLE);
    if (samples.size() < table.size()) {
      warnings.add(
          "%d of %d samples are controls or excluded, and were not trained on."
              .formatted(table.size() - samples.size(), table.size()));
    }
    return samples;
  }

  /** Labels and the paper's mixture take every sample. The draw ignores the table's order. */
  private CountTable withinLimit(CountTable table) {
    CountTable deep = table.filter(i -> table.reads(i) >= Math.max(1, options.minReads()));
    if (deep.size() <= MOST_TRAINED_ON
        || options.supervised()
        || options.grouping() == Grouping.MIXTURE) {
      return table;
    }
    long[] lots = new long[deep.size()];
    for (int i = 0; i < lots.length; i++) {
      lots[i] = options.seed();
      for (char letter : deep.sampleId(i).toCharArray()) {
        lots[i] = new SplittableRandom(lots[i] + letter).nextLong();
      }
    }
    long[] sorted = lots.clone();
    Arrays.sort(sorted);
    CountTable drawn = deep.filter(i -> lots[i] <= sorted[MOST_TRAINED_ON - 1]);
    warnings.add(
        "The fit was trained on %d samples, drawn at random from the %d that have enough reads."
            .formatted(drawn.size(), deep.size()));
    return drawn;
  }

  private CountTable eligible(CountTable table) {
    CountTable deep = table.filter(i -> table.reads(i) >= Math.max(1, options.minReads()));
    if (deep.size() < MIN_SAMPLES) {
      throw new InputException(
          "A fit needs %d samples with at least %d reads, and %d of the %d have that many. Add samples, lower --min-reads, or check the table's orientation and --off-target."
              .formatted(MIN_SAMPLES, Math.max(1, options.minReads()), deep.size(), table.size()));
    }
    if (deep.size() < table.size()) {
      warnings.add(
          table.size()
              - deep.size()
              + " of "
              + table.size()
              + " samples have fewer than "
              + Math.max(1, options.minReads())
              + " reads and were not trained on.");
    }
    if (!options.supervised()) {
      return deep;
    }
    CountTable labelled = deep.filter(i -> options.labels().containsKey(deep.sampleId(i)));
    long types =
        IntStream.range(0, labelled.size())
            .mapToObj(i -> options.labels().get(labelled.sampleId(i)))
            .distinct()
            .count();
    if (labelled.size() < MIN_SAMPLES || types < 2 || types > MAX_TYPES) {
      throw new InputException(
          "A supervised fit needs %d labelled samples of 2 to %d types, and has %d of %d. Check that the labels' ids match the table's."
              .formatted(MIN_SAMPLES, MAX_TYPES, labelled.size(), types));
    }
    if (labelled.size() < deep.size()) {
      warnings.add(
          deep.size() - labelled.size() + " samples have no label and were not trained on.");
    }
    return labelled;
  }

  private Panel panel(CountTable table, @Nullable Panel previous) {
    PanelChoice choice = new PanelChoice(table, options, warnings::add);
    if (!options.differential()) {
      return choice.choose(previous);
    }
    progress.accept("Testing taxa between the labels");
    differential =
        DifferentialAbundance.test(table, choice.seen(), options.labels(), options.seed(), workers);
    List<DifferentialAbundance.Finding> chosen =
        differential.stream().filter(finding -> finding.adjustedP() < SIGNIFICANT).toList();
    if (chosen.isEmpty()) {
      warnings.add(
          "No taxon differs between the labels at a false discovery rate of 0.1; those with the largest effects were used.");
      chosen = differential;
    }
    warnings.add(
        "The taxa were chosen with the labels, so an ARI against the same labels is optimistic.");
    return choice.build(
        chosen.stream().limit(options.taxa()).map(DifferentialAbundance.Finding::taxon).toList(),
        previous);
  }

  private List<FittedMixture> refine(Training training, List<FittedMixture> parts) {
    List<FittedMixture> refined = new ArrayList<>();
    for (FittedMixture part : parts) {
      Refinement refinement =
          Refinement.run(
              training.data().select(part.members()),
              part.mixture(),
              new Maximisation(part.shape(), training.prior(), workers),
              options.seed(),
              progress);
      mixing.addAll(refinement.mixing());
      refined.add(
          FittedMixture.of(training, part.members(), part.shape(), refinement.mixture(), workers));
    }
    long poor = mixing.stream().filter(Mixing::isPoor).count();
    if (poor > 0.05 * mixing.size()) {
      warnings.add(
          "The chains of %d of %d samples mixed poorly (R-hat over 1.05 or under 100 effective draws), so the refined estimates are noisy."
              .formatted(poor, mixing.size()));
    }
    return refined;
  }
}
