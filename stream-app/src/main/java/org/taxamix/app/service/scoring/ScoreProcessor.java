package org.taxamix.app.service.scoring;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.task.CommitPacing;
import org.taxamix.app.service.task.Expiry;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.service.task.ModelCatalog;
import org.taxamix.app.service.task.SpareTime;
import org.taxamix.app.service.task.StoreRewrite;
import org.taxamix.app.service.task.TopicForwarder;
import org.taxamix.app.settings.Setting;
import org.taxamix.avro.Sample;
import org.taxamix.core.Scorer;
import org.taxamix.io.sample.SampleJson;

/** Gives each accepted sample exactly one assignment: now, or once its cohort has a model. */
public final class ScoreProcessor implements Processor<byte[], ScoringInput, byte[], Object> {
  /** By sample: when it was accepted, the digest of its counts, and what was last published. */
  public static final String LEDGER = "ledger";

  public static final String WAITING = "waiting";

  /** Streams finds its state by this name, so it stays. */
  public static final String BATCH = "tray";

  private static final long BEHIND_MILLIS = 100;

  /** Behind a backlog a batch gets this long to fill, or a slow thread would score one by one. */
  private static final long FILL_MILLIS = 200;

  /** Waiting samples scored in one punctuation, which must end well within a transaction. */
  private static final int RELEASE_BATCH = 250;

  private final InstanceContext instance;
  private final int cohortLimit;
  private final int waitingLimit;
  private ProcessorContext<byte[], Object> context;
  private KeyValueStore<Bytes, byte[]> ledger;
  private WaitingSamples waiting;
  private ScoringBatch batch;
  private Assigner assigner;
  private ModelCatalog catalog;
  private TopicForwarder forwarder;
  private Rescoring rescoring;
  private KeptSamples kept;
  private StoreRewrite rewrite;
  private long flushedAt;

  public ScoreProcessor(InstanceContext instance) {
    this.instance = instance;
    cohortLimit = instance.settings().number(Setting.LIMIT_COHORTS);
    waitingLimit = instance.settings().number(Setting.LIMIT_WAITING);
  }

  @Override
  public void init(ProcessorContext<byte[], Object> newContext) {
    context = newContext;
    ledger = context.getStateStore(LEDGER);
    waiting = new WaitingSamples(context.getStateStore(WAITING), instance);
    catalog = new ModelCatalog(context, instance.models());
    forwarder = new TopicForwarder(context, ValidateProcessor.NEXT, instance);
    batch = new ScoringBatch(context.getStateStore(BATCH), instance.encodings());
    assigner = new Assigner(instance, forwarder);
    KeyValueStore<Bytes, byte[]> keptStore = context.getStateStore(Topics.KEPT_STORE);
    ScoringTask task = new ScoringTask(instance, catalog, forwarder, ledger, keptStore);
    rescoring = new Rescoring(task, waiting);
    kept = new KeptSamples(task, waiting, rescoring);
    rewrite =
        new StoreRewrite(
            taskName(),
            List.of(context.getStateStore(BATCH), context.getStateStore(WAITING), keptStore),
            forwarder,
            (store, slice) -> {
              if (store.name().equals(Topics.KEPT_STORE)) {
                kept.republish(slice, context.currentSystemTimeMs());
              }
            });
    context.schedule(Duration.ofMillis(20), PunctuationType.WALL_CLOCK_TIME, this::tick);
    CommitPacing.schedule(context, instance.settings());
    Expiry.schedule(context, ledger, instance.settings());
    Expiry.schedule(context, keptStore, instance.settings(), kept::withdraw);
  }

  @Override
  public void process(Record<byte[], ScoringInput> record) {
    ScoringInput input = record.value();
    if (input instanceof AcceptedSample arrival) {
      arrive(arrival, record.key());
    } else if (input instanceof ScoringInput.Keep keep) {
      byte[] entry = ledger.get(Bytes.wrap(record.key()));
      if (isOf(entry, Samples.digest(keep.replayed().sample()))) {
        kept.adopt(keep.replayed(), entry);
      }
    } else if (input instanceof ScoringInput.Delete delete) {
      score(batch.take());
      kept.delete(delete.cohort(), delete.sampleId(), context.currentSystemTimeMs());
    } else if (input instanceof ScoringInput.Rewrite asked) {
      rewrite.start(asked.purgeBegan());
    }
  }

  private static boolean isOf(byte @Nullable [] ledgerEntry, long digest) {
    return ledgerEntry != null && PackedBytes.number(ledgerEntry, 1) == digest;
  }

