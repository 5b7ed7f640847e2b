package org.taxamix.core.internal.scoring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.taxamix.core.Examples;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.mixture.Component;

class RecentPlacementsTest {
  private static final List<Component> MIXTURE = Examples.randomMixture(2, 6, 1.5, 1);
  private static final ModelContent MODEL =
      Examples.fit(Examples.draw(MIXTURE, 300, 5000, 1).table(), Examples.options());
  private static final CountTable TABLE = Examples.draw(MIXTURE, 40, 5000, 2).table();

  private final Object version = new Object();
  private final Workers workers = new Workers(1);
  private final List<String> solved = new ArrayList<>();
  private final Placer counting =
      (table, own) -> {
        IntStream.range(0, table.size()).mapToObj(table::sampleId).forEach(solved::add);
        return Placer.of(MODEL).place(table, own);
      };

  @AfterEach
  void closeWorkers() {
    workers.close();
  }

  private List<Placement> score(RecentPlacements recent, CountTable table) {
    return recent.keeping(version, Placer.of(MODEL)).place(table, workers);
  }

  @Test
  void onlyTheSamplesThatWereNotScoredAreSolved() {
    RecentPlacements recent = new RecentPlacements(1 << 20);
    Placer drift = recent.taking(version, counting);
    List<Placement> scored = score(recent, TABLE.filter(i -> i != 7));

    List<Placement> taken = drift.place(TABLE, workers);

    assertThat(solved).containsExactly(TABLE.sampleId(7));
    assertThat(taken.get(6)).isSameAs(scored.get(6));
    assertThat(taken.get(8)).isSameAs(scored.get(7));
  }

  @Test
  void otherCountsUnderAnIdAreSolvedAnew() {
    RecentPlacements recent = new RecentPlacements(1 << 20);
    Placer drift = recent.taking(version, counting);
    score(recent, TABLE);

    drift.place(
        Examples.edit(TABLE, (row, counts) -> counts.merge("t1", row == 3 ? 1L : 0L, Long::sum)),
        workers);

    assertThat(solved).containsExactly(TABLE.sampleId(3));
  }

  @Test
  void anotherModelTakesNothing() {
    RecentPlacements recent = new RecentPlacements(1 << 20);
    recent.taking(version, counting);
    score(recent, TABLE);

    recent.taking(new Object(), counting).place(TABLE, workers);

    assertThat(solved).hasSize(TABLE.size());
  }

  @Test
  void nothingIsKeptForAModelThatDriftDoesNotUse() {
    RecentPlacements recent = new RecentPlacements(1 << 20);
    score(recent, TABLE);

    recent.taking(version, counting).place(TABLE, workers);

    assertThat(solved).hasSize(TABLE.size());
  }

  @Test
  void theOldestGoWithoutRoomAndTakingMakesRoom() {
    RecentPlacements recent = new RecentPlacements(4000);
    Placer drift = recent.taking(version, counting);
    for (int round = 0; round < 3; round++) {
      solved.clear();
      score(recent, TABLE);
      drift.place(TABLE, workers);

      assertThat(solved).hasSizeBetween(28, 32).startsWith(TABLE.sampleId(0));
      assertThat(solved).doesNotContain(TABLE.sampleId(TABLE.size() - 1));
    }
  }
}
