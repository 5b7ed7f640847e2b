package org.taxamix.app.service.kafka;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.PolicyViolationException;

/** Cuts the beginnings off topics, compacted ones too. */
public record TopicCut(Admin admin) {
  private static final String POLICY = "cleanup.policy";
  private static final int TRIES = 50;

  public void before(Map<TopicPartition, Long> offsets)
      throws InterruptedException, ExecutionException {
    TopicCheck settings = new TopicCheck(admin);
    List<String> compacted = new ArrayList<>();
    for (String topic : offsets.keySet().stream().map(TopicPartition::topic).distinct().toList()) {
      if (settings
          .describe(topic)
          .filter(config -> !config.get(POLICY).value().contains("delete"))
          .isPresent()) {
        compacted.add(topic);
      }
    }
    // Kafka cuts only where the policy deletes. With no limits, that policy deletes nothing else.
    settings.set(
        compacted,
        Map.of(POLICY, "compact,delete", "retention.ms", "-1", "retention.bytes", "-1"),
        false);
    cut(offsets);
    settings.set(compacted, Map.of(POLICY, "compact"), false);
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
}
