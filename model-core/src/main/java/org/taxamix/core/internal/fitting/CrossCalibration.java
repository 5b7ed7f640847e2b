package org.taxamix.core.internal.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.ScoringRules;
import org.taxamix.core.internal.model.SourceLimits;
import org.taxamix.core.internal.model.SubjectNorms;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.model.taxa.Profiles;
import org.taxamix.core.internal.model.taxa.TaxonIndex;
import org.taxamix.core.internal.monitoring.drift.Baselines;
import org.taxamix.core.internal.monitoring.drift.PlacedSamples;
import org.taxamix.core.internal.monitoring.drift.SubjectNormMeasurement;
import org.taxamix.core.internal.monitoring.qc.SourceCalibration;
import org.taxamix.core.internal.monitoring.subjects.Folds;
import org.taxamix.core.internal.monitoring.subjects.Visits;
import org.taxamix.core.internal.scoring.MixturePlacer;
import org.taxamix.core.internal.scoring.Placement;
import org.taxamix.core.internal.scoring.classifier.CompositionClassifier;
import org.taxamix.core.internal.scoring.classifier.Vote;
import org.taxamix.core.internal.scoring.naming.MatchedSample;
import org.taxamix.core.internal.scoring.naming.Vocabulary;
import org.taxamix.core.internal.scoring.translation.Translation;
import org.taxamix.core.internal.scoring.translation.TranslationFit;
import org.taxamix.core.internal.scoring.typicality.Calibration;
import org.taxamix.core.internal.stats.DepthLevels;
import org.taxamix.core.internal.stats.Draws;
import org.taxamix.core.internal.stats.Quantiles;
import org.taxamix.core.internal.stats.SparseVector;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Grouping;

/**
 * Calibrates probabilities and typicality, and measures the drift baseline, on held-out samples,
 * since a model flatters those it was fitted on. Thinning the same samples to lower depths makes
 * both fair to shallow runs.
 */
final class CrossCalibration {
  private static final int MAX_HELD_OUT = 2000;
  private static final int MAX_THINNED = 600;

  /** Classifiers learn from the first samples, up to this many non-zero counts in all. */
  private static final int MAX_CLASSIFIED_CELLS = 400_000;

  /** A zero in a deeper sample would be stronger evidence than the training set ever gave. */
  private static final double DEPTH_QUANTILE = 0.75;

  /** {@code judged} are the rows that say how well the types are learnt. */
  private record Fold(
      int[] rows, IntPredicate judged, MixturePlacer placer, List<double[]> profiles) {}

  /** Held-out samples at one depth. Without a vote, there are no examples. */
  private record Level(
      double reads,
      List<Placement> placed,
      List<Vote.Evidence> evidence,
      List<Vote.Example> examples) {}

  private final ModelContent model;
  private final Training training;
  private final List<FittedMixture> parts;
  private final Workers workers;
  private final int[] components;
  private final int[] types;
  private final long depthLimit;
  private final int classifiedPositions;
  private final List<int[]> heldOut;

  /** By row, of the first and the held-out samples: counts by position, within the depth limit. */
  private final SparseVector[] counts;

  private final List<SparseVector> first = new ArrayList<>();

  CrossCalibration(
      ModelContent model,
      Training training,
      List<FittedMixture> parts,
      FitOptions options,
      Workers workers) {
    this.model = model;
    this.training = training;
    this.parts = parts;
    this.workers = workers;
    components = FittedMixture.labels(parts);
    int[] owners = model.owners();
    types = Arrays.stream(components).map(component -> owners[component]).toArray();
    CountTable table = training.table();
    double[] depths =
        IntStream.range(0, table.size())
            .mapToDouble(i -> (double) table.reads(i))
            .sorted()
            .toArray();
    // The paper's mixture keeps all of its own samples' reads, so that their bounds add up to its
    // BIC.
    depthLimit = (long) Quantiles.ofSorted(depths, hasOwnTypes() ? DEPTH_QUANTILE : 1);
    Panel panel = model.panel();

    classifiedPositions =
        (training.looksBeyondPanel(options) ? panel.known() : panel.taxa()).size();
    heldOut = Folds.of(training.visits(), Math.min(MAX_HELD_OUT, table.size()));
    counts = new SparseVector[table.size()];
    readCounts(table, panel);
  }

  private void readCounts(CountTable table, Panel panel) {
    BitSet needed = new BitSet();
    heldOut.stream().flatMapToInt(Arrays::stream).forEach(needed::set);
    int unknown = panel.known().size();
    int[] positions =
        Arrays.stream(panel.positions(table))
            .map(position -> position == TaxonIndex.ABSENT ? unknown : position)
            .toArray();
    SparseVector.Sum sum = new SparseVector.Sum(unknown + 1);
    for (int row = 0, cells = 0; row < table.size(); row++) {
      boolean isFirst = row < MAX_HELD_OUT || cells < MAX_CLASSIFIED_CELLS;
      if (isFirst || needed.get(row)) {
        table.forEachCount(row, (taxon, count) -> sum.add(positions[taxon], (double) count));
        counts[row] = sum.take().limitedTo((double) depthLimit);
        cells += counts[row].size();
      }
      if (isFirst) {
        first.add(counts[row]);
      }
    }
  }

