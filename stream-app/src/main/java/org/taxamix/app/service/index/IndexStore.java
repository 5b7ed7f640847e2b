package org.taxamix.app.service.index;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;
import org.rocksdb.CompactRangeOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.service.kafka.RocksMemory;
import org.taxamix.app.service.kafka.records.PackedBytes;

/**
 * A sorted map on disk, for one writer and many readers. It can always be rebuilt from the topics.
 */
final class IndexStore implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(IndexStore.class);

  private interface Access<T> {
    T run() throws RocksDBException;
  }

  private final Options options = RocksMemory.standalone();

  /**
   * No log is needed: offsets are stored with the data, so a crash only means reading some again.
   */
  private final WriteOptions unlogged = new WriteOptions().setDisableWAL(true);

  private final RocksDB db;

  /** Using a closed RocksDB crashes the JVM, so closing waits for readers. */
  private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();

  private boolean closed;

  IndexStore(Path folder) {
    try {
      Files.createDirectories(folder);
      db = open(folder.toString());
    } catch (IOException | RocksDBException failure) {
      throw new IllegalStateException(
          "Cannot open the index in " + folder + ". Delete that folder; it is rebuilt from Kafka.",
          failure);
    }
  }

  private RocksDB open(String folder) throws RocksDBException {
    try {
      return RocksDB.open(options, folder);
    } catch (RocksDBException damaged) {
      LOG.warn("Rebuilding the index, which cannot be opened: {}", damaged.getMessage());
      RocksDB.destroyDB(folder, options);
      return RocksDB.open(options, folder);
    }
  }

  Optional<byte[]> get(byte[] key) {
    // Most keys are new, and a get that misses costs the JNI layer a C++ exception.
    // The value that keyMayExist can hand back is of no use: it is empty if its block is on disk.
    return guarded(() -> Optional.ofNullable(db.keyMayExist(key, null) ? db.get(key) : null));
  }

  /** The number under a key; zero if there is none. */
  long number(byte[] key) {
    return get(key).map(value -> PackedBytes.number(value, 0)).orElse(0L);
  }

  /** Rewrites the files without what was deleted. */
  void compact() {
    guarded(
        () -> {
          try (CompactRangeOptions all =
              new CompactRangeOptions()
                  .setBottommostLevelCompaction(
                      CompactRangeOptions.BottommostLevelCompaction.kForce)) {
            db.compactRange(db.getDefaultColumnFamily(), null, null, all);
          }
          return true;
        });
  }

  /** Applies all changes or none; an empty value deletes its key. */
  void write(Map<Bytes, Optional<byte[]>> changes) {
    guarded(
        () -> {
          try (WriteBatch batch = new WriteBatch()) {
            for (Map.Entry<Bytes, Optional<byte[]>> change : changes.entrySet()) {
              if (change.getValue().isPresent()) {
                batch.put(change.getKey().get(), change.getValue().get());
              } else {
                batch.delete(change.getKey().get());
              }
            }
            db.write(unlogged, batch);
          }
          return true;
        });
  }

  /**
   * Visits the entries under a prefix, beyond {@code resume} if given, while the visitor returns
   * true.
   */
  void scan(
      byte[] prefix,
      byte @Nullable [] resume,
      boolean backwards,
      BiPredicate<byte[], byte[]> visitor) {
    guarded(
        () -> {
          try (RocksIterator entries = db.newIterator()) {
            scan(entries, prefix, resume, backwards, visitor);
          }
          return true;
        });
  }

  /** Lets a reader go through the values under a prefix, as they are now, as often as it likes. */
  void snapshot(byte[] prefix, Consumer<Snapshot<byte[]>> reader) {
    guarded(
        () -> {
          try (RocksIterator entries = db.newIterator()) {
            reader.accept(
                visitor ->
                    scan(
                        entries,
                        prefix,
                        null,
                        false,
                        (key, value) -> {
                          visitor.accept(value);
                          return true;
                        }));
          }
          return true;
        });
  }

  private void scan(
      RocksIterator entries,
      byte[] prefix,
      byte @Nullable [] resume,
      boolean backwards,
      BiPredicate<byte[], byte[]> visitor) {
    if (backwards) {
      entries.seekForPrev(resume == null ? PackedBytes.after(prefix) : resume);
    } else {
      entries.seek(resume == null ? prefix : resume);
    }
    while (entries.isValid()) {
      byte[] key = entries.key();
      boolean inside =
          key.length >= prefix.length
              && Arrays.equals(key, 0, prefix.length, prefix, 0, prefix.length);
      if (!inside || (!Arrays.equals(key, resume) && !visitor.test(key, entries.value()))) {
        break;
      }
      if (backwards) {
        entries.prev();
      } else {
        entries.next();
      }
    }
    guarded(
        () -> {
          entries.status();
          return true;
        });
  }

  private <T> T guarded(Access<T> access) {
    lock.readLock().lock();
    try {
      if (closed) {
        throw new IllegalStateException("The index is closed");
      }
      return access.run();
    } catch (RocksDBException failure) {
      throw new IllegalStateException("The index failed: " + failure.getMessage(), failure);
    } finally {
      lock.readLock().unlock();
    }
  }

  @Override
  public void close() {
    lock.writeLock().lock();
    try {
      closed = true;
      db.close();
      unlogged.close();
      options.close();
    } finally {
      lock.writeLock().unlock();
    }
  }
}
