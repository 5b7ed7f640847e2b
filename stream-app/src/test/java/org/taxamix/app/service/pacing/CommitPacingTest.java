package org.taxamix.app.service.pacing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommitPacingTest {
  /** A thread of three tasks, on a simulated clock, for a minute. */
  @ParameterizedTest
  @CsvSource({
    "10, 0, 1000",
    "50, 0, 600",
    "200, 0, 113",
    "10, 5000, 150",
    "200, 5000, 57",
    "2000, 5000, 15"
  })
  void commitsAreFewerWhereTheyAreSlowAndFewestWhereRecordsWait(
      int commitMillis, int waited, int expected) {
    AtomicBoolean asked = new AtomicBoolean();
    SpareTime spare = new SpareTime();
    AtomicLong due = new AtomicLong();
    List<CommitPacing> tasks =
        Stream.generate(() -> new CommitPacing(() -> asked.set(true), due, spare))
            .limit(3)
            .toList();
    int commits = 0;
    for (long now = 60_000; now < 120_000; now += 10) {
      spare.noteRecord(now - waited, now);
      for (CommitPacing task : tasks) {
        task.punctuate(now);
      }
      if (asked.getAndSet(false)) {
        commits++;
        now += commitMillis;
      }
    }
    assertThat(commits).isCloseTo(expected, within(3));
  }
}
