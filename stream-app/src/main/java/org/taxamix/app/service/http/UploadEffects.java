package org.taxamix.app.service.http;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.index.CurrentView;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.Sample;
import org.taxamix.core.data.SampleFacts;

/** What an upload does to its cohort, going by what the index holds before it. */
final class UploadEffects {
  private final Index index;
  private final Map<String, SampleFacts> updates = new LinkedHashMap<>();
  private int added;
  private int unchanged;
  private int corrected;
  private int stripped;

  UploadEffects(Index index, List<Sample> samples) {
    this.index = index;
    samples.forEach(this::classify);
  }

  private void classify(Sample sample) {
    Sample known = index.kept().sample(sample.getCohort(), sample.getSampleId()).orElse(null);
    if (known == null) {
      // An earlier release may have left only its assignment.
      Optional<Assignment> first = index.assignment(sample.getCohort(), sample.getSampleId());
      if (first.isEmpty()) {
        added++;
      } else if (first.get().getCountsDigest().equals(Samples.digestText(sample))) {
        unchanged++;
      } else {
        corrected++;
      }
      return;
    }
    SampleFacts merged = Samples.facts(Samples.updated(known, sample));
    if (Samples.digest(known) != Samples.digest(sample)) {
      corrected++;
      stripped += merged.equals(Samples.facts(sample)) ? 0 : 1;
    } else if (merged.equals(Samples.facts(known))) {
      unchanged++;
    } else {
      updates.put(sample.getSampleId(), merged);
    }
  }

  boolean hasUpdates() {
    return !updates.isEmpty();
  }

  /** Whether the index shows every update, in the current view too. */
  boolean areUpdatesShown(CohortStatus status) {
    CurrentView view = new CurrentView(index, status);
    for (Iterator<Map.Entry<String, SampleFacts>> left = updates.entrySet().iterator();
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

  /** Ask before {@link #areUpdatesShown}, which forgets those that are. */
  Map<String, Object> counts() {
    return Json.object(
        "new",
        added,
        "unchanged",
        unchanged,
        "updated",
        updates.size(),
        "corrected",
        corrected,
        "lostFacts",
        stripped);
  }
}
