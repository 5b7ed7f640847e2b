package org.taxamix.app.service.task;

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
  @CsvSource({"0, 1200", "10, 1000", "200, 94", "2000, 20"})
  void commitsAreFrequentOnlyWhereTheyAreCheap(int commitMillis, int expected) {
    AtomicBoolean asked = new AtomicBoolean();
    AtomicLong due = new AtomicLong();
    List<CommitPacing> tasks =
        Stream.generate(() -> new CommitPacing(() -> asked.set(true), due)).limit(3).toList();
    int commits = 0;
    for (long now = 0; now < 60_000; now += 10) {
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
