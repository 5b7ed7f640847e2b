package org.taxamix.app.service.kafka.records;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.Sample;
import org.taxamix.core.internal.content.Cluster;
import org.taxamix.core.internal.content.ModelContent;
import org.taxamix.core.internal.taxa.Panel;
import org.taxamix.core.model.Score;

/** Builds assignment records. */
public final class Assignments {
  private Assignments() {}

  public static Assignment of(
      Sample sample, Score score, ModelContent model, Instant submittedAt, Instant now) {
    String name = score.cluster();
    for (Cluster cluster : model.clusters()) {
      if (cluster.id().equals(score.cluster())) {
        name = cluster.explanation().name();
      }
    }
    return new Assignment(
        sample.getSampleId(),
        sample.getCohort(),
        score.cluster(),
        name,
        score.probability(),
        score.status().toString(),
        score.typicality(),
        score.logBound(),
        score.reads(),
        score.matchedShare(),
        model.version(),
        score.probabilities(),
        panelShares(sample, model.panel(), score.reads()),
        Samples.digestText(sample),
        submittedAt,
        now,
        null,
        null,
        sample.getCollectedAt(),
        sample.getSubjectId(),
        sample.getRunId(),
        sample.getMetadata());
  }

  private static List<Float> panelShares(Sample sample, Panel panel, long reads) {
    long[] counts = new long[panel.taxa().size()];
    sample
        .getCounts()
        .forEach(
            (taxon, count) -> {
              int column = panel.column(panel.position(taxon));
              if (column != Panel.NOWHERE) {
                counts[column] += count;
              }
            });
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
}
