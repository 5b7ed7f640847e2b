package org.taxamix.app.service.kafka;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.PolicyViolationException;

/** Cuts the beginnings off topics, compacted ones too. */
public record TopicCut(Admin admin) {
  private static final String POLICY = "cleanup.policy";
  private static final int TRIES = 50;

  public void before(Map<TopicPartition, Long> offsets)
      throws InterruptedException, ExecutionException {
    List<ConfigResource> topics =
        offsets.keySet().stream()
            .map(TopicPartition::topic)
            .distinct()
            .map(topic -> new ConfigResource(ConfigResource.Type.TOPIC, topic))
            .toList();
    List<ConfigResource> compacted =
        admin.describeConfigs(topics).all().get().entrySet().stream()
            .filter(topic -> !topic.getValue().get(POLICY).value().contains("delete"))
            .map(Map.Entry::getKey)
            .toList();
    // Kafka cuts only where the policy deletes. With no limits, that policy deletes nothing else.
    set(compacted, Map.of(POLICY, "compact,delete", "retention.ms", "-1", "retention.bytes", "-1"));
    cut(offsets);
    set(compacted, Map.of(POLICY, "compact"));
  }

  private void cut(Map<TopicPartition, Long> offsets)
      throws InterruptedException, ExecutionException {
    Map<TopicPartition, RecordsToDelete> cuts = new HashMap<>();
    offsets.forEach(
        (partition, offset) -> cuts.put(partition, RecordsToDelete.beforeOffset(offset)));
    for (int tries = 1; ; tries++) {
      try {
        admin.deleteRecords(cuts).all().get();
        return;
      } catch (ExecutionException failure) {
        // A new policy takes a moment to reach every broker.
        if (!(failure.getCause() instanceof PolicyViolationException) || tries == TRIES) {
          throw failure;
        }
        Thread.sleep(100);
      }
    }
  }

  private void set(List<ConfigResource> topics, Map<String, String> settings)
      throws InterruptedException, ExecutionException {
    Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
    topics.forEach(topic -> changes.put(topic, TopicCheck.changes(settings)));
    admin.incrementalAlterConfigs(changes).all().get();
  }
}
