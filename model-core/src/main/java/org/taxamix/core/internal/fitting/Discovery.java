package org.taxamix.core.internal.fitting;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.internal.fitting.composition.MixtureCheck;
import org.taxamix.core.internal.fitting.composition.TypeSearch;
import org.taxamix.core.internal.fitting.em.Shape;
import org.taxamix.core.internal.fitting.search.Search;
import org.taxamix.core.internal.fitting.search.Solution;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.GroupingEvidence;
import org.taxamix.core.internal.model.ModelCheck;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.scoring.Placement;
import org.taxamix.core.internal.scoring.Placer;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Grouping;
import org.taxamix.core.model.Separation;

/**
 * Finds clusters without labels: the paper's mixture where it describes the data, otherwise types
 * by composition. On real cohorts BIC spends its Gaussians on the shape of the large types, so they
 * are not the types.
 */
final class Discovery {
  private static final int MAX_COMPONENTS_A_TYPE = 3;
  private static final double DISTINCT_EXCESS = 0.2;
  private static final double DISTINCT_PROBABILITY = 0.9;

  /** A cloud of fewer samples is so lumpy that even body sites cannot exceed it by as much. */
  private static final int FULL_EXCESS_SAMPLES = 30;

  /** Under this many samples times taxa, the search costs about as much as a check ahead of it. */
  private static final int QUICK_SEARCH_CELLS = 5000;

  private static final int ESTABLISHED = 200;

  private final Training training;
  private final FitOptions options;
  private final @Nullable ModelContent previous;
  private final Workers workers;
  private final Consumer<String> progress;

  /** The grouping and clusters of {@code previous} stay unless clearly beaten. */
  Discovery(
      Training training,
      FitOptions options,
      @Nullable ModelContent previous,
      Workers workers,
      Consumer<String> progress) {
    this.training = training;
    this.options = options;
    this.previous =
        previous == null || previous.supervised() || isTentative(previous) ? null : previous;
    this.workers = workers;
    this.progress = progress;
  }

  /** What so few samples showed is not worth holding on to. */
  private static boolean isTentative(ModelContent model) {
    return model.evidence() != null && model.provenance().samples() < SmallCohort.VERY_SMALL;
  }

  Selection run() {
    if (options.grouping() == Grouping.COMPOSITION) {
      return byComposition(null).orElseThrow(() -> unsound("a type would have under three"));
    }
    Search search =
        new Search(training.data(), training.prior(), options, Search.Aim.CLUSTERS, workers);
    return withoutSearch(search).orElseGet(() -> afterSearch(search));
  }

  /** The types, if a mixture that is richer than any candidate fails the check. */
  private Optional<Selection> withoutSearch(Search search) {
    long cells = (long) training.data().size() * training.data().dimension();
    if (options.grouping() == Grouping.MIXTURE || cells < QUICK_SEARCH_CELLS) {
      return Optional.empty();
    }
    progress.accept("Checking whether a mixture can describe the data");
    return search
        .richest(MixtureCheck.MAX_SAMPLES)
        .map(this::check)
        .filter(check -> !check.passed())
        .flatMap(this::byComposition);
  }

  private Selection afterSearch(Search search) {
    List<Solution> explored = search.explore(progress);
    progress.accept("Checking the mixture against the data");
    Optional<Solution> best = search.best(explored);
    ModelCheck check = best.map(this::check).orElse(null);
    Optional<Selection> types =
        switch (verdict(best.map(Solution::clusters).orElse(1) > 1, check)) {
          case MIXTURE -> Optional.empty();
          case COMPOSITION -> byComposition(check);
          case ONE_CLUSTER ->
              Optional.of(fitEach(training.typeSearch(options, workers).none(), check));
        };
    return types.orElseGet(
        () -> asMixture(search.finish(explored, incumbentMixture(), progress), check));
  }

  private SmallCohort.Verdict verdict(boolean split, @Nullable ModelCheck check) {
    if (options.grouping() == Grouping.MIXTURE) {
      return SmallCohort.Verdict.MIXTURE;
    }
    boolean describes =
        check != null
            && (wasGrouped(Grouping.COMPOSITION) ? check.passedClearly() : check.passed());
    if (training.data().size() < SmallCohort.SMALL) {
      return SmallCohort.judge(training, options, split, describes, workers);
    }
    return describes ? SmallCohort.Verdict.MIXTURE : SmallCohort.Verdict.COMPOSITION;
  }

