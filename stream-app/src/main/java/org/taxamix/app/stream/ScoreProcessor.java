package org.taxamix.app.stream;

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
import org.taxamix.app.config.Setting;
import org.taxamix.app.stream.task.CohortEvent;
import org.taxamix.app.stream.task.Expiry;
import org.taxamix.app.stream.task.ModelCatalog;
import org.taxamix.app.stream.task.Outlet;
import org.taxamix.app.stream.task.Surroundings;
import org.taxamix.app.wire.Micros;
import org.taxamix.app.wire.Packed;
import org.taxamix.app.wire.Samples;
import org.taxamix.avro.Sample;
import org.taxamix.core.internal.scoring.Scoring;

/** Gives each accepted sample exactly one assignment: now, or once its cohort has a model. */
final class ScoreProcessor implements Processor<byte[], Arrival, byte[], Object> {
  /** By sample: when it was accepted, and the digest of its counts. */
  static final String LEDGER = "ledger";

  static final String WAITING = "waiting";
  static final String TRAY = "tray";

  private static final long BEHIND_MILLIS = 100;

  /** Waiting samples scored in one punctuation, which must end well within a transaction. */
  private static final int RELEASE_BATCH = 250;

  private final Surroundings around;
  private final int cohortLimit;
  private final int waitingLimit;
  private ProcessorContext<byte[], Object> context;
  private KeyValueStore<Bytes, byte[]> ledger;
  private WaitingRoom waiting;
  private Tray tray;
  private Assigner assigner;
  private ModelCatalog catalog;
  private Outlet outlet;

  ScoreProcessor(Surroundings around) {
    this.around = around;
    cohortLimit = around.settings().number(Setting.LIMIT_COHORTS);
    waitingLimit = around.settings().number(Setting.LIMIT_WAITING);
  }

  @Override
  public void init(ProcessorContext<byte[], Object> newContext) {
    context = newContext;
    ledger = context.getStateStore(LEDGER);
    waiting = new WaitingRoom(context.getStateStore(WAITING), around);
    catalog = new ModelCatalog(context, around.models());
    outlet = new Outlet(context, ValidateProcessor.NEXT, around);
    tray = new Tray(context.getStateStore(TRAY), around.wire());
    assigner = new Assigner(around, outlet);
    context.schedule(Duration.ofMillis(20), PunctuationType.WALL_CLOCK_TIME, now -> release());
    Expiry.schedule(context, ledger, around.settings());
  }

  @Override
  public void process(Record<byte[], Arrival> record) {
    Arrival arrival = record.value();
    Sample sample = arrival.sample();
    Bytes key = Bytes.wrap(record.key());
    long digest = Samples.digest(sample);
    byte[] earlier = ledger.get(key);
    if (earlier != null && Packed.number(earlier, 1) == digest) {
      around.metrics().retried();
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
      around.metrics().corrected();
    }
    ledger.put(key, Packed.value(new byte[0], context.currentSystemTimeMs(), digest));
    outlet.send(
        sample.getCohort(),
        new CohortEvent(
            corrects ? CohortEvent.Kind.CORRECTION : CohortEvent.Kind.SAMPLE,
            arrival.order(),
            Samples.reads(sample),
            sample.getSampleId(),
            arrival.encoded()));
  }

  /** Lets a sample wait for a first model, unless that passes a limit. */
  private boolean admit(Arrival arrival, byte[] key) {
    String cohort = arrival.sample().getCohort();
    boolean isNew = waiting.count(cohort) == 0 && !catalog.knows(cohort);
    if (isNew && Math.max(catalog.cohorts(), waiting.cohorts().size()) >= cohortLimit) {
      outlet.reject(
          key,
          arrival.encoded(),
          "limit",
          "There are already "
              + cohortLimit
              + " cohorts. Use one of them or raise limits.cohorts, then send the sample again.");
      return false;
    }
    if (waiting.count(cohort) >= waitingLimit) {
      outlet.reject(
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
  private void score(Arrival arrival) {
    if (tray.isEmpty() && context.currentSystemTimeMs() - arrival.order() / 1000 < BEHIND_MILLIS) {
      score(List.of(arrival));
    } else {
      tray.add(arrival);
      if (tray.isFull()) {
        score(tray.take());
      }
    }
  }

  private void score(List<Arrival> arrivals) {
    Map<String, List<Arrival>> byCohort = new LinkedHashMap<>();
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
    arrivals.forEach(arrival -> around.metrics().latency(now - arrival.order()));
  }

  private void release() {
    around.heartbeat().beat(context.taskId().toString());
    score(tray.take());
    int room = RELEASE_BATCH;
    for (String cohort : waiting.cohorts()) {
      Optional<Scoring> model = room > 0 ? catalog.active(cohort) : Optional.empty();
      if (model.isPresent()) {
        List<Arrival> released = waiting.take(cohort, room);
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
      around.heartbeat().stop(context.taskId().toString());
    }
  }
}
