package org.taxamix.app.service;

import java.io.IOException;
import java.io.Reader;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Properties;
import java.util.UUID;

/** The folder of one instance: locked against a second process, and marked with its format. */
final class DataDirectory implements AutoCloseable {
  private static final String FORMAT_VERSION = "1";

  private final Path root;
  private final FileChannel lock;
  private final String instanceId;

  DataDirectory(Path root) {
    this.root = root;
    try {
      Files.createDirectories(root);
      lock =
          FileChannel.open(
              root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      try {
        acquire();
        instanceId = identify();
      } catch (RuntimeException refused) {
        lock.close();
        throw refused;
      }
    } catch (IOException failure) {
      throw new IllegalStateException(
          "Cannot use "
              + root
              + " as the data directory ("
              + failure
              + "). Give a writable folder with --data-dir.",
          failure);
    }
  }

  private void acquire() throws IOException {
    boolean taken;
    try {
      taken = lock.tryLock() == null;
    } catch (OverlappingFileLockException inThisProcess) {
      taken = true;
    }
    if (taken) {
      throw new IllegalStateException(
          "Another taxamix is using the data directory "
              + root
              + ". Stop it, or give this one its own with --data-dir.");
    }
  }

  private String identify() throws IOException {
    Path file = root.resolve("taxamix.properties");
    if (!Files.exists(file)) {
      Path draft =
          Files.writeString(
              root.resolve("taxamix.properties.tmp"),
              "formatVersion=" + FORMAT_VERSION + "\ninstanceId=" + UUID.randomUUID() + "\n",
              StandardOpenOption.CREATE,
              StandardOpenOption.TRUNCATE_EXISTING,
              StandardOpenOption.SYNC);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
    Properties marks = new Properties();
    try (Reader text = Files.newBufferedReader(file)) {
      marks.load(text);
    }
    if (!FORMAT_VERSION.equals(marks.getProperty("formatVersion"))
        || !marks.containsKey("instanceId")) {
      throw new IllegalStateException(
          file
              + " is not of format version "
              + FORMAT_VERSION
              + ". Use the taxamix release that wrote it, or a later one.");
    }
    return marks.getProperty("instanceId");
  }

  String instanceId() {
    return instanceId;
  }

  Path broker() {
    return root.resolve("kafka");
  }

  /**
   * Local copies of what is in Kafka, named for the topics they came from so that no others are
   * mixed in.
   */
  Path state(String samplesTopicId) {
    return root.resolve("state").resolve(samplesTopicId);
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
