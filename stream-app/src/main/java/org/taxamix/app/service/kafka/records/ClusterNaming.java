package org.taxamix.app.service.kafka.records;

/**
 * A request to a cohort's task to name a cluster of the active version.
 *
 * @param name empty to go back to the name from its taxa
 */
public record ClusterNaming(String id, String cluster, String name) implements CohortEvent {
  @Override
  public void passTo(Handler handler) {
    handler.naming(this);
  }
}
