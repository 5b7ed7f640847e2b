package org.taxamix.app.service.http;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.taxamix.app.service.index.CurrentView;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.avro.Sample;
import org.taxamix.core.data.SampleFacts;

/** The known samples to which an upload gives other facts. */
final class FactUpdates {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final Index index;
  private final Map<String, SampleFacts> unshown = new LinkedHashMap<>();
  private int updated;
  private int unchanged;

  FactUpdates(Index index) {
    this.index = index;
  }

  /** Counts a repeat of a known sample, and says whether it changes the facts. */
  boolean add(Sample known, Sample repeat) {
    SampleFacts merged = Samples.facts(Samples.updated(known, repeat));
    if (merged.equals(Samples.facts(known))) {
      unchanged++;
      return false;
    }
    unshown.put(known.getSampleId(), merged);
    updated++;
    return true;
  }

  int updated() {
    return updated;
  }

  int unchanged() {
    return unchanged;
  }

  /** Unlike a new sample, an update has no assignment for the sender to wait for. */
  void await(String cohort) throws InterruptedException {
    index.await(() -> index.status(cohort).map(this::areShown).orElse(true), PATIENCE);
  }

  /** Whether the index shows every update, in the current view too. */
  private boolean areShown(CohortStatus status) {
    CurrentView view = new CurrentView(index, status);
    for (Iterator<Map.Entry<String, SampleFacts>> left = unshown.entrySet().iterator();
        left.hasNext();
        left.remove()) {
      Map.Entry<String, SampleFacts> update = left.next();
      if (!index.facts(status.cohort(), update.getKey()).equals(Optional.of(update.getValue()))
          || index
              .assignment(status.cohort(), update.getKey())
              .map(view::published)
              .filter(current -> !Assignments.facts(current).equals(update.getValue()))
              .isPresent()) {
        return false;
      }
    }
    return true;
  }
}
