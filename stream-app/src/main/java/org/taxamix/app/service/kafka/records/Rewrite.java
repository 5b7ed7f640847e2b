package org.taxamix.app.service.kafka.records;

import java.util.List;

/**
 * A purge's request to a task to write some entries again, so that their earlier records can be cut
 * off.
 *
 * @param topic a store's changelog, or the current topic
 */
public record Rewrite(String topic, List<byte[]> keys) implements CohortEvent, Instruction {
  @Override
  public void passTo(CohortEvent.Handler handler) {
    handler.rewrite(this);
  }

  @Override
  public void passTo(Instruction.Handler handler) {
    handler.rewrite(this);
  }
}
