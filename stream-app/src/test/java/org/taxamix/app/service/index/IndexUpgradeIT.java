package org.taxamix.app.service.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.Producers;
import org.taxamix.app.RunningService;
import org.taxamix.app.service.kafka.records.PackedBytes;

class IndexUpgradeIT {
  @TempDir Path folder;

  @Test
  void clusterSizesAreCountedOnceForAnIndexThatHadNone() throws Exception {
    try (RunningService service = new RunningService(folder.resolve("data"), Map.of())) {
      service.importModel("gut");
      List<String> clusters = service.sendSimulated("gut", "s", 30, 0.6).column("cluster");
      String first = clusters.get(0);
      long size = clusters.stream().filter(first::equals).count();
      service.awaitStatus(
          "gut", status -> status.path("clusterSizes").path(first).asLong() == size);
      IndexBatch forgotten = new IndexBatch(service.service().backend().index().store);
      forgotten.delete(PackedBytes.key(IndexKeys.HAS_SIZES));
      clusters.forEach(id -> forgotten.delete(PackedBytes.key(IndexKeys.CLUSTER_SIZE, "gut", id)));
      forgotten.commit();
      assertThat(service.json("/gut").path("clusterSizes")).isEmpty();

      for (int start = 0; start < 2; start++) {
        service.restart();
        assertThat(service.json("/gut").path("clusterSizes").path(first).asLong()).isEqualTo(size);
      }
    }
  }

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
