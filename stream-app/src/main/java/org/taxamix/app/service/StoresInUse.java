package org.taxamix.app.service;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Properties;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.LoggerFactory;

/**
 * Marks the tasks' stores as open, and deletes them at the start after a crash, when they may hold
 * writes that were never committed. Streams would find that out too, but only once it had taken the
 * tasks from the instance that was running them.
 */
final class StoresInUse implements AutoCloseable {
  private final Path mark;

  StoresInUse(Path taskFolders, Properties config) {
    mark = taskFolders.resolveSibling("stores-in-use");
    try {
      if (Files.exists(mark) && !holdOnlyCommittedWrites(config)) {
        LoggerFactory.getLogger(StoresInUse.class)
            .info("The last run did not stop cleanly, so its stores are read again from Kafka.");
        File[] tasks = taskFolders.toFile().listFiles((parent, name) -> name.matches("\\d+_\\d+"));
        for (File task : Objects.requireNonNullElse(tasks, new File[0])) {
          Utils.delete(task);
        }
      }
      Files.createDirectories(taskFolders);
      Files.write(mark, new byte[0]);
    } catch (IOException failure) {
      throw new UncheckedIOException(
          "Cannot clear " + taskFolders + ". Delete that folder; it is rebuilt from Kafka.",
          failure);
    }
  }

  private static boolean holdOnlyCommittedWrites(Properties config) {
    return Boolean.parseBoolean(
        String.valueOf(config.get(StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG)));
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(mark);
  }
}
