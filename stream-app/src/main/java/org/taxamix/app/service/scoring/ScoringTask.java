package org.taxamix.app.service.scoring;

import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.taxamix.app.service.catalog.ModelCatalog;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.service.task.TopicForwarder;
import org.taxamix.avro.Sample;
import org.taxamix.core.Scorer;

/** What the parts of one partition's scoring share. */
record ScoringTask(
    InstanceContext instance,
    ModelCatalog catalog,
    TopicForwarder forwarder,
    Ledger ledger,
    KeyValueStore<Bytes, byte[]> kept) {

  KeptSample.Use useOf(Sample sample) {
    return KeptSample.Use.of(
        sample, catalog.active(sample.getCohort()).map(Scorer::model).orElse(null));
  }

  Optional<KeptSample> find(String cohort, String sampleId) {
    return Optional.ofNullable(kept.get(KeptSample.key(cohort, sampleId))).map(KeptSample::parse);
  }

  void keep(Sample sample, KeptSample record) {
    kept.put(KeptSample.key(sample.getCohort(), sample.getSampleId()), record.bytes());
  }

  /** Keeps a changed sample, and moves it into or out of its cohort's window to match. */
  void change(Sample sample, KeptSample before, KeptSample after) {
    keep(sample, after);
    boolean wasIn = before.use() == KeptSample.Use.TRAINING;
    if (after.use() == KeptSample.Use.TRAINING) {
      CohortEvent.WindowSample changed = CohortEvent.WindowSample.of(sample, after);
      forwarder.send(
          sample.getCohort(),
          wasIn ? new CohortEvent.Updated(changed) : new CohortEvent.Returned(changed));
    } else if (wasIn) {
      forwarder.send(sample.getCohort(), new CohortEvent.Removed(sample.getSampleId()));
    }
  }
}
