package org.taxamix.core.internal.scoring;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.Centroid;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.model.Naming;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Status;

/** Turns placements into the assignments that users see. Thread-safe. */
public final class Scoring {
  private static final double CONFIDENT = 0.8;

  /** Placements are several times the size of scores, so only this many are held. */
  private static final int BLOCK = 16_384;

  private final ModelContent model;
  private final Placer placer;
  private final List<String> ids;

  public Scoring(ModelContent model) {
    this(model, Placer.of(model));
  }

  public Scoring(ModelContent model, Placer placer) {
    this.model = model;
    this.placer = placer;
    ids = model.clusterIds();
  }

  /** Scores every sample that has reads. */
  public List<Score> score(CountTable table, int threads) {
    CountTable scorable = table.filter(i -> table.reads(i) > 0);
    try (Workers workers = new Workers(threads)) {
      List<Score> scores = new ArrayList<>(scorable.size());
      while (scores.size() < scorable.size()) {
        int from = scores.size();
        CountTable block =
            scorable.select(
                IntStream.range(from, Math.min(scorable.size(), from + BLOCK)).toArray());
        for (Placement placement : placer.place(block, workers)) {
          scores.add(describe(scorable.sampleId(scores.size()), placement));
        }
      }
      return scores;
    }
  }

  public Score score(String sampleId, Map<String, ? extends Number> counts) {
    List<Score> scores = score(CountTable.builder().add(sampleId, counts).build(), 1);
    if (scores.isEmpty()) {
      throw new InputException(
          "Sample '%s' has no reads, so it cannot be scored.".formatted(sampleId));
    }
    return scores.get(0);
  }

  private Score describe(String sampleId, Placement placement) {
    return new Score(
        sampleId,
        ids.get(placement.cluster()),
        placement.probabilities()[placement.cluster()],
        status(placement),
        placement.typicality(),
        placement.logBound(),
        placement.reads().all(),
        placement.reads().matchedShare(),
        new Probabilities(ids, placement.probabilities()),
        placement.reads().translated() ? Naming.TRANSLATED : Naming.SAME,
        placement.reads().offTargetShare(),
        nearestCentroid(placement));
  }

  private Optional<Score.NearestCentroid> nearestCentroid(Placement placement) {
    Centroid centroid = model.clusters().get(placement.cluster()).centroid();
    Double similarity = placement.similarity();
    return centroid == null || similarity == null
        ? Optional.empty()
        : Optional.of(new Score.NearestCentroid(similarity, centroid.parent()));
  }

  private Status status(Placement placement) {
    if (placement.reads().isUnmatched()) {
      return Status.UNMATCHED;
    }
    if (placement.reads().onTarget() < Math.max(1, model.minReads())) {
      return Status.LOW_DEPTH;
    }
    if (placement.isAtypical()) {
      return Status.ATYPICAL;
    }
    return placement.probabilities()[placement.cluster()] < CONFIDENT
        ? Status.AMBIGUOUS
        : Status.OK;
  }
}