  private void arrive(AcceptedSample arrival, byte[] key) {
    Sample sample = arrival.sample();
    long digest = Samples.digest(sample);
    byte[] earlier = ledger.get(Bytes.wrap(key));
    if (isOf(earlier, digest)) {
      repeat(kept.adopt(arrival, earlier), sample, key);
      return;
    }
    boolean hasModel = catalog.active(sample.getCohort()).isPresent();
    if (!hasModel && !mayWait(arrival, key)) {
      return;
    }
    boolean corrects = earlier != null;
    if (corrects) {
      instance.metrics().corrected();
      waiting.remove(sample.getCohort(), sample.getSampleId());
    }
    AcceptedSample accepted = kept.accept(arrival, digest, corrects, context.currentSystemTimeMs());
    if (hasModel) {
      score(accepted);
    } else {
      hold(accepted);
    }
  }

  /** Known counts are a retry, or an update if they come with other facts. */
  private void repeat(KeptSample known, Sample repeat, byte[] key) {
    Sample before = known.sample(instance.encodings());
    Sample after = Samples.updated(before, repeat);
    if (Samples.facts(after).equals(Samples.facts(before)) || !instance.allInstancesNew().get()) {
      instance.metrics().retried();
    } else if (after.getMetadata().size() > SampleJson.MAX_METADATA_ENTRIES
        || instance.encodings().samples().singleObject(after).length
            > instance.encodings().sampleBytes()) {
      forwarder.reject(
          key,
          instance.encodings().samples().singleObject(repeat),
          "invalid",
          "With this update the sample would have too much metadata. Delete it and send it anew.");
    } else {
      // It may be in the batch, with its old facts.
      score(batch.take());
      kept.update(known, after, context.currentSystemTimeMs());
      instance.metrics().updated();
    }
  }

  private void hold(AcceptedSample arrival) {
    waiting.add(arrival);
    rescoring.follow(arrival.sample().getCohort(), 0);
  }

  /** Rejects a sample that would pass a limit by waiting for a first model. */
  private boolean mayWait(AcceptedSample arrival, byte[] key) {
    String cohort = arrival.sample().getCohort();
    boolean isNew = waiting.count(cohort) == 0 && !catalog.knows(cohort);
    if (isNew && Math.max(catalog.cohorts(), waiting.cohorts().size()) >= cohortLimit) {
      forwarder.reject(
          key,
          arrival.encoded(),
          "limit",
          "There are already "
              + cohortLimit
              + " cohorts. Use one of them or raise limits.cohorts, then send the sample again.");
      return false;
    }
    if (waiting.count(cohort) >= waitingLimit) {
      forwarder.reject(
          key,
          arrival.encoded(),
          "limit",
          "Too many samples wait for this cohort's first model. Mend its refit or raise limits.waiting-samples, then send the sample again.");
      return false;
    }
    return true;
  }

  /** A sample that has just arrived is scored at once; only a backlog is worth batching. */
  private void score(AcceptedSample arrival) {
    if (batch.isEmpty() && context.currentSystemTimeMs() - arrival.order() / 1000 < BEHIND_MILLIS) {
      score(List.of(arrival));
    } else {
      batch.add(arrival);
      if (batch.isFull()) {
        score(batch.take());
      }
    }
  }

  private void score(List<AcceptedSample> arrivals) {
    Map<String, List<AcceptedSample>> byCohort = new LinkedHashMap<>();
    arrivals.forEach(
        arrival ->
            byCohort
                .computeIfAbsent(arrival.sample().getCohort(), cohort -> new ArrayList<>())
                .add(arrival));
    // After a move, this instance may not have the model that the last one had.
    byCohort.forEach(
        (cohort, own) ->
            catalog
                .active(cohort)
                .ifPresentOrElse(
                    model -> assign(cohort, own, model), () -> own.forEach(this::hold)));
    long now = Micros.of(Instant.now());
    arrivals.forEach(arrival -> instance.metrics().latency(now - arrival.order()));
  }

  private void assign(String cohort, List<AcceptedSample> arrivals, Scorer model) {
    rescoring.follow(cohort, model.model().version());
    assigner.assign(arrivals, model, catalog.names(cohort), context.currentSystemTimeMs());
  }

  private void tick(long now) {
    instance.heartbeat().beat(taskName());
    if (!SpareTime.ofThisThread().isBehind(now) || Math.abs(now - flushedAt) >= FILL_MILLIS) {
      flushedAt = now;
      score(batch.take());
    }
    int room = RELEASE_BATCH;
    for (String cohort : waiting.cohorts()) {
      Optional<Scorer> model = room > 0 ? catalog.active(cohort) : Optional.empty();
      if (model.isPresent()) {
        List<AcceptedSample> released = waiting.take(cohort, room);
        assign(cohort, released, model.get());
        room -= released.size();
      }
    }
    rewrite.advance();
    rescoring.advance(now);
  }

  @Override
  public void close() {
    // Streams also closes a processor that it never initialised.
    if (context != null) {
      waiting.close();
      instance.heartbeat().stop(taskName());
    }
  }

  private String taskName() {
    return Topics.taskName(instance.topics().rerouted(), context.taskId().partition());
  }
}
