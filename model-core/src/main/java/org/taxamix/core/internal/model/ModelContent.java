package org.taxamix.core.internal.model;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.Covariance;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.model.taxa.Profiles;
import org.taxamix.core.internal.scoring.naming.CentroidMatcher;
import org.taxamix.core.internal.scoring.naming.OffTarget;
import org.taxamix.core.internal.scoring.naming.SampleMatcher;
import org.taxamix.core.internal.scoring.naming.TaxonMatcher;
import org.taxamix.core.internal.scoring.translation.Translation;
import org.taxamix.core.internal.scoring.translation.TranslationFit;
import org.taxamix.core.internal.stats.Lazy;
import org.taxamix.core.model.Candidate;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.Grouping;
import org.taxamix.core.model.Lineage;

/**
 * Everything in a model.
 *
 * @param version the number that a service gave it; zero for an offline fit
 * @param minReads samples with fewer reads are of low depth
 * @param translation that of the rules, or else the one that the mixture implies
 * @param evidence absent if the model is supervised, written by hand or older than the check
 */
public record ModelContent(
    int version,
    TaxonMatcher matcher,
    Family family,
    boolean supervised,
    long minReads,
    List<Cluster> clusters,
    ScoringRules rules,
    Supplier<Translation> translation,
    Baseline baseline,
    List<Candidate> selection,
    @Nullable GroupingEvidence evidence,
    Provenance provenance,
    @Nullable Lineage lineage,
    List<String> warnings) {

  /** A model whose matcher and translation follow from its other parts. */
  public static ModelContent of(
      int version,
      Panel panel,
      OffTarget offTarget,
      Family family,
      boolean supervised,
      long minReads,
      List<Cluster> clusters,
      ScoringRules rules,
      Baseline baseline,
      List<Candidate> selection,
      @Nullable GroupingEvidence evidence,
      Provenance provenance,
      @Nullable Lineage lineage,
      List<String> warnings) {
    List<double[]> centroids = Centroid.of(clusters).stream().map(Centroid::shares).toList();
    TaxonMatcher matcher =
        centroids.isEmpty()
            ? new SampleMatcher(panel, abundances(panel, clusters), offTarget)
            : new CentroidMatcher(panel, centroids, offTarget);
    return new ModelContent(
        version,
        matcher,
        family,
        supervised,
        minReads,
        clusters,
        rules,
        translation(matcher, clusters, rules),
        baseline,
        selection,
        evidence,
        provenance,
        lineage,
        warnings);
  }

  /** The mean share of each position that the clusters describe. */
  private static double[] abundances(Panel panel, List<Cluster> clusters) {
    double[] sums = new double[Profiles.length(panel) - 1];
    for (Cluster cluster : clusters) {
      for (int g = 0; g < cluster.components().size(); g++) {
        double[] shares =
            cluster.profiles().isEmpty()
                ? cluster.explanation().composition()
                : cluster.profiles().get(g);
        for (int at = 0; at < Math.min(sums.length, shares.length); at++) {
          sums[at] += cluster.components().get(g).weight() * shares[at];
        }
      }
    }
    return sums;
  }

  private static Supplier<Translation> translation(
      TaxonMatcher matcher, List<Cluster> clusters, ScoringRules rules) {
    return new Lazy<>(
        () ->
            Objects.requireNonNullElseGet(
                rules.translation(),
                () ->
                    TranslationFit.implied(
                        matcher.vocabulary(), mixture(clusters), owners(clusters))));
  }

  public Panel panel() {
    return matcher.panel();
  }

  /** Whether its types are centroids, and no mixture. */
  public boolean hasCentroids() {
    return clusters.get(0).centroid() != null;
  }

  /** Whether it describes other people's samples, so that its users' are not held against those. */
  public boolean isPublished() {
    return hasCentroids() || provenance.credit() != null;
  }

  /** The components of all clusters, in order. */
  public List<Component> mixture() {
    return mixture(clusters);
  }

  private static List<Component> mixture(List<Cluster> clusters) {
    return clusters.stream().flatMap(cluster -> cluster.components().stream()).toList();
  }

  /** The index of the cluster that owns each component of {@link #mixture}. */
  public int[] owners() {
    return owners(clusters);
  }

  public static int[] owners(List<Cluster> clusters) {
    return IntStream.range(0, clusters.size())
        .flatMap(c -> clusters.get(c).components().stream().mapToInt(component -> c))
        .toArray();
  }

  /** How an unsupervised model found its clusters. */
  public Grouping grouping() {
    return evidence == null ? Grouping.MIXTURE : evidence.grouping();
  }

  public List<String> clusterIds() {
    return clusters.stream().map(Cluster::id).toList();
  }

  /** The factors of the first cluster; zero outside the factor family. */
  public int factors() {
    return clusters.get(0).components().get(0).covariance() instanceof Covariance.Factor factor
        ? factor.factors()
        : 0;
  }

  /** The same model as a numbered version, with its clusters renamed in order. */
  public ModelContent published(int newVersion, List<String> ids, @Nullable Lineage newLineage) {
    List<Cluster> renamed =
        IntStream.range(0, clusters.size())
            .mapToObj(c -> clusters.get(c).withId(ids.get(c)))
            .toList();
    return new ModelContent(
        newVersion,
        matcher,
        family,
        supervised,
        minReads,
        renamed,
        rules,
        translation,
        baseline,
        selection,
        evidence,
        provenance,
        newLineage,
        warnings);
  }

  public ModelContent calibrated(ScoringRules newRules, Baseline newBaseline) {
    return new ModelContent(
        version,
        matcher,
        family,
        supervised,
        minReads,
        clusters,
        newRules,
        translation(matcher, clusters, newRules),
        newBaseline,
        selection,
        evidence,
        provenance,
        lineage,
        warnings);
  }

  public ModelContent with(Provenance newProvenance) {
    return new ModelContent(
        version,
        matcher,
        family,
        supervised,
        minReads,
        clusters,
        rules,
        translation,
        baseline,
        selection,
        evidence,
        newProvenance,
        lineage,
        warnings);
  }
}