  ModelContent calibrate() {

    List<Fold> folds = workers.map(heldOut, this::fold);
    double median =
        Quantiles.median(
            heldOut.stream()
                .flatMapToInt(Arrays::stream)
                .mapToDouble(row -> (double) Math.min(depthLimit, training.table().reads(row)))
                .toArray());
    List<Level> levels =
        new ArrayList<>(
            workers.map(
                DepthLevels.below(median),
                depth -> level(folds, (double) depth, depth, MAX_THINNED / folds.size())));
    Level full = level(folds, median, depthLimit, Integer.MAX_VALUE);
    levels.add(full);
    Calibration calibration =
        new Calibration(
            levels.stream()
                .map(
                    level ->
                        Calibration.Level.fit(
                            level.reads(),
                            level.placed().stream().map(Placement::distances).toList()))
                .toList());
    Vote vote =
        hasVote()
            ? new Vote(
                workers.map(levels, level -> Vote.Level.learn(level.reads(), level.examples())))
            : null;
    List<Placement> scored = new ArrayList<>();
    for (Placement sample : full.placed()) {
      double reads = (double) sample.reads().onTarget();
      scored.add(
          sample.rescored(
              vote == null
                  ? sample.probabilities()
                  : vote.probabilities(full.evidence().get(scored.size()), reads),
              calibration.typicality(sample.distances(), reads)));
    }
    ModelContent calibrated =
        model.calibrated(
            new ScoringRules(
                depthLimit,
                calibration,
                vote,
                classifier(row -> false),
                translation(),
                sources(folds)),
            model.baseline());
    return calibrated.calibrated(calibrated.rules(), baseline(calibrated, scored));
  }

  /** The components of the paper's mixture are the clusters, so nothing else can know better. */
  private boolean hasVote() {
    return model.clusters().size() > 1 && hasOwnTypes();
  }

  private boolean hasOwnTypes() {
    return model.supervised() || model.grouping() == Grouping.COMPOSITION;
  }

  private @Nullable CompositionClassifier classifier(IntPredicate isHeldOut) {
    int[] rows = IntStream.range(0, first.size()).filter(isHeldOut.negate()).toArray();
    return hasVote()
        ? CompositionClassifier.fit(
            Arrays.stream(rows).mapToObj(first::get).toList(),
            Arrays.stream(rows).map(row -> types[row]).toArray(),
            classifiedPositions,
            model.clusters().size())
        : null;
  }

  private @Nullable Translation translation() {
    Vocabulary vocabulary = model.matcher().vocabulary();
    if (!vocabulary.isTranslatable()) {
      return null;
    }
    return new TranslationFit(
            vocabulary,
            first,
            Arrays.copyOf(components, first.size()),
            model.owners(),
            model.provenance().seed())
        .run(
            Folds.of(training.visits().first(first.size()), Math.min(MAX_HELD_OUT, first.size())),
            workers);
  }

  private SourceLimits sources(List<Fold> folds) {
    return new SourceCalibration(model, counts, types)
        .run(
            folds.stream()
                .map(fold -> new SourceCalibration.Fold(fold.rows(), fold.profiles()))
                .toList(),
            workers);
  }

  private Baseline baseline(ModelContent calibrated, List<Placement> scored) {
    List<SampleFacts> facts =
        heldOut.stream().flatMapToInt(Arrays::stream).mapToObj(training.facts()::get).toList();
    // A subject's later visits will meet the whole model, so its own normal is taken under that.
    SubjectNorms subjects =
        training.visits().hasRepeats()
            ? SubjectNormMeasurement.of(
                PlacedSamples.of(calibrated, training.table(), training.facts(), workers),
                training.visits())
            : null;
    return Baselines.measure(
        model,
        training.table().select(heldOut.stream().flatMapToInt(Arrays::stream).toArray()),
        scored,
        Visits.of(facts),
        subjects);
  }

  /** Each fold's first samples, as if sequenced to no more than this depth. */
  private Level level(List<Fold> folds, double reads, long depth, int samples) {
    Level level = new Level(reads, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    Draws draws = new Draws(model.provenance().seed(), depth);
    for (Fold fold : folds) {
      List<MatchedSample> thinned =
          Arrays.stream(fold.rows())
              .limit(samples)
              .mapToObj(
                  row -> depth < depthLimit ? counts[row].thinnedTo(depth, draws) : counts[row])
              .map(MatchedSample::of)
              .toList();
      List<Placement> placed = fold.placer().place(thinned, workers);
      level.placed().addAll(placed);
      for (int i = 0; i < placed.size() && hasVote(); i++) {
        Vote.Evidence evidence =
            fold.placer().evidence(placed.get(i).probabilities(), thinned.get(i).counts());
        level.evidence().add(evidence);
        if (fold.judged().test(fold.rows()[i])) {
          level.examples().add(new Vote.Example(evidence, types[fold.rows()[i]]));
        }
      }
    }
    return level;
  }

  private Fold fold(int[] rows) {
    IntPredicate isHeldOut = i -> Arrays.binarySearch(rows, i) >= 0;
    List<Component> mixture =
        FittedMixture.join(training, parts, part -> part.without(isHeldOut, training, workers));
    int[] labels = new int[components.length];
    Arrays.setAll(labels, i -> isHeldOut.test(i) ? -1 : components[i]);
    double[][] profiles =
        Profiles.means(training.table(), training.panel(), labels, mixture.size());
    // A component that only held-out subjects filled has no composition left but the cohort's.
    int[] pooled = Arrays.stream(labels).map(label -> Math.min(label, 0)).toArray();
    for (int g = 0; g < profiles.length; g++) {
      if (Arrays.stream(profiles[g]).sum() == 0) {
        profiles[g] = Profiles.means(training.table(), training.panel(), pooled, 1)[0];
      }
    }

    return new Fold(
        rows,
        Folds.ofLearntTypes(rows, types),
        new MixturePlacer(
            model,
            mixture,
            List.of(profiles),
            new ScoringRules(CountTable.MAX_READS, null, null, classifier(isHeldOut), null, null)),
        List.of(profiles));
  }
}
