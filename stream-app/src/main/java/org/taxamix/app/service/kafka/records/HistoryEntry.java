package org.taxamix.app.service.kafka.records;

/**
 * Something that was done to a cohort on request.
 *
 * @param at in milliseconds since 1970
 * @param action a command's, {@code delete} or {@code purge}
 */
public record HistoryEntry(
    String id, String cohort, long at, String action, String detail, boolean purge) {
  /** Starts the key of each on the history topic. */
  public static final String KEY = "entry/";
}
