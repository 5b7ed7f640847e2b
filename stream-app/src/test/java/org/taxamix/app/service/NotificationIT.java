package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.RunningService;

class NotificationIT {
  @TempDir Path folder;

  @Test
  void aNotificationOutlastsARestartAndHoldsUpNoScoring() throws Exception {
    try (Receiver receiver = new Receiver();
        RunningService service =
            new RunningService(folder.resolve("data"), Map.of("notify.url", receiver.url()))) {
      receiver.status = Receiver.SILENT;
      service.importModel("gut");
      service.sendSimulated("gut", "a", 100, 0.1);
      await().atMost(RunningService.PATIENCE).until(() -> !receiver.attempts.isEmpty());
      assertThat(service.sendSimulated("gut", "b", 20, 0.1).column("cluster")).hasSize(20);

      receiver.status = 503;
      service.restart();
      int before = receiver.attempts.size();
      await().atMost(RunningService.PATIENCE).until(() -> receiver.attempts.size() > before);
      receiver.status = 200;
      await().atMost(RunningService.PATIENCE).until(() -> !receiver.accepted.isEmpty());
      assertThat(receiver.events()).containsExactly("drift-began");
      assertThat(receiver.attempts)
          .extracting(body -> body.get("id"))
          .containsOnly(receiver.accepted.get(0).get("id"));
      assertThat(service.json("/gut/drift").at("/reports/0/basis").asText())
          .isEqualTo("100 samples");
    }
  }
}
