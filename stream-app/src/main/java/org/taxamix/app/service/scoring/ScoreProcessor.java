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
import org.taxamix.app.service.catalog.ModelCatalog;
import org.taxamix.app.service.kafka.records.DeletionRule;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Instruction;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.Rewrite;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.pacing.CommitPacing;
import org.taxamix.app.service.pacing.SpareTime;
import org.taxamix.app.service.store.Expiry;
import org.taxamix.app.service.store.StoreRewrite;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.service.task.TopicForwarder;
import org.taxamix.app.settings.Setting;
import org.taxamix.avro.Sample;
import org.taxamix.core.Scorer;

/** Gives each accepted sample exactly one assignment: now, or once its cohort has a model. */
public final class ScoreProcessor
    implements Processor<byte[], ScoringInput, byte[], Object>, Instruction.Handler {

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

  private final int waitingLimit;
  private ProcessorContext<byte[], Object> context;
  private ScoringTask task;
  private WaitingSamples waiting;
  private ScoringBatch batch;
  private Assigner assigner;
  private ModelCatalog catalog;
  private TopicForwarder forwarder;
  private Rescoring rescoring;
  private KeptSamples kept;
  private DeletionRules rules;
  private long flushedAt;

  public ScoreProcessor(InstanceContext instance) {
    this.instance = instance;

    waitingLimit = instance.settings().number(Setting.LIMIT_WAITING);
  }

  @Override
  public void init(ProcessorContext<byte[], Object> newContext) {
    context = newContext;
    Ledger ledger = new Ledger(context.getStateStore(LEDGER));
    waiting = new WaitingSamples(context.getStateStore(WAITING), instance);
    catalog = new ModelCatalog(context, instance.models());
    forwarder = new TopicForwarder(context, ValidateProcessor.NEXT, instance);
    batch = new ScoringBatch(context.getStateStore(BATCH), instance.encodings());
    assigner = new Assigner(instance, forwarder);
    KeyValueStore<Bytes, byte[]> keptStore = context.getStateStore(Topics.KEPT_STORE);
    task = new ScoringTask(instance, catalog, forwarder, ledger, keptStore);
    rescoring = new Rescoring(task, waiting);
    kept = new KeptSamples(task, waiting, rescoring);
    rules = new DeletionRules(task, kept, context.taskId().partition(), this::flush);
    context.schedule(Duration.ofMillis(20), PunctuationType.WALL_CLOCK_TIME, this::tick);
    CommitPacing.schedule(context, instance.settings());
    Expiry.schedule(context, ledger.store(), instance.settings());
    Expiry.schedule(context, keptStore, instance.settings(), kept::expired);
  }

  @Override
  public void process(Record<byte[], ScoringInput> record) {
    if (record.value() instanceof ScoringInput.Arrival arrival) {
      arrive(arrival);
    } else if (record.value() instanceof ScoringInput.Instructed instructed) {
      instructed.instruction().passTo(this);
    }
  }

  @Override
  public void keep(Instruction.Keep replay) {
    Sample sample = instance.encodings().stored(replay.encoded());
    task.ledger()
        .find(sample.getCohort(), sample.getSampleId())
        .filter(entry -> entry.digest() == Samples.digest(sample))
        .ifPresent(
            entry ->
                kept.adopt(
                    new AcceptedSample(sample, replay.encoded(), replay.order(), false), entry));
  }

  @Override
  public void delete(Instruction.Delete sample) {
    flush();
    kept.delete(sample.cohort(), sample.sampleId(), 0, context.currentSystemTimeMs());
  }

  @Override
  public void updateFacts(Instruction.UpdateFacts row) {
    Sample facts = instance.encodings().samples().decode(row.encoded());
    task.find(facts.getCohort(), facts.getSampleId())
        .filter(known -> !known.isDeleted())
        .ifPresent(known -> repeat(known, facts));
  }

  @Override
  public void apply(DeletionRule rule) {
    rules.add(rule, context.currentSystemTimeMs());
  }

  @Override
  public void rewrite(Rewrite request) {

    StoreRewrite.carryOut(
        request, context, instance.topics(), List.of(BATCH, WAITING, Topics.KEPT_STORE));
    if (request.topic().equals(instance.topics().current())) {
      kept.republish(request.keys(), context.currentSystemTimeMs());
    }
  }

  private void arrive(ScoringInput.Arrival arrival) {
    Sample sample = arrival.sample().sample();
    long digest = Samples.digest(sample);
    long now = context.currentSystemTimeMs();
    if (rules.stops(sample, digest, arrival.origin(), now)) {
      return;
    }
    LedgerEntry earlier = task.ledger().find(sample.getCohort(), sample.getSampleId()).orElse(null);
    if (earlier != null && earlier.digest() == digest) {
      repeat(kept.adopt(arrival.sample(), earlier), sample);
      return;
    }
    boolean hasModel = catalog.active(sample.getCohort()).isPresent();
    if (!hasModel && !mayWait(sample)) {
      return;
    }
    if (earlier != null) {
      instance.metrics().corrected();
      waiting.remove(sample.getCohort(), sample.getSampleId());
    }
    AcceptedSample accepted = kept.accept(arrival, digest, earlier, now);
    if (hasModel) {
      score(accepted);
    } else {
      hold(accepted);
    }
  }

  /** Known counts are a retry, or an update if they come with other facts. */
  private void repeat(KeptSample known, Sample repeat) {
    Sample before = known.sample(instance.encodings());
    Sample after = Samples.updated(before, repeat);
    if (Samples.facts(after).equals(Samples.facts(before))) {
      instance.metrics().retried();
    } else if (!instance.encodings().takesUpdate(after)) {
      reject(repeat, "invalid", Encodings.UPDATE_TOO_LARGE);
    } else {
      // It may be in the batch, with its old facts.
      flush();
      kept.update(known, after, context.currentSystemTimeMs());
      instance.metrics().updated();
    }
  }

  private void reject(Sample sample, String cause, String reason) {
    forwarder.reject(
        Topics.key(sample.getCohort(), sample.getSampleId()),
        instance.encodings().samples().singleObject(sample),
        cause,
        reason);
  }

  private void flush() {
    score(batch.take());
  }

  private void hold(AcceptedSample arrival) {
    waiting.add(arrival);
    rescoring.follow(arrival.sample().getCohort(), 0);
  }

  /** Rejects a sample that would pass a limit by waiting for a first model. */
  private boolean mayWait(Sample sample) {
    String cohort = sample.getCohort();
    if (waiting.count(cohort) == 0
        && !instance.cohorts().admits(cohort, context.currentSystemTimeMs())) {
      reject(sample, "limit", instance.cohorts().refusal() + " Then send the sample again.");
      return false;
    }
    if (waiting.count(cohort) >= waitingLimit) {
      reject(
          sample,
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
        flush();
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
      flush();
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
    rules.advance(now);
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
