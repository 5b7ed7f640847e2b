package org.taxamix.app.stream;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.taxamix.app.stream.task.Ranges;
import org.taxamix.app.stream.task.Surroundings;
import org.taxamix.app.wire.Packed;
import org.taxamix.avro.Sample;

/** The samples of one partition that came before their cohort's first model. */
final class WaitingRoom {
  private final KeyValueStore<Bytes, byte[]> store;
  private final Surroundings around;
  private final Map<String, Integer> counts = new LinkedHashMap<>();

  WaitingRoom(KeyValueStore<Bytes, byte[]> store, Surroundings around) {
    this.store = store;
    this.around = around;
    try (KeyValueIterator<Bytes, byte[]> entries = store.all()) {
      entries.forEachRemaining(entry -> change(Packed.textIn(entry.key.get(), 0), 1));
    }
  }

  List<String> cohorts() {
    return List.copyOf(counts.keySet());
  }

  int count(String cohort) {
    return counts.getOrDefault(cohort, 0);
  }

  /** Adds a sample, in place of any earlier form of it. */
  void add(Arrival arrival) {
    remove(arrival.sample());
    store.put(key(arrival.sample()), arrival.stored());
    change(arrival.sample().getCohort(), 1);
  }

  void remove(Sample sample) {
    if (count(sample.getCohort()) > 0 && store.get(key(sample)) != null) {
      store.put(key(sample), null);
      change(sample.getCohort(), -1);
    }
  }

  /** Removes and returns some of a cohort's samples. */
  List<Arrival> take(String cohort, int most) {
    List<Arrival> taken = new ArrayList<>();
    byte[] prefix = Packed.key(cohort);
    for (KeyValue<Bytes, byte[]> entry : Ranges.after(store, prefix, Packed.after(prefix), most)) {
      taken.add(Arrival.restore(entry.value, around.wire()));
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
    around.metrics().waiting(by);
  }

  private static Bytes key(Sample sample) {
    return Bytes.wrap(Packed.key(sample.getCohort(), sample.getSampleId()));
  }
}
