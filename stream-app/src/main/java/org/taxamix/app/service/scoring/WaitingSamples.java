package org.taxamix.app.service.scoring;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.store.StoreScans;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.avro.Sample;

/** The samples of one partition that came before their cohort's first model. */
final class WaitingSamples {
  private final KeyValueStore<Bytes, byte[]> store;
  private final InstanceContext instance;
  private final Map<String, Integer> counts = new LinkedHashMap<>();

  WaitingSamples(KeyValueStore<Bytes, byte[]> store, InstanceContext instance) {
    this.store = store;
    this.instance = instance;
    try (KeyValueIterator<Bytes, byte[]> entries = store.all()) {
      entries.forEachRemaining(entry -> change(PackedBytes.textIn(entry.key.get(), 0), 1));
    }
  }

  List<String> cohorts() {
    return List.copyOf(counts.keySet());
  }

  int count(String cohort) {
    return counts.getOrDefault(cohort, 0);
  }

  /** Adds a sample, in place of any earlier form of it. */
  void add(AcceptedSample arrival) {
    Sample sample = arrival.sample();
    remove(sample.getCohort(), sample.getSampleId());
    store.put(key(sample.getCohort(), sample.getSampleId()), arrival.stored());
    change(arrival.sample().getCohort(), 1);
  }

  boolean holds(String cohort, String sampleId) {
    return count(cohort) > 0 && store.get(key(cohort, sampleId)) != null;
  }

  void remove(String cohort, String sampleId) {
    if (holds(cohort, sampleId)) {
      store.put(key(cohort, sampleId), null);
      change(cohort, -1);
    }
  }

  /** Removes and returns some of a cohort's samples. */
  List<AcceptedSample> take(String cohort, int most) {
    List<AcceptedSample> taken = new ArrayList<>();
    byte[] prefix = PackedBytes.key(cohort);
    for (KeyValue<Bytes, byte[]> entry :
        StoreScans.after(store, prefix, PackedBytes.after(prefix), most).entries()) {
      taken.add(AcceptedSample.restore(entry.value, instance.encodings()));
      store.put(entry.key, null);
      change(cohort, -1);
    }
    return taken;
  }

  /** Takes this partition's samples off the instance's gauge. */
  void close() {
    cohorts().forEach(cohort -> change(cohort, -count(cohort)));
  }

  private void change(String cohort, int by) {
    counts.merge(cohort, by, (had, more) -> had + more == 0 ? null : had + more);
    instance.metrics().waiting(by);
  }

  private static Bytes key(String cohort, String sampleId) {
    return Bytes.wrap(PackedBytes.key(cohort, sampleId));
  }
}
