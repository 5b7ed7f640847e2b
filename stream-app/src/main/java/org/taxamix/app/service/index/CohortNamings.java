package org.taxamix.app.service.index;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.store.HeapShares;
import org.taxamix.app.service.store.NameBudget;
import org.taxamix.core.Model;
import org.taxamix.core.Namings;
import org.taxamix.core.Scorer;

/** The namings among each cohort's latest samples, counted when asked for. Thread-safe. */
public final class CohortNamings {
  private static final int LATEST = 5000;
  private static final long LATEST_BYTES = 100_000_000;

  /** A larger cohort that has only grown is not counted again sooner. */
  private static final long PATIENCE_MILLIS = 10_000;

  /** What a count follows from; {@code newest} shows a correction. */
  private record Basis(int version, long samples, Bytes newest) {}

  private record Counted(Basis basis, long at, List<Namings.Summary> namings) {}

  private final Index index;
  private final HeapShares heap;
  private final Cache<String, Counted> counted =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(1000).build();

  CohortNamings(Index index, HeapShares heap) {
    this.heap = heap;
    this.index = index;
  }

  public List<Namings.Summary> of(CohortStatus status) {
    String cohort = status.cohort();
    Model model = index.scoring(cohort, status.activeVersion()).map(Scorer::model).orElse(null);
    Basis basis =
        new Basis(
            model == null ? 0 : model.version(),
            index.kept().count(cohort),
            index.kept().newest(cohort));
    long now = System.currentTimeMillis();
    Counted last = counted.getIfPresent(cohort);
    if (last == null || !(last.basis().equals(basis) || isRecent(last, basis, now))) {
      Namings namings = new Namings();
      NameBudget names = new NameBudget(heap.request() / 4);
      index
          .kept()
          .readLatest(
              cohort,
              LATEST,
              LATEST_BYTES,
              sample -> {
                namings.add(sample.getCounts());
                return names.add(sample.getCounts().keySet());
              });
      last = new Counted(basis, now, namings.against(model));
      counted.put(cohort, last);
    }
    return last.namings();
  }

  private static boolean isRecent(Counted last, Basis basis, long now) {
    return last.basis().samples() >= LATEST
        && basis.samples() > last.basis().samples()
        && now - last.at() < PATIENCE_MILLIS;
  }
}
