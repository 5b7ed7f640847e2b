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
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.service.task.CohortEvent;
import org.taxamix.app.service.task.Expiry;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.service.task.ModelCatalog;
import org.taxamix.app.service.task.TopicForwarder;
import org.taxamix.app.settings.Setting;
import org.taxamix.avro.Sample;
import org.taxamix.core.Scorer;

/** Gives each accepted sample exactly one assignment: now, or once its cohort has a model. */
public final class ScoreProcessor implements Processor<byte[], AcceptedSample, byte[], Object> {
  /** By sample: when it was accepted, and the digest of its counts. */
  public static final String LEDGER = "ledger";

  public static final String WAITING = "waiting";

  /** Streams finds its state by this name, so it stays. */
  public static final String BATCH = "tray";

  private static final long BEHIND_MILLIS = 100;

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
    context.schedule(Duration.ofMillis(20), PunctuationType.WALL_CLOCK_TIME, now -> release());
    Expiry.schedule(context, ledger, instance.settings());
  }

  @Override
  public void process(Record<byte[], AcceptedSample> record) {
    AcceptedSample arrival = record.value();
    Sample sample = arrival.sample();
    Bytes key = Bytes.wrap(record.key());
    long digest = Samples.digest(sample);
    byte[] earlier = ledger.get(key);
    if (earlier != null && PackedBytes.number(earlier, 1) == digest) {
      instance.metrics().retried();
      return;
    }
    boolean corrects = earlier != null;
    if (catalog.active(sample.getCohort()).isPresent()) {
      if (corrects) {
        waiting.remove(sample);
      }
      score(corrects ? arrival.asCorrection() : arrival);
    } else if (!admit(arrival, record.key())) {
      return;
    }
    if (corrects) {
      instance.metrics().corrected();
    }
    ledger.put(key, PackedBytes.value(new byte[0], context.currentSystemTimeMs(), digest));
    forwarder.send(
        sample.getCohort(),
        new CohortEvent(
            corrects ? CohortEvent.Kind.CORRECTION : CohortEvent.Kind.SAMPLE,
            arrival.order(),
            Samples.reads(sample),
            sample.getSampleId(),
            arrival.encoded()));
  }

  /** Lets a sample wait for a first model, unless that passes a limit. */
  private boolean admit(AcceptedSample arrival, byte[] key) {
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
    waiting.add(arrival);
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
                    model -> assigner.assign(own, model, context.currentSystemTimeMs()),
                    () -> own.forEach(waiting::add)));
    long now = Micros.of(Instant.now());
    arrivals.forEach(arrival -> instance.metrics().latency(now - arrival.order()));
  }

  private void release() {
    instance.heartbeat().beat(context.taskId().toString());
    score(batch.take());
    int room = RELEASE_BATCH;
    for (String cohort : waiting.cohorts()) {
      Optional<Scorer> model = room > 0 ? catalog.active(cohort) : Optional.empty();
      if (model.isPresent()) {
        List<AcceptedSample> released = waiting.take(cohort, room);
        assigner.assign(released, model.get(), context.currentSystemTimeMs());
        room -= released.size();
      }
    }
  }

  @Override
  public void close() {
    // Streams also closes a processor that it never initialised.
    if (context != null) {
      waiting.close();
      instance.heartbeat().stop(context.taskId().toString());
    }
  }
}
