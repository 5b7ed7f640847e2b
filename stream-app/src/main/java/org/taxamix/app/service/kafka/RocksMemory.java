package org.taxamix.app.service.kafka;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.Cache;
import org.rocksdb.CompactionStyle;
import org.rocksdb.CompressionType;
import org.rocksdb.IndexType;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBufferManager;

/**
 * Makes every RocksDB store of the process share one memory budget; by default each takes 100 MB.
 */
public final class RocksMemory implements RocksDBConfigSetter {
  private static final long BUDGET = 160L << 20;

  static {
    RocksDB.loadLibrary();
  }

  // Two shards, since a block larger than its shard's free room is read again at every lookup.
  // Filters and indexes have first claim on half.
  private static final Cache CACHE = new LRUCache(BUDGET, 1, false, 0.5);

  private static final WriteBufferManager WRITE_BUFFERS =
      new WriteBufferManager(BUDGET * 3 / 4, CACHE);
  private static final BloomFilter FILTER = new BloomFilter(10);

  /** Options for a store outside Kafka Streams. The caller closes them. */
  public static Options standalone() {
    Options options =
        new Options().setCreateIfMissing(true).setCompactionStyle(CompactionStyle.UNIVERSAL);
    share(options, new BlockBasedTableConfig().setFilterPolicy(FILTER));
    return options;
  }

  @Override
  public void setConfig(String storeName, Options options, Map<String, Object> configs) {
    share(options, (BlockBasedTableConfig) options.tableFormatConfig());
  }

  private static void share(Options options, BlockBasedTableConfig table) {
    // In parts, a filter that has left the cache costs a small read however large its file.
    table.setPartitionFilters(true).setIndexType(IndexType.kTwoLevelIndexSearch);
    // A new sample's key is sought in every file, and most files are small ones that were just
    // flushed.
    table.setPinL0FilterAndIndexBlocksInCache(true).setMetadataBlockSize(32 << 10);
    // Samples repeat each other's names, so they compress well only where a block holds many.
    options.setTableFormatConfig(
        table.setBlockCache(CACHE).setCacheIndexAndFilterBlocks(true).setBlockSize(64 << 10));
    // Most lookups are of keys that the write buffer does not hold.
    options.setMemtablePrefixBloomSizeRatio(0.02).setMemtableWholeKeyFiltering(true);
    options.setWriteBufferManager(WRITE_BUFFERS);
    options.setWriteBufferSize(8 << 20);
    // Each sample is written once and kept, so merging files less often saves more than it costs.
    options.setLevel0FileNumCompactionTrigger(8);
    options.setArenaBlockSize(256 << 10);
    options.setCompressionType(CompressionType.LZ4_COMPRESSION);
    options.setInfoLogLevel(InfoLogLevel.ERROR_LEVEL);
  }

  @Override
  public void close(String storeName, Options options) {
    // The shared objects last as long as the process.
  }
}
