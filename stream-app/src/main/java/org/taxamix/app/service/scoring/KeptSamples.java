package org.taxamix.app.service.scoring;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.KeptKey;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.store.StoreScans;
import org.taxamix.avro.Sample;
import org.taxamix.core.Scorer;

/** One partition's record of its samples: what is accepted, replaced, updated and deleted. */
final class KeptSamples {
  private final ScoringTask task;
  private final WaitingSamples waiting;
  private final Rescoring rescoring;
  private final CurrentAssignments current;

  KeptSamples(ScoringTask task, WaitingSamples waiting, Rescoring rescoring) {
    this.task = task;
    this.waiting = waiting;
    this.rescoring = rescoring;
    current = new CurrentAssignments(task);
  }

  /**
   * Keeps a new or corrected sample and tells its cohort. Returns it with an order after that of
   * any earlier sample of its id, whatever its producer's clock said.
   *
   * @param replaced the ledger's entry for the counts that it replaces
   */
  AcceptedSample accept(
      ScoringInput.Arrival arrival, long digest, @Nullable LedgerEntry replaced, long now) {
    Sample sample = arrival.sample().sample();
    String cohort = sample.getCohort();
    String id = sample.getSampleId();
    Optional<KeptSample> earlier = task.find(cohort, id);
    if (replaced != null) {
      earlier
          .filter(one -> !one.isDeleted())
          .ifPresent(
              one ->
                  task.kept()
                      .put(
                          KeptSample.replacedKey(cohort, id, one.order(), replaced.origin()),
                          one.bytes()));
    }
    KeptSample kept =
        new KeptSample(
            now,
            Math.max(arrival.sample().order(), earlier.map(one -> one.order() + 1).orElse(0L)),
            earlier.map(KeptSample::deletedUpTo).orElse(KeptSample.NEVER_DELETED),
            task.useOf(sample),
            digest,
            arrival.sample().encoded());
    task.keep(sample, kept);
    task.ledger()
        .put(
            cohort,
            id,
            new LedgerEntry(now, digest, arrival.origin(), LedgerEntry.Published.NOTHING));
    String replacedBy = replaced == null ? null : arrival.upload();
    if (kept.use() == KeptSample.Use.TRAINING) {
      CohortEvent.WindowSample accepted = CohortEvent.WindowSample.of(sample, kept);
      task.forwarder()
          .send(
              cohort,
              replaced == null
                  ? new CohortEvent.Arrived(accepted)
                  : new CohortEvent.Corrected(accepted, replacedBy));
    } else {
      task.forwarder().send(cohort, new CohortEvent.SetAside(id, replacedBy));
      if (replaced != null) {
        task.forwarder().send(cohort, new CohortEvent.Removed(id));
      }
    }
    return new AcceptedSample(sample, kept.encoded(), kept.order(), replaced != null);
  }

  /** The kept form of a sample whose counts are in the ledger. An earlier release kept none. */
  KeptSample adopt(AcceptedSample repeat, LedgerEntry entry) {
    Sample sample = repeat.sample();
    Optional<KeptSample> known = task.find(sample.getCohort(), sample.getSampleId());
    if (known.filter(one -> !one.isDeleted() && one.digest() == entry.digest()).isPresent()) {
      return known.get();
    }
    KeptSample kept =
        new KeptSample(
            entry.acceptedAt(),
            Math.min(repeat.order(), entry.acceptedAt() * 1000 + 60_000_000),
            KeptSample.NEVER_DELETED,
            KeptSample.Use.TRAINING,
            entry.digest(),
            repeat.encoded());
    task.keep(sample, kept);
    rescoring.restart(sample.getCohort());
    return kept;
  }

  /** Gives a kept sample other facts. Its first assignment, if it has one, stays as it is. */
  void update(KeptSample before, Sample sample, long now) {
    String cohort = sample.getCohort();
    KeptSample after =
        before.with(task.useOf(sample), task.instance().encodings().samples().singleObject(sample));
    task.change(sample, before, after);
    if (waiting.holds(cohort, sample.getSampleId())) {
      waiting.add(new AcceptedSample(sample, after.encoded(), after.order(), false));
    } else {
      republish(cohort, List.of(after), now);
    }
  }

