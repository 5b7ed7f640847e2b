package org.taxamix.app.service.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.Statistics;
import org.rocksdb.TickerType;
import org.rocksdb.WriteOptions;

class RocksMemoryTest {
  private static final int KEYS = 2_400_000;

  @Test
  void repeatedLookupsInALargeStoreFindItsFilterInTheCache(@TempDir Path folder)
      throws RocksDBException {
    try (Options options = RocksMemory.standalone();
        Statistics statistics = new Statistics();
        WriteOptions unlogged = new WriteOptions().setDisableWAL(true);
        RocksDB store = RocksDB.open(options.setStatistics(statistics), folder.toString())) {
      for (int number = 0; number < KEYS; number++) {
        store.put(unlogged, key(2 * number), new byte[0]);
      }
      store.compactRange();
      lookUpAbsentKeys(store);
      statistics.reset();

      lookUpAbsentKeys(store);

      assertThat(statistics.getTickerCount(TickerType.BLOCK_CACHE_FILTER_HIT)).isPositive();
      assertThat(statistics.getTickerCount(TickerType.BLOCK_CACHE_FILTER_MISS)).isZero();
    }
  }

  private static void lookUpAbsentKeys(RocksDB store) throws RocksDBException {
    for (int number = 0; number < KEYS; number += KEYS / 100) {
      assertThat(store.get(key(2 * number + 1))).isNull();
    }
  }

  private static byte[] key(int number) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
  }
}
