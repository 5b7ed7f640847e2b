package org.taxamix.app.service.task;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SpareTimeTest {
  private final SpareTime spare = new SpareTime();

  @Test
  void tasksTogetherLeavePartOfEachRoundToTheInput() {
    long alone = spare.turnNanos("a", 10_000);
    assertThat(alone).isPositive().isLessThan(SpareTime.ROUND.toNanos());
    assertThat(spare.turnNanos("b", 10_001) + spare.turnNanos("a", 10_020)).isEqualTo(alone);
    assertThat(spare.turnNanos("a", 11_000)).isEqualTo(alone);
  }

  @Test
  void aBacklogInAnyTaskStopsBackgroundWorkUntilItIsGone() {
    spare.noteRecord(9_900, 10_000);
    assertThat(spare.turnNanos("a", 10_000)).isPositive();
    spare.noteRecord(5_000, 10_000);
    assertThat(spare.turnNanos("a", 10_020)).isZero();
    assertThat(spare.turnNanos("a", 11_000)).isPositive();
  }
}
