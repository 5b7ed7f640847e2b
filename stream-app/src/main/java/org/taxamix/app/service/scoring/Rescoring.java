package org.taxamix.app.service.scoring;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.RescoringPass;
import org.taxamix.app.service.pacing.SpareTime;
import org.taxamix.app.service.store.StoreScans;
import org.taxamix.core.Scorer;

/**
 * Takes a partition's kept samples through each new active model, in the time between live ones.
 */
final class Rescoring {
  private static final int SLICE = 64;

  private static final long CHECK_MILLIS = 200;

  private final ScoringTask task;
  private final WaitingSamples waiting;
  private final CurrentAssignments current;
  private final Map<String, RescoringPass> passes = new HashMap<>();

  /** The cohorts whose pass is not finished, in the order of their turns. */
  private final Set<String> turns = new LinkedHashSet<>();

  private long lastCheck;

  Rescoring(ScoringTask task, WaitingSamples waiting) {
    this.task = task;
    this.waiting = waiting;
    current = new CurrentAssignments(task);
    byte[] prefix = PackedBytes.key(RescoringPass.KIND);
    for (KeyValue<Bytes, byte[]> entry : StoreScans.under(task.kept(), prefix)) {
      remember(
          PackedBytes.textIn(entry.key.get(), prefix.length), RescoringPass.parse(entry.value));
    }
  }

  /** Notes the version that is scoring a cohort now. Another than before starts a pass. */
  void follow(String cohort, int version) {
    int names = task.catalog().names(cohort).hashCode();
    RescoringPass pass = passes.get(cohort);
    if (pass == null) {
      save(cohort, RescoringPass.none(version, names));
    } else if (pass.version() != version || pass.names() != names) {
      save(cohort, version == 0 ? RescoringPass.none(0, names) : pass.restart(version, names));
    }
  }

  /** Makes sure that every sample that is kept now will be scored again. */
  void restart(String cohort) {
    RescoringPass pass = passes.getOrDefault(cohort, RescoringPass.none(0, 0));
    RescoringPass fresh = pass.restart(pass.version(), pass.names());
    if (!fresh.equals(pass)) {
      save(cohort, fresh);
    }
  }

  void advance(long now) {
    if (now - lastCheck >= CHECK_MILLIS) {
      lastCheck = now;
      List.copyOf(passes.keySet())
          .forEach(cohort -> follow(cohort, task.catalog().activeVersion(cohort)));
    }
    if (!turns.isEmpty()) {
      SpareTime.ofThisThread().offer(this, now, () -> takeTurn(now));
    }
  }

  private void takeTurn(long now) {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(SpareTime.TURN_MILLIS);
    for (String cohort : List.copyOf(turns)) {
      RescoringPass pass = requireNonNull(passes.get(cohort));
      // Those that wait get their first assignment first.
      Optional<Scorer> model =
          waiting.count(cohort) > 0
              ? Optional.empty()
              : task.catalog().find(cohort, pass.version());
      if (model.isPresent()) {
        do {
          pass = slice(cohort, pass, model.get(), now);
        } while (!pass.finished() && System.nanoTime() < deadline);
        save(cohort, pass);
        if (System.nanoTime() >= deadline) {
          return;
        }
      }
    }
  }

  private RescoringPass slice(String cohort, RescoringPass pass, Scorer model, long now) {
    byte[] prefix = PackedBytes.key(KeptSample.KIND, cohort);
    StoreScans.Slice slice =
        StoreScans.after(
            task.kept(),
            KeptSample.key(cohort, pass.cursor()).get(),
            pass.wrapped() ? KeptSample.key(cohort, pass.began()).get() : PackedBytes.after(prefix),
            SLICE);
    if (slice.entries().isEmpty()) {
      return pass.turn();
    }
    List<KeptSample> kept =
        slice.entries().stream()
            .map(entry -> KeptSample.parse(entry.value))
            .filter(one -> !one.isDeleted())
            .toList();
    current.refresh(kept, model, false, now);
    String last = PackedBytes.textIn(slice.lastKey(), prefix.length);
    RescoringPass next = pass.advance(last, kept.size());
    return slice.more() ? next : next.turn();
  }

  private void save(String cohort, RescoringPass pass) {
    task.kept().put(Bytes.wrap(PackedBytes.key(RescoringPass.KIND, cohort)), pass.bytes());
    remember(cohort, pass);
  }

  private void remember(String cohort, RescoringPass pass) {
    passes.put(cohort, pass);
    turns.remove(cohort);
    if (!pass.finished()) {
      turns.add(cohort);
    }
  }
}
