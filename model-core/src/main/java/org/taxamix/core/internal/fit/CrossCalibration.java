package org.taxamix.core.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.content.Baseline;
import org.taxamix.core.internal.content.EvidenceWeights;
import org.taxamix.core.internal.content.ModelContent;
import org.taxamix.core.internal.content.SubjectNorms;
import org.taxamix.core.internal.drift.Baselines;
import org.taxamix.core.internal.drift.PlacedSamples;
import org.taxamix.core.internal.drift.SubjectNormMeasurement;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.mixture.Component;
import org.taxamix.core.internal.scoring.Placement;
import org.taxamix.core.internal.scoring.Placer;
import org.taxamix.core.internal.stats.Draws;
import org.taxamix.core.internal.stats.Quantiles;
import org.taxamix.core.internal.subjects.Folds;
import org.taxamix.core.internal.subjects.Visits;
import org.taxamix.core.internal.taxa.Panel;
import org.taxamix.core.internal.taxa.Profiles;
import org.taxamix.core.internal.typicality.Calibration;
import org.taxamix.core.model.Grouping;

/**
 * Calibrates typicality and measures the drift baseline on held-out samples, since a model flatters
 * those it was fitted on. Thinning the same samples to lower depths makes the p-value fair to
 * shallow runs.
 */
final class CrossCalibration {
  private static final int MAX_HELD_OUT = 2000;
  private static final int MAX_THINNED = 600;
  private static final int DEPTH_STEP = 6;

  private record Fold(int[] rows, CountTable heldOut, Placer placer) {}

  private final ModelContent model;
  private final Training training;
  private final List<FittedMixture> parts;
  private final Workers workers;

  CrossCalibration(
      ModelContent model, Training training, List<FittedMixture> parts, Workers workers) {
    this.model = model;
    this.training = training;
    this.parts = parts;
    this.workers = workers;
  }

  ModelContent calibrate() {
    int wanted = Math.min(MAX_HELD_OUT, training.table().size());
    List<Fold> folds = workers.map(Folds.of(training.visits(), wanted), this::fold);
    List<Placement> placed =
        workers.map(folds, fold -> fold.placer().place(fold.heldOut(), workers)).stream()
            .flatMap(List::stream)
            .toList();
    double median =
        Quantiles.median(
            placed.stream().mapToDouble(placement -> (double) placement.reads()).toArray());
    List<Long> depths = new ArrayList<>();
    for (long depth = 2; depth < median / 2; depth *= DEPTH_STEP) {
      depths.add(depth);
    }
    List<Calibration.Level> levels =
        new ArrayList<>(
            workers.map(
                depths,
                depth ->
                    level(
                        (double) depth,
                        folds.stream()
                            .flatMap(
                                fold ->
                                    fold
                                        .placer()
                                        .place(
                                            thin(fold.heldOut(), MAX_THINNED / folds.size(), depth),
                                            workers)
                                        .stream())
                            .toList())));
    levels.add(level(median, placed));
    Calibration calibration = new Calibration(levels);
    // The components of the paper's mixture are the clusters, so nothing else can know better.
    boolean givenTypes = model.supervised() || model.grouping() == Grouping.COMPOSITION;
    List<EvidenceWeights.Example> examples = givenTypes ? examples(folds, placed) : List.of();
    EvidenceWeights evidenceWeights =
        examples.isEmpty() ? EvidenceWeights.MIXTURE : EvidenceWeights.learn(examples);
    List<Placement> scored = new ArrayList<>();
    for (int i = 0; i < placed.size(); i++) {
      Placement sample = placed.get(i);
      scored.add(
          sample.rescored(
              examples.isEmpty()
                  ? sample.probabilities()
                  : evidenceWeights.apply(sample.probabilities(), examples.get(i).distances()),
              calibration.typicality(sample.distances(), (double) sample.reads())));
    }
    return model.calibrated(calibration, evidenceWeights, baseline(folds, scored));
  }

  private Baseline baseline(List<Fold> folds, List<Placement> scored) {
    List<SampleFacts> facts =
        folds.stream()
            .flatMapToInt(fold -> Arrays.stream(fold.rows()))
            .mapToObj(training.facts()::get)
            .toList();
    // A subject's later visits will meet the whole model, so its own normal is taken under that.
    SubjectNorms subjects =
        training.visits().hasRepeats()
            ? SubjectNormMeasurement.of(
                PlacedSamples.of(model, training.table(), training.facts(), workers),
                training.visits())
            : null;
    return Baselines.measure(model.clusters(), scored, Visits.of(facts), subjects);
  }

  /** The held-out samples with their true types, in the order of {@code placed}. */
  private List<EvidenceWeights.Example> examples(List<Fold> folds, List<Placement> placed) {
    int[] positions = training.panel().positions(training.table());
    int[] components = FittedMixture.labels(parts);
    int[] owners = model.owners();
    List<EvidenceWeights.Example> examples = new ArrayList<>();
    for (Fold fold : folds) {
      for (int i = 0; i < fold.heldOut().size(); i++) {
        examples.add(
            new EvidenceWeights.Example(
                placed.get(examples.size()).probabilities(),
                fold.placer().separations(fold.heldOut(), i, positions),
                owners[components[fold.rows()[i]]]));
      }
    }
    return examples;
  }

  private static Calibration.Level level(double reads, List<Placement> placed) {
    return Calibration.Level.fit(reads, placed.stream().map(Placement::distances).toList());
  }

  private Fold fold(int[] rows) {
    IntPredicate isHeldOut = i -> Arrays.binarySearch(rows, i) >= 0;
    List<Component> mixture =
        FittedMixture.join(training, parts, part -> part.without(isHeldOut, training, workers));
    int[] labels = FittedMixture.labels(parts);
    Arrays.setAll(labels, i -> isHeldOut.test(i) ? -1 : labels[i]);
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
        training.table().select(rows),
        new Placer(
            training.panel(),
            mixture,
            model.owners(),
            List.of(profiles),
            null,
            EvidenceWeights.MIXTURE));
  }

  /** The first samples as if sequenced to no more than this depth. */
  private CountTable thin(CountTable table, int samples, long depth) {
    Panel panel = training.panel();
    int[] positions = panel.positions(table);
    // Drawing in the panel's order of taxa keeps the result free of the table's.
    CountTable.Builder thinned = CountTable.builder();
    Stream.concat(panel.taxa().stream(), panel.pooled().stream())
        .limit(Profiles.length(panel) - 1L)
        .forEach(thinned::taxon);
    thinned.taxon("");
    int[] columns = IntStream.range(0, Profiles.length(panel)).toArray();
    Draws draws = new Draws(model.provenance().seed(), depth);
    for (int i = 0; i < Math.min(samples, table.size()); i++) {
      double[] counts = new double[columns.length];
      table.forEachCount(
          i, (taxon, count) -> counts[Profiles.entry(panel, positions[taxon])] += (double) count);
      thinned.add(
          Integer.toString(i),
          columns,
          table.reads(i) > depth
              ? draws.multinomial(depth, counts)
              : Arrays.stream(counts).mapToLong(count -> (long) count).toArray());
    }
    return thinned.build();
  }
}