  private ModelCheck check(Solution best) {
    return MixtureCheck.of(
        training.data(),
        best.mixture(),
        training.looksBeyondPanel(options),
        options.seed(),
        workers);
  }

  private Selection asMixture(Search.Result result, @Nullable ModelCheck check) {
    Solution best = result.best().orElseThrow(() -> unsound(result.candidates().get(0).problem()));
    FittedMixture whole =
        FittedMixture.of(
            training,
            IntStream.range(0, training.data().size()).toArray(),
            best.shape(),
            best.mixture(),
            workers);
    Separation separation =
        check != null && check.passed()
            ? byProbability(best.clusters(), Math.exp(-best.uncertainty() / best.samples()))
            : bySilhouette(
                best.clusters(),
                training.typeSearch(options, workers).excess(whole.partition().labels()));
    return new Selection(
        List.of(whole),
        List.of(),
        best.describe(training.data().size()),
        result.candidates(),
        new GroupingEvidence(Grouping.MIXTURE, check, separation, List.of()));
  }

  private Optional<Selection> byComposition(@Nullable ModelCheck check) {
    progress.accept("Finding types by composition");
    TypeSearch search = training.typeSearch(options, workers);
    if (previous == null || !wasGrouped(Grouping.COMPOSITION)) {
      return search.run(null).map(types -> fitEach(types, check));
    }
    List<Placement> placed = place(previous);
    int[] incumbent = placed.stream().mapToInt(Placement::cluster).toArray();
    Optional<TypeSearch.Types> extended = Optional.empty();
    if (keepsTypes()) {
      BitSet strangers = new BitSet();
      IntStream.range(0, incumbent.length)
          .filter(i -> placed.get(i).isAtypical())
          .forEach(strangers::set);
      extended = search.extend(incumbent, strangers);
    }
    return extended.or(() -> search.run(incumbent)).map(types -> fitEach(types, check));
  }

  /** Whether the fit spans namings, and continues types that rest on enough samples to be kept. */
  private boolean keepsTypes() {
    return previous != null
        && wasGrouped(Grouping.COMPOSITION)
        && previous.clusters().size() > 1
        && previous.provenance().samples() >= ESTABLISHED
        && !training.panel().synonyms().isEmpty();
  }

  private Selection fitEach(TypeSearch.Types types, @Nullable ModelCheck check) {
    return Selection.byType(
            training,
            IntStream.rangeClosed(1, types.count()).mapToObj(Integer::toString).toList(),
            types.labels(),
            options.toBuilder().clusters(1, MAX_COMPONENTS_A_TYPE).build(),
            workers,
            progress)
        .with(
            new GroupingEvidence(
                Grouping.COMPOSITION,
                check,
                bySilhouette(types.count(), types.excess()),
                types.silhouettes()));
  }

  private Separation bySilhouette(int clusters, double excess) {
    double bar =
        DISTINCT_EXCESS * Math.min(1, (double) training.data().size() / FULL_EXCESS_SAMPLES);
    return new Separation(
        verdict(clusters, excess >= bar), Separation.Measure.EXCESS_SILHOUETTE, excess);
  }

  private static Separation byProbability(int clusters, double mean) {
    return new Separation(
        verdict(clusters, mean >= DISTINCT_PROBABILITY), Separation.Measure.MEAN_PROBABILITY, mean);
  }

  private static Separation.Verdict verdict(int clusters, boolean apart) {
    if (clusters == 1) {
      return Separation.Verdict.NONE;
    }
    return apart ? Separation.Verdict.DISTINCT : Separation.Verdict.WEAK;
  }

  private Search.@Nullable Incumbent incumbentMixture() {
    if (previous == null || !wasGrouped(Grouping.MIXTURE)) {
      return null;
    }
    // Converting a model to a sparse reference gave it one more factor than it was fitted with.
    boolean factored = previous.family() == Family.FACTOR;
    int factors = previous.factors() - (training.isConverted() && factored ? 1 : 0);
    return new Search.Incumbent(
        new Shape(factored && factors == 0 ? Family.DIAGONAL : previous.family(), factors),
        place(previous).stream().mapToInt(Placement::cluster).toArray());
  }

  private boolean wasGrouped(Grouping grouping) {
    return previous != null && previous.grouping() == grouping;
  }

  private List<Placement> place(ModelContent model) {
    return Placer.of(model).place(training.table(), workers);
  }

  private InputException unsound(String problem) {
    return new InputException(
        "No sound model with %d or more clusters fits these %d samples: %s. Ask for fewer with --clusters."
            .formatted(options.minClusters(), training.data().size(), problem));
  }
}
