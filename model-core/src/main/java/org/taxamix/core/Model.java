package org.taxamix.core;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.GroupingEvidence;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.document.ModelReader;
import org.taxamix.core.internal.model.document.ModelWriter;
import org.taxamix.core.internal.monitoring.qc.SampleInspection;
import org.taxamix.core.internal.stats.Lazy;
import org.taxamix.core.model.Candidate;
import org.taxamix.core.model.CommunityType;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.Grouping;
import org.taxamix.core.model.Lineage;
import org.taxamix.core.model.Separation;

/**
 * A fitted mixture or a table of centroids, with all that scoring needs. Immutable and thread-safe.
 */
public final class Model {
  final ModelContent content;
  final Supplier<SampleInspection> inspection;
  private final List<CommunityType> clusters;

  Model(ModelContent content) {
    this.content = content;
    inspection = new Lazy<>(() -> new SampleInspection(content));
    clusters =
        content.clusters().stream()
            .map(
                cluster ->
                    new CommunityType(
                        cluster.id(),
                        cluster.explanation().name(),
                        cluster.weight(),
                        cluster.stability() == null
                            ? OptionalDouble.empty()
                            : OptionalDouble.of(cluster.stability())))
            .toList();
  }

  /**
   * Reads a model from {@code model.json} as any JSON library parses it: maps, lists, strings,
   * numbers and booleans.
   *
   * @throws InputException naming the first field that is wrong
   */
  public static Model fromDocument(Map<String, ?> document) {
    return new Model(ModelReader.read(document));
  }

  /** The content of {@code model.json}, for any JSON library to write. */
  public Map<String, Object> toDocument() {
    return ModelWriter.write(content);
  }

  /** The K + 1 modelled taxa, the reference last. */
  public List<String> taxa() {
    return content.panel().taxa();
  }

  public List<String> clusterIds() {
    return content.clusterIds();
  }

  /** In the order of {@link #clusterIds}. */
  public List<CommunityType> clusters() {
    return clusters;
  }

  /** How many Gaussians the clusters have in all. The cost of scoring follows it. */
  public int components() {
    return content.mixture().size();
  }

  /** Whether the model saw this taxon in training, under any spelling, if only inside Other. */
  public boolean knows(String taxon) {
    return content.matcher().vocabulary().term(taxon).isKnownAsWritten();
  }

  /** Whether enough of the reads are in known taxa that the sample will not be unmatched. */
  public boolean matches(Map<String, Long> counts) {
    return !content.matcher().reads(counts).isUnmatched();
  }

  /** A sample's reads in each of the {@link #taxa}, after any translation. */
  public long[] countsOnPanel(Map<String, Long> counts) {
    return Arrays.stream(content.matcher().project(counts))
        .mapToLong(count -> (long) count)
        .toArray();
  }

  /**
   * Lines for the user on how a table meets the model: what is translated, which large taxa find no
   * match, and what is ignored as off target. Empty if there is nothing to say.
   */
  public List<String> notesOn(CountTable table) {
    return content.matcher().notesOn(table.filter(i -> table.reads(i) > 0));
  }

  /** Samples with fewer reads were not trained on, and are of low depth. */
  public long minReads() {
    return content.minReads();
  }

  public int trainingSamples() {
    return content.provenance().samples();
  }

  /** Whether its clusters were given as labels. */
  public boolean isSupervised() {
    return content.supervised();
  }

  /** Whether its types are centroids, so that its scores have a similarity and a parent. */
  public boolean hasCentroids() {
    return content.hasCentroids();
  }

  /**
   * Whether it was made for others to use, as centroids and the models that ship are. Their samples
   * differ from its own from the start, so {@link DriftBaseline#measure} their baseline.
   */
  public boolean isPublished() {
    return content.isPublished();
  }

  /** Whose data a model that ships describes. */
  public Optional<String> credit() {
    return Optional.ofNullable(content.provenance().credit());
  }

  /** How the clusters were found; empty if they were given as labels. */
  public Optional<Grouping> grouping() {
    return isSupervised() ? Optional.empty() : Optional.of(content.grouping());
  }

  /** How real the clusters are; empty if they were given, or the model does not say. */
  public Optional<Separation> separation() {
    return Optional.ofNullable(content.evidence()).map(GroupingEvidence::separation);
  }

  /** Its number in a cohort's line of models; zero for an offline fit. */
  public int version() {
    return content.version();
  }

  /** The same model under this number, with the same cluster ids and no lineage. */
  public Model withVersion(int version) {
    return new Model(content.published(version, clusterIds(), null));
  }

  /** How its clusters descend from those of the version before; see {@link Succession}. */
  public Optional<Lineage> lineage() {
    return Optional.ofNullable(content.lineage());
  }

  /** {@link Family#AUTO} for centroids, which have no covariance. */
  public Family family() {
    return content.family();
  }

  /** Every candidate of the search that chose this model. */
  public List<Candidate> selection() {
    return content.selection();
  }

  /** What the user should know about the fit, in plain words. */
  public List<String> warnings() {
    return content.warnings();
  }
}
