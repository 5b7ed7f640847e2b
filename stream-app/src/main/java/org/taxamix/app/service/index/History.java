package org.taxamix.app.service.index;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.taxamix.app.service.kafka.records.HistoryEntry;
import org.taxamix.app.service.kafka.records.Milestone;
import org.taxamix.app.service.kafka.records.StoredJson;

/** The history topic, in memory. Thread-safe. */
public final class History {
  private final Map<String, HistoryEntry> entries = new LinkedHashMap<>();
  private final Map<String, Long> milestones = new HashMap<>();
  private final Set<HistoryEntry> unpurged = new LinkedHashSet<>();
  private long lastPurge;

  synchronized void add(String key, byte[] value) {
    if (key.startsWith(HistoryEntry.KEY)) {
      HistoryEntry entry = StoredJson.read(value, HistoryEntry.class);
      entries.put(entry.id(), entry);
      if (entry.purge()) {
        unpurged.add(entry);
      }
    } else {
      long at = StoredJson.read(value, Milestone.class).at();
      milestones.put(key, at);
      lastPurge = key.startsWith(Milestone.PURGED) ? Math.max(lastPurge, at) : lastPurge;
    }
  }

  /** A cohort's latest entries, the newest first. */
  public synchronized List<HistoryEntry> of(String cohort, int limit) {
    List<HistoryEntry> own = new ArrayList<>(entries.values());
    Collections.reverse(own);
    return own.stream().filter(entry -> entry.cohort().equals(cohort)).limit(limit).toList();
  }

  public synchronized boolean has(String id) {
    return entries.containsKey(id);
  }

  /** The time of a {@link Milestone}, if it has been reached. */
  public synchronized Optional<Long> reached(String key) {
    return Optional.ofNullable(milestones.get(key));
  }

  /** The entries whose purge is not complete. */
  public synchronized List<HistoryEntry> duePurges() {
    unpurged.removeIf(entry -> milestones.containsKey(Milestone.PURGED + entry.id()));
    return List.copyOf(unpurged);
  }

  /** When the last complete purge began; zero if there was none. */
  synchronized long lastPurge() {
    return lastPurge;
  }
}
