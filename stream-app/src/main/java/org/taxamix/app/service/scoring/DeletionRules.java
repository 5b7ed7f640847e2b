package org.taxamix.app.service.scoring;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.DeletionRule;
import org.taxamix.app.service.kafka.records.KeptKey;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.Origin;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.service.pacing.SpareTime;
import org.taxamix.app.service.store.StoreScans;
import org.taxamix.avro.Sample;
import org.taxamix.core.data.SampleFacts;

/**
 * Applies deletions on one partition. A rule goes once through what is kept, and stops every record
 * from before it that is read later, such as one that was rerouted or in an open transaction. It is
 * dropped when no such record can be left.
 */
final class DeletionRules {
  private static final int SLICE = 64;

  private final ScoringTask task;
  private final KeptSamples kept;
  private final int partition;

  /** Scores what is batched, so that no deleted sample is assigned afterwards. */
  private final Runnable flush;

  /** By the rule's id, the oldest first. */
  private final Map<String, Sweep> sweeps = new LinkedHashMap<>();

  DeletionRules(ScoringTask task, KeptSamples kept, int partition, Runnable flush) {
    this.task = task;
    this.kept = kept;
    this.partition = partition;
    this.flush = flush;
    StoreScans.under(task.kept(), PackedBytes.key(Sweep.KIND)).stream()
        .map(entry -> Sweep.parse(entry.value))
        .forEach(sweep -> sweeps.put(sweep.rule().id(), sweep));
  }

  void add(DeletionRule rule, long now) {
    for (Sweep earlier : List.copyOf(sweeps.values())) {
      if (earlier.cursor() == null && rule.settles(earlier.rule())) {
        drop(earlier);
      }
    }
    takeTurn(new Sweep(rule, now, prefix(KeptSample.KIND, rule), 0, 0, 0), now);
  }

  void advance(long now) {
    sweeps.values().stream()
        .filter(sweep -> sweep.cursor() != null)
        .findFirst()
        .ifPresent(sweep -> SpareTime.forDeletions().offer(this, now, () -> takeTurn(sweep, now)));
  }

  /** Whether a sample was deleted before it was read. It then leaves a mark like any other. */
  boolean stops(Sample sample, long digest, Origin origin, long now) {
    for (Sweep sweep : sweeps.values()) {
      DeletionRule rule = sweep.rule();
      if (rule.cohort().equals(sample.getCohort())
          && rule.produced().covers(origin)
          && stops(sweep, sample, digest, now)) {
        return true;
      }
    }
    return false;
  }

  private boolean stops(Sweep sweep, Sample sample, long digest, long now) {
    DeletionRule rule = sweep.rule();
    String id = sample.getSampleId();
    SampleFacts facts = Samples.facts(sample);
    KeptSample known = task.find(rule.cohort(), id).orElse(null);
    if (rule.matches(id, facts)) {
      // Other counts under its id may be another specimen's, which the rule does not name.
      if (known == null || known.isDeleted() || (known.digest() == digest && isBefore(rule, id))) {
        flush.run();
        kept.delete(rule.cohort(), id, digest, now);
      }
      return true;
    }
    // A copy need not repeat the facts by which its sample was deleted.
    return known != null
        && rule.goesByFacts()
        && rule.nameIn(facts) == null
        && known.deletedUpTo() >= sweep.receivedAt() * 1000
        && (known.isDeleted() ? known.digest() == digest : !isBefore(rule, id));
  }

  private boolean isBefore(DeletionRule rule, String sampleId) {
    return rule.produced().covers(task.ledger().originOf(rule.cohort(), sampleId));
  }

  private void takeTurn(Sweep begun, long now) {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(SpareTime.TURN_MILLIS);
    flush.run();
    Sweep sweep = begun;
    do {
      sweep = slice(sweep, now);
    } while (sweep.cursor() != null && System.nanoTime() < deadline);
    DeletionRule rule = sweep.rule();
    if (sweep.cursor() == null) {
      task.forwarder()
          .send(
              rule.cohort(),
              new CohortEvent.Swept(
                  rule.id(), partition, sweep.samples(), sweep.replaced(), sweep.spared()));
    }
    if (sweep.cursor() == null && rule.settles(rule)) {
      drop(sweep);
    } else {
      sweeps.put(rule.id(), sweep);
      task.kept().put(sweep.key(), sweep.bytes());
    }
  }

  private Sweep slice(Sweep begun, long now) {
    byte[] cursor = requireNonNull(begun.cursor());
    KeptKey stage = KeptKey.parse(cursor);
    DeletionRule rule = begun.rule();
    Sweep sweep = begun;
    if (stage.isSample() && rule.scope() == DeletionRule.Scope.SAMPLE) {
      KeptSample only = task.find(rule.cohort(), rule.target()).orElse(null);
      return (only == null ? sweep : judge(sweep, Bytes.wrap(cursor), only, now))
          .at(prefix(KeptSample.REPLACED, rule));
    }
    StoreScans.Slice slice =
        StoreScans.after(task.kept(), cursor, PackedBytes.after(prefix(stage.kind(), rule)), SLICE);
    for (KeyValue<Bytes, byte[]> entry : slice.entries()) {
      sweep = judge(sweep, entry.key, KeptSample.parse(entry.value), now);
    }
    return sweep.at(
        slice.more()
            ? slice.lastKey()
            : stage.isSample() ? prefix(KeptSample.REPLACED, rule) : null);
  }

  private Sweep judge(Sweep sweep, Bytes key, KeptSample entry, long now) {
    DeletionRule rule = sweep.rule();
    KeptKey parts = KeptKey.parse(key.get());
    if (entry.isDeleted()
        || !rule.matches(
            parts.name(),
            rule.goesByFacts()
                ? Samples.facts(entry.sample(task.instance().encodings()))
                : SampleFacts.NONE)) {
      return sweep;
    }
    if (parts.isSample()) {
      return isBefore(rule, parts.name())
          ? sweep.plus(
              1,
              kept.delete(
                  rule.cohort(), parts.name(), rule.settles(rule) ? 0 : entry.digest(), now),
              0)
          : sweep.plus(0, 0, 1);
    }
    if (!rule.produced().covers(KeptSample.originIn(key.get()))) {
      return sweep;
    }
    kept.deleteReplaced(key, entry, now);
    return sweep.plus(0, 1, 0);
  }

  private static byte[] prefix(String kind, DeletionRule rule) {
    return rule.scope() == DeletionRule.Scope.SAMPLE
        ? PackedBytes.key(kind, rule.cohort(), rule.target())
        : PackedBytes.key(kind, rule.cohort());
  }

  private void drop(Sweep sweep) {
    if (sweeps.remove(sweep.rule().id()) != null) {
      task.kept().put(sweep.key(), null);
    }
  }
}
