package org.taxamix.app.service.kafka.records;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.taxamix.avro.Sample;
import org.taxamix.core.Scorer;
import org.taxamix.core.model.Score;

/** Scores any number of samples in bounded memory, and hands them on in their order. */
public final class ScoredInBatches {
  private static final int SAMPLES = 512;
  private static final int CELLS = 30_000;

  private final Scorer scorer;
  private final BiConsumer<Sample, Optional<Score>> scored;
  private final List<Sample> batch = new ArrayList<>();
  private int cells;

  /** {@code scored} gets no score for a sample on which the model breaks down. */
  public ScoredInBatches(Scorer scorer, BiConsumer<Sample, Optional<Score>> scored) {
    this.scorer = scorer;
    this.scored = scored;
  }

  public void add(Sample sample) {
    batch.add(sample);
    cells += sample.getCounts().size();
    if (batch.size() >= SAMPLES || cells >= CELLS) {
      finish();
    }
  }

  /** Scores what is left. */
  public void finish() {
    List<Optional<Score>> scores = Samples.score(batch, scorer);
    for (int i = 0; i < scores.size(); i++) {
      scored.accept(batch.get(i), scores.get(i));
    }
    batch.clear();
    cells = 0;
  }
}
