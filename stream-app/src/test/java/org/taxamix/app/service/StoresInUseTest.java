package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoresInUseTest {
  @TempDir Path state;

  @ParameterizedTest
  @CsvSource({"false, false, true", "true, false, false", "true, true, true"})
  void onlyStoresThatMayHoldUncommittedWritesAreDeleted(
      boolean crashed, String transactional, boolean kept) throws IOException {
    Path tasks = state.resolve("taxamix-service");
    Properties config = new Properties();
    config.put("enable.transactional.statestores", transactional);
    StoresInUse first = new StoresInUse(tasks, config);
    Path store = Files.createDirectories(tasks.resolve("2_10/rocksdb/ledger"));
    Path models = Files.createDirectories(tasks.resolve("global/rocksdb/models"));
    Path processId = Files.createFile(tasks.resolve("kafka-streams-process-metadata"));
    if (!crashed) {
      first.close();
    }

    new StoresInUse(tasks, config).close();

    assertThat(Files.exists(store)).isEqualTo(kept);
    assertThat(models).exists();
    assertThat(processId).exists();
  }
}
