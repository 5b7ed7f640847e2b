package org.taxamix.app.service.kafka;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/** Other people's consumer groups, as far as the account may see them. */
public record ConsumerGroups(Admin admin, String own) {
  /** By group: the topics on which it has yet to read records before these offsets. */
  public NavigableMap<String, NavigableSet<String>> behind(Map<TopicPartition, Long> offsets)
      throws InterruptedException, ExecutionException {
    NavigableMap<String, NavigableSet<String>> behind = new TreeMap<>();
    for (GroupListing listing : admin.listGroups().all().get()) {
      String group = listing.groupId();
      if (group.equals(own)) {
        continue;
      }
      Map<TopicPartition, OffsetAndMetadata> committed =
          orNone(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
      // It may not have come to its first commit on a partition, or on any.
      Set<String> read =
          committed.keySet().stream()
              .map(TopicPartition::topic)
              .collect(Collectors.toCollection(HashSet::new));
      orNone(admin.describeConsumerGroups(List.of(group)).all()).values().stream()
          .flatMap(described -> described.members().stream())
          .forEach(
              member ->
                  member
                      .assignment()
                      .topicPartitions()
                      .forEach(partition -> read.add(partition.topic())));
      offsets.forEach(
          (partition, offset) -> {
            OffsetAndMetadata at = committed.get(partition);
            if (read.contains(partition.topic()) && (at == null || at.offset() < offset)) {
              behind.computeIfAbsent(group, name -> new TreeSet<>()).add(partition.topic());
            }
          });
    }
    return behind;
  }

  /** A group may be of another kind, such as Connect's, or gone by now. */
  private static <K, V> Map<K, V> orNone(KafkaFuture<Map<K, V>> answer)
      throws InterruptedException, ExecutionException {
    try {
      return answer.get();
    } catch (ExecutionException failure) {
      if (failure.getCause() instanceof GroupIdNotFoundException
          || failure.getCause() instanceof AuthorizationException
          || failure.getCause() instanceof IllegalArgumentException) {
        return Map.of();
      }
      throw failure;
    }
  }
}
