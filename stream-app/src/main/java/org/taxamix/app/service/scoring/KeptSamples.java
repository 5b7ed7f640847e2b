package org.taxamix.app.service.scoring;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.avro.Sample;
import org.taxamix.core.Scorer;

/** One partition's record of its samples: what is accepted, updated and deleted. */
final class KeptSamples {
  private static final int KIND_LENGTH = PackedBytes.key(KeptSample.KIND).length;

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
   */
  AcceptedSample accept(AcceptedSample arrival, long digest, boolean corrects, long now) {
    Sample sample = arrival.sample();
    String cohort = sample.getCohort();
    Optional<KeptSample> earlier = task.find(cohort, sample.getSampleId());
    KeptSample.Use wanted = task.useOf(sample);
    // An old instance could not set it aside, so a pass does that once none is left.
    KeptSample.Use use = task.allInstancesNew() ? wanted : KeptSample.Use.TRAINING;
    KeptSample kept =
        new KeptSample(
            now,
            Math.max(arrival.order(), earlier.map(one -> one.order() + 1).orElse(0L)),
            earlier.map(KeptSample::deletedUpTo).orElse(KeptSample.NEVER_DELETED),
            use,
            digest,
            arrival.encoded());
    task.keep(sample, kept);
    task.ledger()
        .put(ledgerKey(cohort, sample.getSampleId()), PackedBytes.value(new byte[0], now, digest));
    if (use != wanted) {
      rescoring.restart(cohort);
    }
    if (use == KeptSample.Use.TRAINING) {
      task.forwarder()
          .send(
              cohort,
              CohortEvent.of(
                  corrects ? CohortEvent.Kind.CORRECTION : CohortEvent.Kind.SAMPLE, sample, kept));
    } else {
      task.forwarder()
          .send(cohort, CohortEvent.about(CohortEvent.Kind.SET_ASIDE, sample.getSampleId()));
      if (corrects) {
        task.forwarder()
            .send(cohort, CohortEvent.about(CohortEvent.Kind.REMOVAL, sample.getSampleId()));
      }
    }
    return new AcceptedSample(sample, arrival.encoded(), kept.order(), corrects);
  }

  /** The kept form of a sample whose counts are in the ledger. An earlier release kept none. */
  KeptSample adopt(AcceptedSample repeat, byte[] ledgerEntry) {
    Sample sample = repeat.sample();
    long digest = PackedBytes.number(ledgerEntry, 1);
    Optional<KeptSample> known = task.find(sample.getCohort(), sample.getSampleId());
    if (known.filter(one -> !one.isDeleted() && one.digest() == digest).isPresent()) {
      return known.get();
    }
    long acceptedAt = PackedBytes.number(ledgerEntry, 0);
    KeptSample kept =
        new KeptSample(
            acceptedAt,
            Math.min(repeat.order(), acceptedAt * 1000 + 60_000_000),
            KeptSample.NEVER_DELETED,
            KeptSample.Use.TRAINING,
            digest,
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

  void delete(String cohort, String sampleId, long now) {
    // A sample of an earlier release may have an assignment and no kept form.
    long upTo = Math.max(now * 1000, task.find(cohort, sampleId).map(KeptSample::order).orElse(0L));
    waiting.remove(cohort, sampleId);
    task.ledger().put(ledgerKey(cohort, sampleId), null);
    task.kept().put(KeptSample.key(cohort, sampleId), KeptSample.deleted(now, upTo).bytes());
    task.forwarder().sendCurrent(cohort, sampleId, null);
    task.forwarder().send(cohort, CohortEvent.about(CohortEvent.Kind.DELETED, sampleId));
  }

  /** Writes the tombstone of an entry that is past retention or deleted. */
  void withdraw(Bytes key) {
    if (PackedBytes.textIn(key.get(), 0).equals(KeptSample.KIND)) {
      task.forwarder().sendCurrent(cohortIn(key), sampleIdIn(key), null);
    }
  }

  /** Publishes these entries' current assignments again, since a purge cuts that topic too. */
  void republish(List<KeyValue<Bytes, byte[]>> entries, long now) {
    Map<String, List<KeptSample>> byCohort = new LinkedHashMap<>();
    for (KeyValue<Bytes, byte[]> entry : entries) {
      if (PackedBytes.textIn(entry.key.get(), 0).equals(KeptSample.KIND)) {
        KeptSample kept = KeptSample.parse(entry.value);
        if (kept.isDeleted()) {
          withdraw(entry.key);
        } else if (!waiting.holds(cohortIn(entry.key), sampleIdIn(entry.key))) {
          byCohort.computeIfAbsent(cohortIn(entry.key), cohort -> new ArrayList<>()).add(kept);
        }
      }
    }
    byCohort.forEach((cohort, kept) -> republish(cohort, kept, now));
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
      Bytes key = ledgerKey(cohort, one.sample(task.instance().encodings()).getSampleId());
      task.ledger().put(key, PackedBytes.value(new byte[0], one.keptAt(), one.digest()));
    }
    rescoring.restart(cohort);
  }

  private static Bytes ledgerKey(String cohort, String sampleId) {
    return Bytes.wrap(Topics.key(cohort, sampleId));
  }

  private static String cohortIn(Bytes key) {
    return PackedBytes.textIn(key.get(), KIND_LENGTH);
  }

  private static String sampleIdIn(Bytes key) {
    return PackedBytes.textIn(key.get(), PackedBytes.key(KeptSample.KIND, cohortIn(key)).length);
  }
}
