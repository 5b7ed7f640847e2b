package org.taxamix.app.service.kafka.records;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A request to a cohort's task to delete, to purge, or both.
 *
 * @param id names its entry in the history; absent in all but the last part of a long one
 * @param detail for the history; with a rule, only what it goes by. It never names a subject, since
 *     a purge leaves the history alone
 * @param sampleIds to delete beside what the rule finds, such as those of which the first release
 *     left only an assignment
 * @param rule absent in a purge alone, and in a request of the release before
 * @param withoutGroups the consumer groups that the purge need not wait for
 */
public record Deletion(
    @Nullable String id,
    String action,
    String detail,
    List<String> sampleIds,
    boolean wholeCohort,
    boolean purge,
    @Nullable DeletionRule rule,
    List<String> withoutGroups)
    implements CohortEvent {
  public static final String DELETE = "delete";
  public static final String PURGE = "purge";

  /** A consumer without a group that is less far behind than this misses nothing by a purge. */
  public static final Duration PURGE_GRACE = Duration.ofSeconds(10);

  public Deletion {
    withoutGroups = Objects.requireNonNullElse(withoutGroups, List.of());
  }

  @Override
  public void passTo(Handler handler) {
    handler.deletion(this);
  }

  /**
   * What a rule removes, in words that follow "deleted".
   *
   * @param target "sample 'S1'", "one subject" or "run 'R1'"
   */
  public static String describe(
      DeletionRule.Scope scope, String target, long samples, long replaced) {
    String counted = samples + (samples == 1 ? " sample" : " samples");
    String what =
        switch (scope) {
          case SAMPLE -> target;
          case SUBJECT, RUN -> counted + " of " + target;
          case COHORT -> "the cohort, with " + counted + " and all its models and reports";
        };
    return replaced == 0
        ? what
        : what + ", and " + replaced + (replaced == 1 ? " set" : " sets") + " of replaced counts";
  }

  public Deletion withoutIds() {
    return new Deletion(id, action, detail, List.of(), wholeCohort, purge, rule, withoutGroups);
  }

  /** Parts of at most this many ids. The last one stands for the whole. */
  public List<Deletion> inParts(int size) {
    List<Deletion> parts = new ArrayList<>();
    int from = 0;
    for (; sampleIds.size() - from > size; from += size) {
      parts.add(
          new Deletion(
              null,
              action,
              detail,
              sampleIds.subList(from, from + size),
              false,
              false,
              null,
              List.of()));
    }
    parts.add(
        new Deletion(
            id,
            action,
            detail,
            sampleIds.subList(from, sampleIds.size()),
            wholeCohort,
            purge,
            rule,
            withoutGroups));
    return parts;
  }
}
