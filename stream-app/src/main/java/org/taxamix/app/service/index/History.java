package org.taxamix.app.service.index;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.taxamix.app.service.kafka.records.Deletion;
import org.taxamix.app.service.kafka.records.HistoryEntry;
import org.taxamix.app.service.kafka.records.Milestone;
import org.taxamix.app.service.kafka.records.StoredJson;

/** The history topic, in memory. Thread-safe. */
public final class History {
  private final Map<String, HistoryEntry> entries = new LinkedHashMap<>();
  private final Map<String, Milestone> milestones = new HashMap<>();
  private final Map<String, HistoryEntry> unpurged = new LinkedHashMap<>();
  private long lastPurge;

  synchronized void add(String key, byte[] value) {
    if (key.startsWith(HistoryEntry.KEY)) {
      HistoryEntry entry = StoredJson.read(value, HistoryEntry.class);
      entries.put(entry.id(), entry);
      if (entry.purge() || entry.action().equals(Deletion.DELETE)) {
        unpurged.put(entry.id(), entry);
      }
    } else if (!key.startsWith(Milestone.CLAIM)) {
      Milestone milestone = StoredJson.read(value, Milestone.class);
      milestones.put(key, milestone);
      lastPurge =
          key.startsWith(Milestone.PURGED) ? Math.max(lastPurge, milestone.at()) : lastPurge;
    }
  }

  /** A cohort's latest entries, the newest first. */
  public synchronized List<HistoryEntry> of(String cohort, int limit) {
    List<HistoryEntry> own = new ArrayList<>(entries.values());
    Collections.reverse(own);
    return own.stream().filter(entry -> entry.cohort().equals(cohort)).limit(limit).toList();
  }

  public synchronized Optional<HistoryEntry> find(String id) {
    return Optional.ofNullable(entries.get(id));
  }

  public synchronized Optional<Milestone> reached(String key) {
    return Optional.ofNullable(milestones.get(key));
  }

  /** The offset at which a purge last cut a partition; zero if none did. */
  public long cutOf(TopicPartition partition) {
    return reached(Milestone.CUT + partition).map(Milestone::at).orElse(0L);
  }

  /** The deletions, and the requests for a purge, that no purge has covered. */
  public synchronized List<HistoryEntry> unpurged() {
    unpurged.keySet().removeIf(id -> milestones.containsKey(Milestone.PURGED + id));
    return List.copyOf(unpurged.values());
  }

  /** Those of them that ask for a purge, unless the brokers have refused it. */
  public synchronized List<HistoryEntry> duePurges() {
    return unpurged().stream()
        .filter(entry -> entry.purge() && !milestones.containsKey(Milestone.REFUSED + entry.id()))
        .toList();
  }

  /** When the last complete purge began; zero if there was none. */
  synchronized long lastPurge() {
    return lastPurge;
  }
}
