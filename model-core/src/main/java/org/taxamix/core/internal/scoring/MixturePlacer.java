package org.taxamix.core.internal.scoring;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.fitting.em.Expectation;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.ScoringRules;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.model.taxa.Profiles;
import org.taxamix.core.internal.scoring.classifier.CompositionClassifier;
import org.taxamix.core.internal.scoring.classifier.Vote;
import org.taxamix.core.internal.scoring.naming.MatchedSample;
import org.taxamix.core.internal.scoring.naming.PlainCounts;
import org.taxamix.core.internal.scoring.translation.Translation;
import org.taxamix.core.internal.scoring.typicality.Calibration;
import org.taxamix.core.internal.scoring.typicality.Distances;
import org.taxamix.core.internal.stats.SparseVector;

/** Solves samples under every component of a mixture and measures their fit. Thread-safe. */
public final class MixturePlacer implements Placer {
  private static final double TOLERANCE = 1e-4;

  /** Samples are solved in batches of this size, so that memory does not grow with the table. */
  private static final int BATCH = 256;

  private final ModelContent model;
  private final Panel panel;
  private final List<Component> mixture;
  private final int[] owners;
  private final List<double[]> profileRoots;
  private final ScoringRules rules;

  MixturePlacer(ModelContent model) {
    this(
        model,
        model.mixture(),
        model.clusters().stream().flatMap(cluster -> cluster.profiles().stream()).toList(),
        model.rules());
  }

  /**
   * Places samples in a model as it would be with other parameters.
   *
   * @param profiles one for each component, or none
   */
  public MixturePlacer(
      ModelContent model, List<Component> mixture, List<double[]> profiles, ScoringRules rules) {
    this.model = model;
    this.mixture = mixture;
    this.rules = rules;
    panel = model.panel();
    owners = model.owners();
    profileRoots =
        profiles.stream().map(profile -> Arrays.stream(profile).map(Math::sqrt).toArray()).toList();
  }

  @Override
  public List<Placement> place(CountTable table, Workers workers) {
    return place(table.size(), model.matcher().rows(table)::match, workers);
  }

  public List<Placement> place(List<MatchedSample> samples, Workers workers) {
    return place(samples.size(), samples::subList, workers);
  }

  private List<Placement> place(
      int size, BiFunction<Integer, Integer, List<MatchedSample>> range, Workers workers) {
    Placement[] placements = new Placement[size];
    workers.forEach(
        (size + BATCH - 1) / BATCH,
        batch -> {
          int first = batch * BATCH;
          List<MatchedSample> samples = range.apply(first, Math.min(size, first + BATCH));
          double[][] counts = new double[samples.size()][];
          Arrays.setAll(counts, i -> onPanel(samples.get(i).counts()));
          Observations data = new Observations(counts, panel.dimension());
          Expectation expectation =
              new Expectation(data, mixture.size(), Posterior.fromCounts(data), workers);
          expectation.update(mixture, TOLERANCE);
          for (int i = 0; i < data.size(); i++) {
            placements[first + i] = read(expectation, i, samples.get(i));
          }
        });
    return Arrays.asList(placements);
  }

  /** Pooled before it is scaled, so that Other keeps the taxa that would round to nothing. */
  private double[] onPanel(SparseVector counts) {
    return panel.project(
        counts.pooledFrom(panel.taxa().size()).limitedTo((double) rules.depthLimit()));
  }

  private Placement read(Expectation expectation, int i, MatchedSample sample) {
    int best = expectation.best(i);
    Posterior posterior = expectation.posteriors().get(best);
    int size = panel.dimension();
    double[] latent = Arrays.copyOfRange(posterior.means(), i * size, (i + 1) * size);
    double distance = mixture.get(best).distance(latent, 0);
    for (int k = 0; k < size; k++) {
      distance += mixture.get(best).precision().diagonal()[k] * posterior.variances()[i * size + k];
    }
    MatchedSample.Foreign foreign = sample.foreign();
    if (foreign != null) {
      PlainCounts plain = foreign.counts();
      Translation.Result result =
          model
              .translation()
              .get()
              .place(plain.with(plain.counts().limitedTo((double) rules.depthLimit())));
      return new Placement(
          result.probabilities(),
          expectation.logBound(i),
          latent,
          new Distances(distance, result.distance()),
          sample.reads(),
          foreign.database().label(),
          result.typicality(),
          null);
    }
    SparseVector counts = sample.counts().limitedTo((double) rules.depthLimit());
    SparseVector roots = Profiles.roots(panel, counts);
    double reads = (double) Math.min(sample.reads().onTarget(), rules.depthLimit());
    double[] probabilities = probabilities(expectation, i);
    Vote vote = rules.vote();
    Distances distances =
        new Distances(
            distance,
            profileRoots.isEmpty()
                ? 0
                : -Math.log(Profiles.overlap(roots, profileRoots.get(best))));
    double typicality = typicality(distances, reads);
    if (rules.classifier() != null
        && typicality < Placement.ATYPICAL
        && sample.reads().matchedShare() < 1) {
      // It is from elsewhere, and far in their tails the Gaussians only favour the widest.
      Arrays.fill(probabilities, 1);
    }
    return new Placement(
        vote == null
            ? probabilities
            : vote.probabilities(evidence(probabilities, counts, roots), reads),
        expectation.logBound(i),
        latent,
        distances,
        sample.reads(),
        Baseline.OWN_NAMING,
        typicality,
        null);
  }

  private double[] probabilities(Expectation expectation, int i) {
    double[] probabilities = new double[owners[owners.length - 1] + 1];
    for (int g = 0; g < owners.length; g++) {
      double responsibility = expectation.responsibilities()[g][i];
      probabilities[owners[g]] =
          Math.min(1, probabilities[owners[g]] + (responsibility < 1e-100 ? 0 : responsibility));
    }
    return probabilities;
  }

  /** What speaks for each type, given the mixture's probabilities and the counts by position. */
  public Vote.Evidence evidence(double[] probabilities, SparseVector counts) {
    return evidence(probabilities, counts, Profiles.roots(panel, counts));
  }

  private Vote.Evidence evidence(double[] probabilities, SparseVector counts, SparseVector roots) {
    double[] distances = new double[probabilities.length];
    double[] weights = new double[distances.length];
    for (int g = 0; g < owners.length; g++) {
      distances[owners[g]] +=
          mixture.get(g).weight() * Profiles.overlap(roots, profileRoots.get(g));
      weights[owners[g]] += mixture.get(g).weight();
    }
    Arrays.setAll(distances, c -> -Math.log(distances[c] / weights[c]));
    CompositionClassifier classifier = rules.classifier();
    return Vote.Evidence.of(
        probabilities,
        distances,
        classifier == null ? new double[distances.length] : classifier.logits(counts));
  }

  private double typicality(Distances distances, double reads) {
    Calibration calibration = rules.calibration();
    if (calibration != null) {
      return calibration.typicality(distances, reads);
    }
    // With profiles but no calibration, the caller is about to make one.
    return profileRoots.isEmpty()
        ? ChiSquaredDistribution.of(panel.dimension()).survivalProbability(distances.latent())
        : Double.NaN;
  }
}
