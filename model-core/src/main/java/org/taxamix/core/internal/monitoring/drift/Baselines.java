package org.taxamix.core.internal.monitoring.drift;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.model.Centroid;
import org.taxamix.core.internal.model.Cluster;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.SubjectNorms;
import org.taxamix.core.internal.model.mixture.LogRatios;
import org.taxamix.core.internal.monitoring.subjects.Visits;
import org.taxamix.core.internal.scoring.Placement;

/** Measures what is normal from placed samples. Each subject counts once. */
public final class Baselines {
  /** A cluster with fewer samples takes its norm from its parameters. */
  private static final int MIN_MEMBERS = 5;

  /** A naming with a smaller share of the samples is not the baseline's. */
  private static final double STRAY = 0.1;

  private Baselines() {}

  /** Takes new samples as normal, if there are enough of them. */
  public static Optional<Baseline> remeasure(
      ModelContent model, CountTable table, List<SampleFacts> facts) {
    Baseline own = model.baseline();
    try (Workers workers = new Workers(1)) {
      PlacedSamples placed = PlacedSamples.of(model, table, facts, workers);
      if (placed.size() < DriftTests.MIN_SAMPLES) {
        return Optional.empty();
      }
      Baseline measured =
          measure(
              model,
              placed.table(),
              placed.placements(),
              placed.visits(),
              SubjectNormMeasurement.of(placed, placed.visits()));
      if (model.isPublished()) {
        return Optional.of(measured);
      }
      // The model may have been trained on these samples, and new ones will look no more typical
      // than its held-out ones.
      return Optional.of(
          new Baseline(
              measured.samples(),
              measured.subjects(),
              Math.max(measured.oddness(), own.oddness()),
              Math.max(measured.atypicalShare(), own.atypicalShare()),
              measured.clusters(),
              measured.subjectNorms(),
              measured.namings(),
              measured.taxa()));
    }
  }

  public static Baseline measure(
      ModelContent model,
      CountTable table,
      List<Placement> placements,
      Visits visits,
      @Nullable SubjectNorms subjectNorms) {
    List<Cluster> clusters = model.clusters();
    double[] weights = visits.weights();
    int units = visits.subjects().size();
    List<Baseline.Norm> norms = new ArrayList<>();
    for (int c = 0; c < clusters.size(); c++) {
      int cluster = c;
      int[] members =
          IntStream.range(0, weights.length)
              .filter(i -> placements.get(i).cluster() == cluster)
              .toArray();
      double share = Arrays.stream(members).mapToDouble(i -> weights[i]).sum() / units;
      norms.add(
          members.length >= MIN_MEMBERS
              ? norm(placements, members, weights, share)
              : scarceNorm(clusters.get(c), placements, weights, share));
    }
    double oddness = 0;
    double atypical = 0;
    for (int i = 0; i < weights.length; i++) {
      oddness += weights[i] * placements.get(i).oddness();
      atypical += placements.get(i).isAtypical() ? weights[i] : 0;
    }
    boolean named = visits.subjects().stream().anyMatch(subject -> subject.id() != null);
    return new Baseline(
        placements.size(),
        named ? units : null,
        oddness / units,
        Math.min(1, atypical / units),
        norms,
        subjectNorms,
        namings(placements),
        Blooms.measure(model, table, visits));
  }

  /** A centroid has no spread of its own, and takes that of all samples. */
  private static Baseline.Norm scarceNorm(
      Cluster cluster, List<Placement> placements, double[] weights, double share) {
    if (cluster.centroid() == null) {
      return Baseline.Norm.implied(cluster, share);
    }
    double[] ratios = Centroid.logRatios(cluster.explanation().composition());
    return new Baseline.Norm(
        share,
        LogRatios.centred(ratios, 0, ratios.length),
        norm(placements, IntStream.range(0, weights.length).toArray(), weights, share).variance());
  }

  private static List<String> namings(List<Placement> placements) {
    return placements.stream()
        .collect(Collectors.groupingBy(Placement::naming, Collectors.counting()))
        .entrySet()
        .stream()
        .filter(naming -> (double) naming.getValue() >= STRAY * placements.size())
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }

  private static Baseline.Norm norm(
      List<Placement> placements, int[] members, double[] weights, double share) {
    double total = Arrays.stream(members).mapToDouble(i -> weights[i]).sum();
    double correction =
        1 - Arrays.stream(members).mapToDouble(i -> Math.pow(weights[i] / total, 2)).sum();
    double[] centre = new double[placements.get(0).latent().length + 1];
    double[] variance = new double[centre.length];
    for (int i : members) {
      double[] ratios = placements.get(i).centred();
      Arrays.setAll(centre, k -> centre[k] + weights[i] / total * ratios[k]);
    }
    for (int i : members) {
      double[] ratios = placements.get(i).centred();
      Arrays.setAll(
          variance,
          k -> variance[k] + weights[i] / total / correction * Math.pow(ratios[k] - centre[k], 2));
    }
    return new Baseline.Norm(share, centre, variance);
  }
}
