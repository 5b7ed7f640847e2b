package org.taxamix.app.service.scoring;

import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.records.Dated;
import org.taxamix.app.service.kafka.records.DeletionRule;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.StoredJson;

/**
 * One partition's way through a cohort's kept samples, and then its replaced counts, with a
 * deletion's rule.
 *
 * @param receivedAt when the task got the rule, in milliseconds since 1970
 * @param cursor the last key that it has looked at; absent once it has been through all
 */
record Sweep(
    DeletionRule rule,
    long receivedAt,
    byte @Nullable [] cursor,
    long samples,
    long replaced,
    long spared) {
  /** Comes before the cohort and the rule's id in a key of the store of kept samples. */
  static final String KIND = "d";

  static Sweep parse(byte[] value) {
    return StoredJson.read(Dated.parse(value).payload(), Sweep.class);
  }

  Bytes key() {
    return Bytes.wrap(PackedBytes.key(KIND, rule.cohort(), rule.id()));
  }

  byte[] bytes() {
    return Dated.never(StoredJson.write(this)).bytes();
  }

  Sweep at(byte @Nullable [] key) {
    return new Sweep(rule, receivedAt, key, samples, replaced, spared);
  }

  Sweep plus(long moreSamples, long moreReplaced, long moreSpared) {
    return new Sweep(
        rule,
        receivedAt,
        cursor,
        samples + moreSamples,
        replaced + moreReplaced,
        spared + moreSpared);
  }
}
