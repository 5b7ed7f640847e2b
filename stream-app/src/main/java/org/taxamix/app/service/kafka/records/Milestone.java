package org.taxamix.app.service.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/**
 * A step of the service's own work. It goes on the history topic, where every instance learns of
 * it.
 *
 * @param at in milliseconds since 1970, unless its key says otherwise
 * @param note for whoever waits for the work
 */
public record Milestone(String key, long at, @Nullable String note) {
  /** The samples that an earlier release accepted are kept. */
  public static final String UPGRADED = "upgraded";

  /** Before the id of a history entry: what it deleted, and all deleted before, is purged. */
  public static final String PURGED = "purged/";

  /** Before the id of a history entry: the brokers refused its purge, as the note says. */
  public static final String REFUSED = "refused/";

  /** The note says what the purge under way waits for; without one, nothing. */
  public static final String PURGE_WAITS = "purge-waits";

  /** Before a partition: a purge cuts it at the offset in {@code at}. */
  public static final String CUT = "cut/";

  /**
   * Before an id of its own: a place is wanted for the new cohort in the note. Without one, no
   * more.
   */
  public static final String CLAIM = "claim/";

  /** Before the key of a run: an upload of it has ended. The note is how many samples that had. */
  public static final String UPLOADED = "uploaded/";

  public static String uploadOf(String cohort, String runId) {
    return UPLOADED + new String(Topics.key(cohort, runId), UTF_8);
  }

  public Milestone(String key, long at) {
    this(key, at, null);
  }
}
