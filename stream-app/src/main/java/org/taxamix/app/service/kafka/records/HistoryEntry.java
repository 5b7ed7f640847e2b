package org.taxamix.app.service.kafka.records;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Something that was done to a cohort on request.
 *
 * @param at in milliseconds since 1970
 * @param action a command's, {@code replace}, {@code delete} or {@code purge}
 * @param removed what a deletion by rule removed
 * @param withoutGroups the consumer groups that its purge need not wait for
 */
public record HistoryEntry(
    String id,
    String cohort,
    long at,
    String action,
    String detail,
    boolean purge,
    @Nullable Removed removed,
    List<String> withoutGroups) {
  /** Starts the key of each on the history topic. */
  public static final String KEY = "entry/";

  /** A rule, and how many samples and sets of replaced counts it found. */
  public record Removed(DeletionRule rule, long samples, long replaced) {}

  public HistoryEntry {
    withoutGroups = Objects.requireNonNullElse(withoutGroups, List.of());
  }

  /** One that has nothing to do with deleting. */
  public static HistoryEntry of(String id, String cohort, long at, String action, String detail) {
    return new HistoryEntry(id, cohort, at, action, detail, false, null, List.of());
  }
}
