package org.taxamix.app.service.index;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.avro.ModelVersion;
import org.taxamix.serde.RecordCodec;

/** Records as the HTTP API shows them. */
public final class Views {
  private Views() {}

  public static Map<String, @Nullable Object> summary(ModelVersion model) {
    Map<String, @Nullable Object> tree = RecordCodec.toDocument(model);
    tree.remove("document");
    tree.remove("overview");
    return tree;
  }

  public static Map<Object, Object> status(CohortStatus status, long assignments) {
    Map<Object, Object> tree = new LinkedHashMap<>(StoredJson.tree(status));
    tree.remove("modelCreatedAt");
    tree.put("assignments", assignments);
    return tree;
  }
}
