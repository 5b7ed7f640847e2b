package org.taxamix.app.service.kafka.records;

/**
 * A step of an upgrade or purge that is done. It goes on the history topic, where every instance
 * learns of it.
 *
 * @param at in milliseconds since 1970
 */
public record Milestone(String key, long at) {
  /** The samples that an earlier release accepted are kept. */
  public static final String UPGRADED = "upgraded";

  /** Before the id of a history entry: its purge is complete, of all that was written by then. */
  public static final String PURGED = "purged/";

  /** Before a task: it has written its state again, for the purge that began then. */
  public static final String REWRITTEN = "rewritten/";
}
