package org.taxamix.app.service.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Producers;
import org.taxamix.app.RunningService;
import org.taxamix.app.service.kafka.records.PackedBytes;

class IndexUpgradeIT {
  @TempDir Path folder;

  @Test
  void replacedCountsThatTheReleaseBeforePassedOverAreReadAgain() throws Exception {
    try (RunningService service = new RunningService(folder.resolve("data"), Map.of())) {
      service.post("/gut/samples", Producers.json("gut", "barcode01", null));
      service.post(
          "/gut/samples", Producers.json("gut", "barcode01", null).replace("7400", "7401"));
      await().until(() -> service.get("/gut/export/counts?replaced=true").body().contains("7400"));
      IndexStore store = service.service().backend().index().store;
      IndexBatch forgotten = new IndexBatch(store);
      forgotten.delete(PackedBytes.key(IndexKeys.HAS_REPLACED));
      store.scan(
          PackedBytes.key(IndexKeys.REPLACED),
          null,
          false,
          (key, value) -> {
            forgotten.delete(key);
            return true;
          });
      forgotten.commit();
      assertThat(service.get("/gut/export/counts?replaced=true").body()).hasLineCount(1);

      service.restart();

      assertThat(service.get("/gut/export/counts?replaced=true").body()).contains("7400");
      assertThat(service.get("/gut/export/counts").body()).contains("7401");
    }
  }
}
