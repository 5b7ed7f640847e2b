package org.taxamix.bench.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AuditTest {
  @Test
  void seesLossesRepeatsAndGaps() {
    Audit audit = new Audit();
    Stream.of("c/once", "c/twice", "c/twice").forEach(audit::assigned);
    Stream.of(1, 2, 2, 1, 4).forEach(version -> audit.numbered("model", version));
    audit.compare(Set.of("c/once", "c/twice", "c/lost"));
    assertThat(audit.violations())
        .containsExactly(
            "model: 2 follows 2",
            "model: 1 follows 2",
            "model: 4 follows 1",
            "c/lost has no assignment",
            "c/twice has 2 assignments");
  }

  @Test
  void seesWhatCameBackIsMissingOrIsStale() {
    assertThat(
            RecordAudit.compare(
                Set.of("fine", "lost", "stale"),
                Map.of("fine", "1 ok", "stale", "2 ok"),
                Map.of("fine", "1 ok", "stale", "1 ok", "deleted", "1 ok")))
        .containsExactlyInAnyOrder(
            "lost is not exported", "stale has a stale current assignment", "deleted came back");
  }
}
