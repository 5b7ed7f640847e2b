package org.taxamix.app.service;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;

/**
 * Keeps stale local state from coming back. A store that missed deletions, which compaction has
 * since removed, would assign their samples again. So Streams purges old task folders at start, and
 * this keeps those in use from looking old.
 */
final class StateFreshness implements AutoCloseable {
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(work -> new Thread(work, "taxamix-state"));

  // Nothing is read from a round, and one that fails costs only a longer start.
  @SuppressWarnings("FutureReturnValueIgnored")
  StateFreshness(KafkaStreams streams, Path taskFolders) {
    timer.scheduleWithFixedDelay(() -> touch(streams, taskFolders), 1, 1, TimeUnit.MINUTES);
  }

  /** An operator's own value stands. */
  static Properties purging(Properties config, Duration tombstoneLife) {
    config.putIfAbsent(
        StreamsConfig.STATE_CLEANUP_DIR_MAX_AGE_MS_CONFIG,
        Math.max(1, tombstoneLife.toMillis() / 2));
    return config;
  }

  private static void touch(KafkaStreams streams, Path taskFolders) {
    if (streams.state() == KafkaStreams.State.RUNNING) {
      streams.metadataForLocalThreads().stream()
          .flatMap(
              thread ->
                  Stream.concat(thread.activeTasks().stream(), thread.standbyTasks().stream()))
          .map(task -> new File(taskFolders.toFile(), task.taskId().toString()))
          .forEach(folder -> folder.setLastModified(System.currentTimeMillis()));
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
