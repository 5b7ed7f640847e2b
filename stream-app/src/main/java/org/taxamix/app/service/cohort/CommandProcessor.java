package org.taxamix.app.service.cohort;

import java.util.Objects;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.Commands;
import org.taxamix.app.service.pacing.CommitPacing;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.service.task.TopicForwarder;
import org.taxamix.avro.CohortCommand;
import org.taxamix.core.data.InputException;

/** Rejects malformed commands, and sends the rest to their cohort's task. */
public final class CommandProcessor implements Processor<byte[], byte[], byte[], Object> {
  public static final String NAME = "check-command";

  private final InstanceContext instance;
  private ProcessorContext<byte[], Object> context;
  private TopicForwarder forwarder;

  public CommandProcessor(InstanceContext instance) {
    this.instance = instance;
  }

  @Override
  public void init(ProcessorContext<byte[], Object> newContext) {
    context = newContext;
    forwarder = new TopicForwarder(context, NAME, instance);
    CommitPacing.schedule(context, instance.settings());
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    try {
      CohortCommand command =
          Commands.checked(
              instance
                  .encodings()
                  .commands()
                  .decode(
                      Objects.requireNonNullElse(record.value(), new byte[0]), record.headers()));
      if (command.getAction().equals(Commands.IMPORT)
          && !instance.cohorts().admits(command.getCohort(), context.currentSystemTimeMs())) {
        throw new InputException(instance.cohorts().refusal());
      }
      forwarder.send(
          command.getCohort(),
          new CohortEvent.Command(
              instance
                  .encodings()
                  .requireFits(instance.encodings().commands().singleObject(command))));
    } catch (InputException | SerializationException bad) {
      forwarder.reject(record.key(), record.value(), "command", bad.getMessage());
    }
  }
}
