package org.taxamix.core.internal.monitoring.drift;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.model.SubjectNorms;
import org.taxamix.core.internal.monitoring.subjects.Series;
import org.taxamix.core.internal.monitoring.subjects.Visits;
import org.taxamix.core.internal.stats.Quantiles;

/** Measures each subject's own normal, and how much subjects vary from visit to visit. */
public final class SubjectNormMeasurement {
  /** Subjects times taxa that a baseline keeps; those with the most visits come first. */
  private static final int MAX_CELLS = 50_000;

  /** The share of subjects whose wander is within the usual one. */
  private static final double USUAL = 0.75;

  private SubjectNormMeasurement() {}

  /** Null unless some subject repeats. */
  public static @Nullable SubjectNorms of(PlacedSamples samples, Visits visits) {
    if (!visits.hasRepeats()) {
      return null;
    }
    int taxa = samples.counts().dimension() + 1;
    List<Visits.Subject> kept =
        visits.subjects().stream()
            .filter(subject -> subject.id() != null)
            .sorted(Comparator.comparingInt(subject -> -subject.rows().length))
            .limit(MAX_CELLS / taxa)
            .toList();
    List<Series> repeated =
        kept.stream().filter(subject -> subject.rows().length > 1).map(samples::logRatios).toList();
    double[] visitVariance = visitVariance(repeated, taxa);
    // From the data, so that a fit stays repeatable and two cohorts' digests do not match.
    String salt =
        Long.toHexString(
            IntStream.range(0, samples.size())
                .mapToLong(i -> Arrays.hashCode(samples.counts().counts(i)))
                .sum());
    Map<String, SubjectNorms.Norm> norms = new TreeMap<>();
    for (Visits.Subject subject : kept) {
      Series roots = samples.rootShares(subject);
      norms.put(
          SubjectNorms.digest(salt, requireNonNull(subject.id())),
          new SubjectNorms.Norm(
              roots.length(),
              rounded(samples.logRatios(subject).mean()),
              rounded(roots.mean()),
              rounded(roots.wander())));
    }
    return new SubjectNorms(
        salt,
        repeated.size(),
        visitVariance,
        slowVariance(repeated, visitVariance),
        usualWander(norms),
        norms);
  }

  /** From successive visits, between which a slow change hardly shows. */
  private static double[] visitVariance(List<Series> subjects, int taxa) {
    double[] variance = new double[taxa];
    for (Series series : subjects) {
      double weight = 0.5 / (series.length() - 1) / subjects.size();
      for (int visit = 1; visit < series.length(); visit++) {
        double[] before = series.mean(visit - 1, visit);
        double[] after = series.mean(visit, visit + 1);
        Arrays.setAll(variance, k -> variance[k] + weight * Math.pow(after[k] - before[k], 2));
      }
    }
    return variance;
  }

  /** From each subject's earlier half against the later. */
  private static double[] slowVariance(List<Series> subjects, double[] visitVariance) {
    double[] variance = new double[visitVariance.length];
    for (Series series : subjects) {
      int half = series.length() / 2;
      double[] earlier = series.mean(0, half);
      double[] later = series.mean(half, series.length());
      double noise = 1.0 / half + 1.0 / (series.length() - half);
      Arrays.setAll(
          variance,
          k -> variance[k] + Math.pow(later[k] - earlier[k], 2) - noise * visitVariance[k]);
    }
    return Arrays.stream(variance).map(sum -> Math.max(0, sum / subjects.size())).toArray();
  }

  private static double[] usualWander(Map<String, SubjectNorms.Norm> norms) {
    int stretches = norms.values().stream().mapToInt(norm -> norm.wander().length).max().orElse(0);
    return IntStream.range(0, stretches)
        .mapToDouble(
            stretch ->
                Quantiles.ofSorted(
                    norms.values().stream()
                        .filter(norm -> norm.wander().length > stretch)
                        .mapToDouble(norm -> norm.wander()[stretch])
                        .sorted()
                        .toArray(),
                    USUAL))
        .toArray();
  }

  /** Five decimals keep the stored model short. */
  private static double[] rounded(double[] values) {
    return Arrays.stream(values).map(value -> Math.rint(value * 1e5) / 1e5).toArray();
  }
}
