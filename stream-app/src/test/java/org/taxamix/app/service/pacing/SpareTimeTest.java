package org.taxamix.app.service.pacing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SpareTimeTest {
  private final SpareTime spare = new SpareTime();
  private final List<String> turns = new ArrayList<>();

  private void rounds(long from, int count, long waited, String... tasks) {
    for (long now = from; now < from + 100L * count; now += 100) {
      spare.noteRecord(now - waited, now);
      for (String task : tasks) {
        spare.offer(task, now, () -> turns.add(task));
      }
    }
  }

  @Test
  void tasksTakeTurnsAndOneThatLeftHoldsNoneUp() {
    rounds(10_000, 5, 0, "a", "b", "c");
    assertThat(turns).containsExactly("a", "b", "c", "a", "b");
    rounds(11_000, 1, 0, "a");
    assertThat(turns).hasSize(6);
  }

  @Test
  void aBacklogSlowsTheWorkAndDoesNotStopIt() {
    rounds(10_000, 30, 5000, "a");
    assertThat(turns).hasSizeBetween(5, 10);
  }
}
