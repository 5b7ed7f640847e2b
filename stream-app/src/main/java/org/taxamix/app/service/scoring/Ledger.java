package org.taxamix.app.service.scoring;

import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.taxamix.app.service.kafka.records.Origin;
import org.taxamix.app.service.kafka.records.Topics;

/** One partition's {@link LedgerEntry} for each sample that it has accepted. */
record Ledger(KeyValueStore<Bytes, byte[]> store) {
  Optional<LedgerEntry> find(String cohort, String sampleId) {
    return Optional.ofNullable(store.get(key(cohort, sampleId))).map(LedgerEntry::parse);
  }

  Origin originOf(String cohort, String sampleId) {
    return find(cohort, sampleId).map(LedgerEntry::origin).orElse(Origin.UNKNOWN);
  }

  void put(String cohort, String sampleId, LedgerEntry entry) {
    store.put(key(cohort, sampleId), entry.bytes());
  }

  void remove(String cohort, String sampleId) {
    store.put(key(cohort, sampleId), null);
  }

  private static Bytes key(String cohort, String sampleId) {
    return Bytes.wrap(Topics.key(cohort, sampleId));
  }
}
