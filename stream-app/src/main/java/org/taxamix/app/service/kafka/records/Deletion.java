package org.taxamix.app.service.kafka.records;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request to a cohort's task, which carries it out in one transaction.
 *
 * @param id names its entry in the history; absent in all but the last part of a long one
 * @param detail for the history. It never names a subject, since a purge leaves the history alone
 */
public record Deletion(
    @Nullable String id,
    String action,
    String detail,
    List<String> sampleIds,
    boolean wholeCohort,
    boolean purge) {
  /** A consumer that is less far behind than this misses nothing by a purge. */
  public static final Duration PURGE_GRACE = Duration.ofSeconds(10);

  /** Parts of at most this many ids. The last one stands for the whole. */
  public List<Deletion> inParts(int size) {
    List<Deletion> parts = new ArrayList<>();
    int from = 0;
    for (; sampleIds.size() - from > size; from += size) {
      parts.add(
          new Deletion(null, action, detail, sampleIds.subList(from, from + size), false, false));
    }
    parts.add(
        new Deletion(
            id, action, detail, sampleIds.subList(from, sampleIds.size()), wholeCohort, purge));
    return parts;
  }
}
