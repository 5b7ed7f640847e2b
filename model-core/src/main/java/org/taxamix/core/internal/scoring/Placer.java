package org.taxamix.core.internal.scoring;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.content.EvidenceWeights;
import org.taxamix.core.internal.content.ModelContent;
import org.taxamix.core.internal.em.Expectation;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.kernel.Posterior;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.mixture.Component;
import org.taxamix.core.internal.taxa.Panel;
import org.taxamix.core.internal.taxa.Profiles;
import org.taxamix.core.internal.taxa.TaxonIndex;
import org.taxamix.core.internal.typicality.Calibration;
import org.taxamix.core.internal.typicality.Distances;

/** Solves samples under every component of a mixture and measures their fit. Thread-safe. */
public final class Placer {
  private static final double TOLERANCE = 1e-4;

  /** Samples are solved in batches of this size, so that memory does not grow with the table. */
  private static final int BATCH = 256;

  private final Panel panel;
  private final List<Component> mixture;
  private final int[] owners;
  private final EvidenceWeights evidenceWeights;
  private final List<double[]> profiles;
  private final @Nullable Calibration calibration;

  public Placer(ModelContent model) {
    this(
        model.panel(),
        model.mixture(),
        model.owners(),
        model.clusters().stream().flatMap(cluster -> cluster.profiles().stream()).toList(),
        model.calibration(),
        model.evidenceWeights());
  }

  /**
   * Places samples in a mixture that may not be calibrated yet.
   *
   * @param owners the cluster of each component, rising
   * @param profiles one for each component, or none
   */
  public Placer(
      Panel panel,
      List<Component> mixture,
      int[] owners,
      List<double[]> profiles,
      @Nullable Calibration calibration,
      EvidenceWeights evidenceWeights) {
    this.evidenceWeights = evidenceWeights;
    this.panel = panel;
    this.mixture = mixture;
    this.owners = owners;
    this.profiles = profiles;
    this.calibration = calibration;
  }

  /** One placement for each sample; all must have reads. */
  public List<Placement> place(CountTable table, Workers workers) {
    int[] positions = panel.positions(table);
    Placement[] placements = new Placement[table.size()];
    workers.forEach(
        (table.size() + BATCH - 1) / BATCH,
        batch -> {
          int first = batch * BATCH;
          Observations data =
              panel.project(table, positions, first, Math.min(table.size(), first + BATCH));
          Expectation expectation =
              new Expectation(data, mixture.size(), Posterior.fromCounts(data), workers);
          expectation.update(mixture, TOLERANCE);
          for (int i = 0; i < data.size(); i++) {
            placements[first + i] = read(expectation, i, table, first + i, positions);
          }
        });
    return Arrays.asList(placements);
  }

  private Placement read(
      Expectation expectation, int i, CountTable table, int sample, int[] positions) {
    double[] probabilities = new double[owners[owners.length - 1] + 1];
    for (int g = 0; g < owners.length; g++) {
      double responsibility = expectation.responsibilities()[g][i];
      probabilities[owners[g]] =
          Math.min(1, probabilities[owners[g]] + (responsibility < 1e-100 ? 0 : responsibility));
    }
    if (!evidenceWeights.equals(EvidenceWeights.MIXTURE)) {
      probabilities = evidenceWeights.apply(probabilities, separations(table, sample, positions));
    }

    int best = expectation.best(i);
    Posterior posterior = expectation.posteriors().get(best);
    int size = panel.dimension();
    double latent = mixture.get(best).distance(posterior.means(), i * size);
    for (int k = 0; k < size; k++) {
      latent += mixture.get(best).precision().diagonal()[k] * posterior.variances()[i * size + k];
    }
    Distances distances =
        new Distances(
            latent,
            profiles.isEmpty()
                ? 0
                : Profiles.distance(table, sample, panel, positions, profiles.get(best)));
    long reads = table.reads(sample);
    long[] matched = new long[1];
    table.forEachCount(
        sample, (taxon, count) -> matched[0] += positions[taxon] == TaxonIndex.ABSENT ? 0 : count);
    return new Placement(
        probabilities,
        expectation.logBound(i),
        Arrays.copyOfRange(posterior.means(), i * size, (i + 1) * size),
        distances,
        reads,
        (double) matched[0] / (double) reads,
        typicality(distances, reads));
  }

  /** The distance of a sample's composition from each cluster's: the mean over its components. */
  public double[] separations(CountTable table, int sample, int[] positions) {
    double[] distances = new double[owners[owners.length - 1] + 1];
    double[] weights = new double[distances.length];
    for (int g = 0; g < owners.length; g++) {
      distances[owners[g]] +=
          mixture.get(g).weight()
              * Math.exp(-Profiles.distance(table, sample, panel, positions, profiles.get(g)));
      weights[owners[g]] += mixture.get(g).weight();
    }
    Arrays.setAll(distances, c -> -Math.log(distances[c] / weights[c]));
    return distances;
  }

  private double typicality(Distances distances, long reads) {
    if (calibration != null) {
      return calibration.typicality(distances, (double) reads);
    }
    // With profiles but no calibration, the caller is about to make one.
    return profiles.isEmpty()
        ? ChiSquaredDistribution.of(panel.dimension()).survivalProbability(distances.latent())
        : Double.NaN;
  }
}
