package org.taxamix.core;

import java.util.List;
import java.util.Map;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.scoring.Placer;
import org.taxamix.core.internal.scoring.Scoring;
import org.taxamix.core.model.Score;

/** Assigns samples to the clusters of a model. Taxa are matched by name. Thread-safe. */
public final class Scorer {
  private final Model model;
  private final Scoring scoring;

  public Scorer(Model model) {
    this.model = model;
    scoring = new Scoring(model.content);
  }

  /** The same, which leaves its work for a {@link DriftDetector}. */
  public Scorer(Model model, PlacementCache cache) {
    this.model = model;
    scoring = new Scoring(model.content, cache.recent.keeping(model, Placer.of(model.content)));
  }

  public Model model() {
    return model;
  }

  /** Scores every sample that has reads, in order, on all cores. */
  public List<Score> score(CountTable table) {
    return score(table, Runtime.getRuntime().availableProcessors());
  }

  /** The same on this many threads. */
  public List<Score> score(CountTable table, int threads) {
    return scoring.score(table, threads);
  }

  /**
   * Scores one sample on the calling thread.
   *
   * @throws InputException if it has no reads, or a count is negative or fractional
   */
  public Score score(String sampleId, Map<String, ? extends Number> counts) {
    return scoring.score(sampleId, counts);
  }
}
