package org.taxamix.app.service.kafka.records;

import java.util.List;

/**
 * The parts of a key in the store of kept samples.
 *
 * @param name a sample's id, or a rule's; empty for a pass
 */
public record KeptKey(String kind, String cohort, String name) {
  public static KeptKey parse(byte[] key) {
    List<String> parts = PackedBytes.texts(key, 3);
    return new KeptKey(parts.get(0), parts.get(1), parts.get(2));
  }

  public boolean isSample() {
    return kind.equals(KeptSample.KIND);
  }

  public boolean isReplaced() {
    return kind.equals(KeptSample.REPLACED);
  }
}
