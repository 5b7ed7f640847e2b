package org.taxamix.app.service.metrics;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StandbyUpdateListener;
import org.apache.kafka.streams.processor.TaskId;

/** How far this instance's standby stores are behind their changelogs. Thread-safe. */
public final class StandbyLag implements StandbyUpdateListener {
  private final Map<TopicPartition, Long> lags = new ConcurrentHashMap<>();

  /** In records, as of each store's last batch. */
  public long total() {
    return lags.values().stream().mapToLong(lag -> lag).sum();
  }

  @Override
  public void onUpdateStart(TopicPartition changelog, String store, long startingOffset) {
    lags.remove(changelog);
  }

  @Override
  public void onBatchLoaded(
      TopicPartition changelog,
      String store,
      TaskId task,
      long batchEndOffset,
      long batchSize,
      long currentEndOffset) {
    lags.put(changelog, Math.max(0, currentEndOffset - batchEndOffset - 1));
  }

  @Override
  public void onUpdateSuspended(
      TopicPartition changelog,
      String store,
      long storeOffset,
      long currentEndOffset,
      SuspendReason reason) {
    lags.remove(changelog);
  }
}
