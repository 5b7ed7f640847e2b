package org.taxamix.core.internal.model;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.model.mixture.Covariance;
import org.taxamix.core.internal.model.mixture.LogRatios;

/**
 * What normal looks like under one model, from samples that it was not fitted on.
 *
 * @param subjects each of which counts once; absent if it was measured without knowing of any
 * @param subjectNorms absent unless subjects repeat
 * @param oddness the mean normal score of typicality; positive is less typical
 * @param atypicalShare the share of samples with typicality under 0.01
 * @param clusters in the model's order
 * @param taxa absent in a baseline of an earlier release
 * @param namings those of its samples: {@link #OWN_NAMING}, or a database that was translated
 */
public record Baseline(
    int samples,
    @Nullable Integer subjects,
    double oddness,
    double atypicalShare,
    List<Norm> clusters,
    @Nullable SubjectNorms subjectNorms,
    List<String> namings,
    @Nullable Taxa taxa) {

  public static final String OWN_NAMING = "";

  /** That of centroids, which come without samples. Nothing can be compared with it. */
  public static final Baseline NONE =
      new Baseline(0, null, 0, 0, List.of(), null, List.of(OWN_NAMING), null);

  /** How many independent units it rests on, as far as is known. */
  public int units() {
    return subjects == null ? samples : subjects;
  }

  /**
   * The plain shares of its samples.
   *
   * @param onPanel the mean share of each of the panel's taxa
   * @param byName the commoner taxa, on the panel or off it
   */
  public record Taxa(double[] onPanel, Map<String, Abundance> byName) {}

  /** A taxon's mean share of a sample, and the share of subjects in which it is plentiful. */
  public record Abundance(double share, double plentiful) {}

  /** A cluster's share, and the mean and variance of its K + 1 centred log-ratios. */
  public record Norm(double share, double[] centre, double[] variance) {
    /** From a cluster's parameters, for when there are too few samples of it. */
    public static Norm implied(Cluster cluster, double share) {
      Covariance covariance = cluster.covariance();
      int size = covariance.size();
      double[] rowMeans = new double[size + 1];
      double grandMean = 0;
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          rowMeans[i] += covariance.get(i, j) / (size + 1);
        }
        grandMean += rowMeans[i] / (size + 1);
      }
      double[] variance = new double[size + 1];
      for (int k = 0; k <= size; k++) {
        variance[k] = (k < size ? covariance.get(k, k) : 0) - 2 * rowMeans[k] + grandMean;
      }
      return new Norm(share, LogRatios.centred(cluster.mean(), 0, size), variance);
    }
  }

  /** For a model written by hand, whose parameters are taken as known. */
  public static Baseline implied(List<Cluster> clusters) {
    return new Baseline(
        10_000,
        null,
        0,
        0.01,
        clusters.stream().map(cluster -> Norm.implied(cluster, cluster.weight())).toList(),
        null,
        List.of(OWN_NAMING),
        null);
  }
}
