package org.taxamix.app.service.kafka;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.taxamix.app.service.kafka.records.Topics;

/** Where the service's topics end, and how far its group has come. Thread-safe. */
public record Offsets(Admin admin, Topics topics) {
  /** The offset after the last record of each partition; committed or not, as asked. */
  public Map<TopicPartition, Long> ends(IsolationLevel level, List<String> names)
      throws InterruptedException, ExecutionException {
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    for (TopicDescription topic : admin.describeTopics(names).allTopicNames().get().values()) {
      topic
          .partitions()
          .forEach(
              one ->
                  asked.put(
                      new TopicPartition(topic.name(), one.partition()), OffsetSpec.latest()));
    }
    Map<TopicPartition, Long> ends = new HashMap<>();
    admin
        .listOffsets(asked, new ListOffsetsOptions(level))
        .all()
        .get()
        .forEach((partition, end) -> ends.put(partition, end.offset()));
    return ends;
  }

  /** Whether the group has committed up to each of these offsets. */
  public boolean hasProcessed(Map<TopicPartition, Long> ends)
      throws InterruptedException, ExecutionException {
    Map<TopicPartition, Long> processed = processed();
    return ends.entrySet().stream()
        .allMatch(end -> processed.getOrDefault(end.getKey(), 0L) >= end.getValue());
  }

  /** The group's committed offsets. */
  public Map<TopicPartition, Long> processed() throws InterruptedException, ExecutionException {
    Map<TopicPartition, Long> processed = new HashMap<>();
    admin
        .listConsumerGroupOffsets(topics.application())
        .partitionsToOffsetAndMetadata()
        .get()
        .forEach(
            (partition, offset) -> {
              if (offset != null) {
                processed.put(partition, offset.offset());
              }
            });
    return processed;
  }
}
