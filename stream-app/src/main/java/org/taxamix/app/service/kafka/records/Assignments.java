package org.taxamix.app.service.kafka.records;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.Sample;
import org.taxamix.core.Model;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.model.CommunityType;
import org.taxamix.core.model.Naming;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Status;

/** Builds assignment records. */
public final class Assignments {
  private Assignments() {}

  /** The name that the lab gave a cluster, or else the one from its taxa. */
  public static String clusterName(Model model, Map<String, String> names, String id) {
    for (CommunityType cluster : model.clusters()) {
      if (cluster.id().equals(id)) {
        return names.getOrDefault(id, cluster.name());
      }
    }
    return id;
  }

  public static Assignment of(
      Sample sample,
      Score score,
      Model model,
      Map<String, String> names,
      Instant submittedAt,
      Instant now) {
    return new Assignment(
        sample.getSampleId(),
        sample.getCohort(),
        score.cluster(),
        clusterName(model, names, score.cluster()),
        score.probability(),
        score.status().toString(),
        score.typicality(),
        score.logBound(),
        score.reads(),
        score.matchedShare(),
        model.version(),
        score.probabilities(),
        panelShares(sample, model, score.reads()),
        Samples.digestText(sample),
        submittedAt,
        now,
        null,
        null,
        sample.getCollectedAt(),
        sample.getSubjectId(),
        sample.getRunId(),
        sample.getMetadata(),
        score.naming().toString(),
        score.offTargetShare(),
        score.centroid().map(Score.NearestCentroid::similarity).orElse(null),
        score.centroid().map(Score.NearestCentroid::parent).orElse(null));
  }

  private static List<Float> panelShares(Sample sample, Model model, long reads) {
    long[] counts = model.countsOnPanel(sample.getCounts());
    List<Float> shares = new ArrayList<>(counts.length);
    for (long count : counts) {
      shares.add((float) ((double) count / (double) reads));
    }
    return shares;
  }

  /** When the specimen was taken or, failing that, submitted: its place in its subject's path. */
  public static Instant visitTime(Assignment assignment) {
    return Objects.requireNonNullElse(assignment.getCollectedAt(), assignment.getSubmittedAt());
  }

  public static SampleFacts facts(Assignment assignment) {
    return new SampleFacts(
        assignment.getCohort(),
        assignment.getCollectedAt(),
        assignment.getSubjectId(),
        assignment.getRunId(),
        assignment.getMetadata());
  }

  public static Score score(Assignment assignment) {
    return new Score(
        assignment.getSampleId(),
        assignment.getCluster(),
        assignment.getProbability(),
        Status.valueOf(assignment.getStatus().toUpperCase(Locale.ROOT)),
        assignment.getTypicality(),
        assignment.getLogBound(),
        assignment.getReads(),
        assignment.getMatchedShare(),
        assignment.getProbabilities(),
        Naming.TRANSLATED.toString().equals(assignment.getNaming())
            ? Naming.TRANSLATED
            : Naming.SAME,
        Objects.requireNonNullElse(assignment.getOffTargetShare(), 0.0),
        Optional.ofNullable(assignment.getSimilarity())
            .map(similarity -> new Score.NearestCentroid(similarity, assignment.getParent())));
  }
}
