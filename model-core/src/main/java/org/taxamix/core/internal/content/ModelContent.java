package org.taxamix.core.internal.content;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.mixture.Component;
import org.taxamix.core.internal.mixture.Covariance;
import org.taxamix.core.internal.taxa.Panel;
import org.taxamix.core.internal.typicality.Calibration;
import org.taxamix.core.model.Candidate;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.Grouping;
import org.taxamix.core.model.Lineage;

/**
 * Everything in a model.
 *
 * @param version the number that a service gave it; zero for an offline fit
 * @param minReads samples with fewer reads are of low depth
 * @param calibration absent in a model written by hand
 * @param evidence absent if the model is supervised, written by hand or older than the check
 */
public record ModelContent(
    int version,
    Panel panel,
    Family family,
    boolean supervised,
    long minReads,
    List<Cluster> clusters,
    @Nullable Calibration calibration,
    EvidenceWeights evidenceWeights,
    Baseline baseline,
    List<Candidate> selection,
    @Nullable GroupingEvidence evidence,
    Provenance provenance,
    @Nullable Lineage lineage,
    List<String> warnings) {

  /** The components of all clusters, in order. */
  public List<Component> mixture() {
    return clusters.stream().flatMap(cluster -> cluster.components().stream()).toList();
  }

  /** The index of the cluster that owns each component of {@link #mixture}. */
  public int[] owners() {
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
        panel,
        family,
        supervised,
        minReads,
        renamed,
        calibration,
        evidenceWeights,
        baseline,
        selection,
        evidence,
        provenance,
        newLineage,
        warnings);
  }

  public ModelContent calibrated(
      Calibration newCalibration, EvidenceWeights newWeights, Baseline newBaseline) {
    return new ModelContent(
        version,
        panel,
        family,
        supervised,
        minReads,
        clusters,
        newCalibration,
        newWeights,
        newBaseline,
        selection,
        evidence,
        provenance,
        lineage,
        warnings);
  }
}
