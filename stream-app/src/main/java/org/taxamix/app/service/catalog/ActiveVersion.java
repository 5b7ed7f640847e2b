package org.taxamix.app.service.catalog;

import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.StoredJson;

/**
 * What scoring needs of a cohort's status.
 *
 * @param deleted versions up to this went with an earlier cohort of the name
 * @param names those that the lab gave the clusters, as {@link Names} in JSON
 */
record ActiveVersion(int version, int deleted, Bytes names) {
  record Names(Map<String, String> byId) {}

  static ActiveVersion of(CohortStatus status) {
    return new ActiveVersion(
        status.activeVersion(),
        status.deletedVersions(),
        Bytes.wrap(StoredJson.write(new Names(status.clusterNames()))));
  }

  static ActiveVersion parse(byte[] value) {
    return new ActiveVersion(
        (int) PackedBytes.number(value, 0),
        (int) PackedBytes.number(value, 1),
        Bytes.wrap(PackedBytes.payload(value, 2)));
  }

  byte[] bytes() {
    return PackedBytes.value(names.get(), version, deleted);
  }
}
