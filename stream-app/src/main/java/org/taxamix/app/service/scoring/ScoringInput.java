package org.taxamix.app.service.scoring;

import org.taxamix.app.service.kafka.records.Instruction;
import org.taxamix.app.service.kafka.records.Origin;

/** What the scoring task of a partition is given. */
public sealed interface ScoringInput {
  /**
   * A sample from a producer.
   *
   * @param upload the same for all samples of one; empty for a producer that names none
   */
  record Arrival(AcceptedSample sample, Origin origin, String upload) implements ScoringInput {}

  /** The service's own request. */
  record Instructed(Instruction instruction) implements ScoringInput {}
}
