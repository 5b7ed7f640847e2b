package org.taxamix.app.service.index;

import java.util.Map;
import java.util.TreeMap;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.avro.Assignment;
import org.taxamix.core.model.CommunityType;

/** How many of a cohort's current assignments each cluster has. */
final class ClusterSizes {
  private final IndexStore store;

  ClusterSizes(IndexStore store, Encodings encodings) {
    this.store = store;
    byte[] mark = PackedBytes.key(IndexKeys.HAS_SIZES);
    if (store.get(mark).isEmpty()) {
      IndexBatch batch = new IndexBatch(store);
      store.snapshot(
          PackedBytes.key(IndexKeys.CURRENT),
          values ->
              values.forEach(value -> batch.add(key(encodings.assignments().decode(value)), 1)));
      batch.put(mark, IndexBatch.NOTHING);
      batch.commit();
    }
  }

  static byte[] key(Assignment current) {
    return PackedBytes.key(IndexKeys.CLUSTER_SIZE, current.getCohort(), current.getCluster());
  }

  Map<String, Long> of(String cohort) {
    byte[] prefix = PackedBytes.key(IndexKeys.CLUSTER_SIZE, cohort);
    Map<String, Long> sizes = new TreeMap<>(CommunityType.ID_ORDER);
    store.scan(
        prefix,
        null,
        false,
        (key, value) -> {
          sizes.put(PackedBytes.textIn(key, prefix.length), PackedBytes.number(value, 0));
          return true;
        });
    sizes.values().removeIf(size -> size == 0);
    return sizes;
  }
}