  /**
   * Deletes a sample, and returns how many sets of replaced counts went with it.
   *
   * @param digest for its mark
   */
  int delete(String cohort, String sampleId, long digest, long now) {
    // A sample of an earlier release may have an assignment and no kept form.
    long upTo = Math.max(now * 1000, task.find(cohort, sampleId).map(KeptSample::order).orElse(0L));
    waiting.remove(cohort, sampleId);
    task.ledger().remove(cohort, sampleId);
    task.kept()
        .put(KeptSample.key(cohort, sampleId), KeptSample.deleted(now, upTo, digest).bytes());
    task.forwarder().sendCurrent(cohort, sampleId, null);
    task.forwarder().send(cohort, new CohortEvent.Deleted(sampleId));

    byte[] prefix = PackedBytes.key(KeptSample.REPLACED, cohort, sampleId);
    int replaced = 0;
    for (byte[] from = prefix; from != null; ) {
      StoreScans.Slice slice =
          StoreScans.after(task.kept(), from, PackedBytes.after(prefix), Long.MAX_VALUE);
      for (KeyValue<Bytes, byte[]> entry : slice.entries()) {
        KeptSample counts = KeptSample.parse(entry.value);
        if (!counts.isDeleted()) {
          deleteReplaced(entry.key, counts, now);
          replaced++;
        }
      }
      from = slice.more() ? slice.lastKey() : null;
    }
    return replaced;
  }

  /** Deletes replaced counts. The sample that has their id now may stay, and then notes it. */
  void deleteReplaced(Bytes key, KeptSample counts, long now) {
    task.kept().put(key, KeptSample.deleted(now, counts.order(), 0).bytes());
    KeptKey parts = KeptKey.parse(key.get());
    task.find(parts.cohort(), parts.name())
        .filter(sample -> sample.deletedUpTo() < counts.order() && counts.order() < sample.order())
        .ifPresent(
            sample ->
                task.kept()
                    .put(
                        KeptSample.key(parts.cohort(), parts.name()),
                        sample.afterDeletionOf(counts.order()).bytes()));
  }

  /** Withdraws an entry that retention has removed. */
  void expired(Bytes key) {
    KeptKey parts = KeptKey.parse(key.get());
    if (parts.isSample()) {
      waiting.remove(parts.cohort(), parts.name());
      task.forwarder().sendCurrent(parts.cohort(), parts.name(), null);
      task.forwarder().send(parts.cohort(), new CohortEvent.Expired(parts.name()));
    }
  }

  /** Writes these keys of the current topic again: an assignment, or else a tombstone. */
  void republish(List<byte[]> keys, long now) {
    Map<String, List<KeptSample>> byCohort = new LinkedHashMap<>();
    long held = 0;
    for (byte[] bytes : keys) {
      String key = new String(bytes, UTF_8);
      String cohort = Topics.cohortIn(key);
      String id = Topics.nameIn(key);
      KeptSample kept = task.find(cohort, id).orElse(null);
      if (kept == null || kept.isDeleted()) {
        task.forwarder().sendCurrent(cohort, id, null);
      } else if (!waiting.holds(cohort, id)) {
        byCohort.computeIfAbsent(cohort, name -> new ArrayList<>()).add(kept);
        held += kept.encoded().length;
      }
      if (held >= StoreScans.SLICE_BYTES) {
        byCohort.forEach((name, own) -> republish(name, own, now));
        byCohort.clear();
        held = 0;
      }
    }
    byCohort.forEach((cohort, own) -> republish(cohort, own, now));
  }

  private void republish(String cohort, List<KeptSample> kept, long now) {
    Optional<Scorer> model = task.catalog().active(cohort);
    if (model.isPresent()) {
      rescoring.follow(cohort, model.get().model().version());
      current.refresh(kept, model.get(), true, now);
      return;
    }
    // After a move the model can be late. Forgetting what was published makes a pass do it.
    for (KeptSample one : kept) {
      String id = one.sample(task.instance().encodings()).getSampleId();
      task.ledger()
          .put(
              cohort,
              id,
              new LedgerEntry(
                  one.keptAt(),
                  one.digest(),
                  task.ledger().originOf(cohort, id),
                  LedgerEntry.Published.NOTHING));
    }
    rescoring.restart(cohort);
  }
}
