package org.taxamix.app.service.kafka.records;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;

/**
 * An offset on each partition of the samples topic, which parts its records into before and after.
 */
public record Frontier(List<Long> offsets) {
  public static Frontier of(Map<TopicPartition, Long> offsets) {
    return new Frontier(
        offsets.entrySet().stream()
            .sorted(Comparator.comparingInt(entry -> entry.getKey().partition()))
            .map(Map.Entry::getValue)
            .toList());
  }

  /** Whether the record is before it. */
  public boolean covers(Origin origin) {
    return origin.partition() < offsets.size() && origin.offset() < offsets.get(origin.partition());
  }

  /** Whether all that is before the other is before this. */
  public boolean covers(Frontier other) {
    return offsets.size() >= other.offsets.size()
        && IntStream.range(0, other.offsets.size())
            .allMatch(i -> other.offsets.get(i) <= offsets.get(i));
  }
}
