package org.taxamix.app.service.cohort;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.taxamix.app.service.catalog.ModelCatalog;
import org.taxamix.app.service.kafka.records.ClusterNaming;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.CohortEventCodec;
import org.taxamix.app.service.kafka.records.Commands;
import org.taxamix.app.service.kafka.records.Deletion;
import org.taxamix.app.service.kafka.records.Rewrite;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.pacing.CommitPacing;
import org.taxamix.app.service.pacing.SpareTime;
import org.taxamix.app.service.store.Expiry;
import org.taxamix.app.service.store.StoreRewrite;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.service.task.TopicForwarder;
import org.taxamix.avro.CohortCommand;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/** Hands each event to its {@link Cohort}. */
public final class CohortProcessor implements Processor<byte[], byte[], byte[], Object> {
  public static final String NAME = "cohort";
  public static final String WINDOW = "window";
  public static final String SUBJECTS = "subjects";
  public static final String STATE = "cohorts";

  private final InstanceContext instance;
  private final RefitPool refits;
  private final int partitions;
  private ProcessorContext<byte[], Object> context;
  private TopicForwarder forwarder;
  private Cohorts cohorts;
  private SubjectPaths subjects;
  private Deletions deletions;

  /** {@code partitions} is the number of scoring tasks. */
  public CohortProcessor(InstanceContext instance, RefitPool refits, int partitions) {
    this.instance = instance;
    this.refits = refits;
    this.partitions = partitions;
  }

  @Override
  public void init(ProcessorContext<byte[], Object> newContext) {
    context = newContext;
    forwarder = new TopicForwarder(context, NAME, instance);
    CohortTask task =
        new CohortTask(
            instance,
            refits,
            new ModelCatalog(context, instance.models()),
            forwarder,
            context.getStateStore(STATE),
            context.getStateStore(WINDOW));
    cohorts = new Cohorts(task);
    subjects = new SubjectPaths(context.getStateStore(SUBJECTS), forwarder, instance.encodings());
    deletions = new Deletions(task, cohorts, partitions);
    context.schedule(Duration.ofMillis(50), PunctuationType.WALL_CLOCK_TIME, this::tick);
    CommitPacing.schedule(context, instance.settings());
    Expiry.schedule(context, context.getStateStore(SUBJECTS), instance.settings());
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    long now = context.currentSystemTimeMs();
    SpareTime.ofThisThread().noteRecord(record.timestamp(), now);
    try {
      String name =
          Names.cohort(new String(Objects.requireNonNullElse(record.key(), new byte[0]), UTF_8));
      CohortEventCodec.read(
              Objects.requireNonNullElse(record.value(), new byte[0]), record.headers())
          .ifPresent(event -> event.passTo(new Delivery(name, now)));
    } catch (InputException | SerializationException damaged) {
      forwarder.reject(record.key(), record.value(), "unreadable", damaged.getMessage());
    }
  }

  private void tick(long now) {
    instance.heartbeat().beat(taskName());
    subjects.release(now);
    cohorts.tick(now);
  }

  /** The task may be moving, or its transaction lost, so refits under way must not publish. */
  @Override
  public void close() {
    // Streams also closes a processor that it never initialised.
    if (cohorts != null) {
      cohorts.close();
      instance.heartbeat().stop(taskName());
    }
  }

  private String taskName() {
    return Topics.taskName(instance.topics().cohortEvents(), context.taskId().partition());
  }

  /** What each event does to one cohort. */
  private final class Delivery implements CohortEvent.Handler {
    private final String name;
    private final long now;

    Delivery(String name, long now) {
      this.name = name;
      this.now = now;
    }

    @Override
    public void arrived(CohortEvent.Arrived event) {
      accept(event.sample(), false);
    }

    @Override
    public void corrected(CohortEvent.Corrected event) {
      accept(event.sample(), true);
      cohorts.open(name).replaced(event.sample().sampleId(), event.replacedBy(), now);
    }

    private void accept(CohortEvent.WindowSample sample, boolean corrects) {
      if (!instance.encodings().samples().isSingleObject(sample.encoded())) {
        throw new SerializationException("A cohort event holds no sample.");
      }
      cohorts.open(name).accept(sample, corrects, now);
    }

    @Override
    public void setAside(CohortEvent.SetAside event) {
      cohorts.open(name).setAside();
      cohorts.open(name).replaced(event.sampleId(), event.replacedBy(), now);
    }

    @Override
    public void updated(CohortEvent.Updated event) {
      cohorts.find(name).ifPresent(cohort -> cohort.update(event.sample(), now));
    }

    @Override
    public void removed(CohortEvent.Removed event) {
      cohorts.find(name).ifPresent(cohort -> cohort.remove(event.sampleId(), now));
    }

    @Override
    public void expired(CohortEvent.Expired event) {
      cohorts.find(name).ifPresent(cohort -> cohort.expire(event.sampleId(), now));
    }

    @Override
    public void returned(CohortEvent.Returned event) {
      cohorts.find(name).ifPresent(cohort -> cohort.restore(event.sample(), now));
    }

    @Override
    public void assigned(CohortEvent.Assigned event) {
      subjects.hold(event.assignment(), context.recordMetadata().orElseThrow().offset(), now);
    }

    @Override
    public void visited(CohortEvent.Visited event) {
      subjects.visit(instance.encodings().assignments().decode(event.assignment()), now);
    }

    @Override
    public void deleted(CohortEvent.Deleted event) {
      subjects.delete(name, event.sampleId());
      cohorts.find(name).ifPresent(cohort -> cohort.remove(event.sampleId(), now));
    }

    @Override
    public void command(CohortEvent.Command event) {
      CohortCommand command =
          Commands.checked(instance.encodings().commands().decode(event.encoded()));
      Optional<String> error =
          cohorts.find(name).isEmpty() && !command.getAction().equals(Commands.IMPORT)
              ? Optional.of(
                  "There is no cohort "
                      + Names.quote(name)
                      + ". Send it samples or import a model.")
              : cohorts.open(name).obey(command, now);
      error.ifPresent(
          reason -> forwarder.reject(name.getBytes(UTF_8), event.encoded(), "command", reason));
    }

    @Override
    public void naming(ClusterNaming event) {
      cohorts.find(name).ifPresent(cohort -> cohort.obey(event, now));
    }

    @Override
    public void deletion(Deletion event) {
      deletions.begin(name, event, now);
    }

    @Override
    public void swept(CohortEvent.Swept event) {
      deletions.swept(name, event, now);
    }

    @Override
    public void runFailed(CohortEvent.RunFailed event) {
      cohorts.find(name).ifPresent(cohort -> cohort.notifications().runFailed(event, now));
    }

    @Override
    public void rewrite(Rewrite event) {
      StoreRewrite.carryOut(event, context, instance.topics(), List.of(WINDOW, SUBJECTS));
    }
  }
}
