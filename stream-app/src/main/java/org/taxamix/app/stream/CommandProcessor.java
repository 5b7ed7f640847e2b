package org.taxamix.app.stream;

import java.util.Objects;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.taxamix.app.config.Setting;
import org.taxamix.app.stream.task.CohortEvent;
import org.taxamix.app.stream.task.ModelCatalog;
import org.taxamix.app.stream.task.Outlet;
import org.taxamix.app.stream.task.Surroundings;
import org.taxamix.app.wire.Commands;
import org.taxamix.avro.CohortCommand;
import org.taxamix.core.data.InputException;

/** Rejects malformed commands, and sends the rest to their cohort's task. */
final class CommandProcessor implements Processor<byte[], byte[], byte[], Object> {
  static final String NAME = "check-command";

  private final Surroundings around;
  private ModelCatalog catalog;
  private Outlet outlet;

  CommandProcessor(Surroundings around) {
    this.around = around;
  }

  @Override
  public void init(ProcessorContext<byte[], Object> context) {
    catalog = new ModelCatalog(context, around.models());
    outlet = new Outlet(context, NAME, around);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    try {
      CohortCommand command =
          Commands.checked(
              around
                  .wire()
                  .commands()
                  .decode(Objects.requireNonNullElse(record.value(), new byte[0])));
      if (!catalog.knows(command.getCohort())
          && catalog.cohorts() >= around.settings().number(Setting.LIMIT_COHORTS)) {
        throw new InputException("The limit on cohorts is reached. Raise limits.cohorts.");
      }
      outlet.send(
          command.getCohort(),
          CohortEvent.of(CohortEvent.Kind.COMMAND, around.wire().commands().singleObject(command)));
    } catch (InputException | SerializationException bad) {
      outlet.reject(record.key(), record.value(), "command", bad.getMessage());
    }
  }
}
