package org.taxamix.app.stream.cohort;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.taxamix.app.sample.Names;
import org.taxamix.app.stream.task.CohortEvent;
import org.taxamix.app.stream.task.Expiry;
import org.taxamix.app.stream.task.ModelCatalog;
import org.taxamix.app.stream.task.Outlet;
import org.taxamix.app.stream.task.Ranges;
import org.taxamix.app.stream.task.Surroundings;
import org.taxamix.app.wire.Commands;
import org.taxamix.app.wire.Packed;
import org.taxamix.avro.CohortCommand;
import org.taxamix.core.data.InputException;

/**
 * Hands each event to its {@link Cohort}, and gives every cohort of the partition a regular turn.
 */
public final class CohortProcessor implements Processor<byte[], byte[], byte[], Object> {
  public static final String NAME = "cohort";
  public static final String WINDOW = "window";
  public static final String SUBJECTS = "subjects";
  public static final String STATE = "cohorts";

  /**
   * A punctuation stops here and the next goes on, so that none comes near a transaction's timeout.
   */
  private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  private final Surroundings around;
  private final RefitPool refits;
  private final Map<String, Cohort> cohorts = new HashMap<>();
  private final Deque<Cohort> turns = new ArrayDeque<>();
  private ProcessorContext<byte[], Object> context;
  private Workplace workplace;
  private SubjectPaths subjects;

  public CohortProcessor(Surroundings around, RefitPool refits) {
    this.around = around;
    this.refits = refits;
  }

  @Override
  public void init(ProcessorContext<byte[], Object> newContext) {
    context = newContext;
    workplace =
        new Workplace(
            around,
            refits,
            new ModelCatalog(context, around.models()),
            new Outlet(context, NAME, around),
            context.getStateStore(STATE),
            context.getStateStore(WINDOW));
    subjects = new SubjectPaths(context.getStateStore(SUBJECTS), workplace.outlet(), around.wire());
    Ranges.after(workplace.state(), null, null, Long.MAX_VALUE).stream()
        .map(entry -> entry.key.get())
        .filter(key -> Arrays.equals(key, Packed.key(Packed.textIn(key, 0), SampleWindow.COUNTERS)))
        .forEach(key -> cohort(Packed.textIn(key, 0)));
    context.schedule(Duration.ofMillis(50), PunctuationType.WALL_CLOCK_TIME, this::tick);
    Expiry.schedule(context, context.getStateStore(SUBJECTS), around.settings());
  }

  private Cohort cohort(String name) {
    return cohorts.computeIfAbsent(
        name,
        missing -> {
          turns.add(new Cohort(name, workplace));
          return turns.getLast();
        });
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    long now = context.currentSystemTimeMs();
    try {
      String name =
          Names.cohort(new String(Objects.requireNonNullElse(record.key(), new byte[0]), UTF_8));
      CohortEvent event =
          CohortEvent.parse(Objects.requireNonNullElse(record.value(), new byte[0]));
      switch (event.kind()) {
        case SAMPLE, CORRECTION -> accept(name, event, now);
        case ASSIGNMENT ->
            subjects.hold(
                around.wire().assignments().decode(event.payload()),
                context.recordMetadata().orElseThrow().offset(),
                now);
        case COMMAND ->
            obey(
                name,
                Commands.checked(around.wire().commands().decode(event.payload())),
                event,
                now);
      }
    } catch (InputException | SerializationException damaged) {
      workplace.outlet().reject(record.key(), record.value(), "unreadable", damaged.getMessage());
    }
  }

  private void accept(String name, CohortEvent event, long now) {
    if (!around.wire().samples().isSingleObject(event.payload())) {
      throw new SerializationException("A cohort event holds no sample.");
    }
    cohort(name).accept(event, now);
  }

  private void obey(String name, CohortCommand command, CohortEvent event, long now) {
    if (!cohorts.containsKey(name) && !command.getAction().equals(Commands.IMPORT)) {
      workplace
          .outlet()
          .reject(
              name.getBytes(UTF_8),
              event.payload(),
              "command",
              "There is no cohort " + Names.quote(name) + ". Send it samples or import a model.");
    } else {
      cohort(name)
          .obey(command, now)
          .ifPresent(
              error ->
                  workplace
                      .outlet()
                      .reject(name.getBytes(UTF_8), event.payload(), "command", error));
    }
  }

  private void tick(long now) {
    around.heartbeat().beat(context.taskId().toString());
    subjects.release(now);
    long start = System.nanoTime();
    for (int left = turns.size(); left > 0 && System.nanoTime() - start < TURN_NANOS; left--) {
      turns.addLast(turns.removeFirst());
      turns.getLast().tick(now);
    }
  }

  /** The task may be moving, or its transaction lost, so refits under way must not publish. */
  @Override
  public void close() {
    turns.forEach(Cohort::abandonRefit);
    turns.clear();
    cohorts.clear();
    if (context != null) {
      around.heartbeat().stop(context.taskId().toString());
    }
  }
}
