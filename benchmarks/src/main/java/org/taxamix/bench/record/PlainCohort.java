package org.taxamix.bench.record;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * What the manual says a cohort holds after each step, worked out in memory, one step at a time.
 * Only the moment of expiry is left open, since it follows from when the service read a sample.
 */
final class PlainCohort {
  /** Retention removes a sample within this time of its age. */
  private static final long EXPIRY_MILLIS = 8000;

  /** A sample, and between which times the service accepted it. */
  private static final class Held {
    private Row row;
    private final long sentAt;
    private long readBy = Long.MAX_VALUE / 2;

    Held(Row row, long sentAt) {
      this.row = row;
      this.sentAt = sentAt;
    }
  }

  private final long retention;
  private final Map<String, Held> samples = new LinkedHashMap<>();
  private final List<Held> replaced = new ArrayList<>();
  private final List<Held> unread = new ArrayList<>();

  /** By id: when the counts were sent that a record on its way is about. */
  private final Map<String, Long> repeated = new HashMap<>();

  /** Ids that may have expired just as they were sent again, so that either outcome is right. */
  private final Set<String> undecided = new HashSet<>();

  private final Set<String> deleted = new LinkedHashSet<>();

  PlainCohort(long retention) {
    this.retention = retention;
  }

  Optional<Row> find(String id) {
    return Optional.ofNullable(samples.get(id)).map(held -> held.row);
  }

  /** The samples that are far from expiry. */
  List<Row> young(long now) {
    return samples.values().stream()
        .filter(held -> now - held.sentAt < retention / 3 && !undecided.contains(held.row.id()))
        .map(held -> held.row)
        .toList();
  }

  List<String> deletedIds() {
    return deleted.stream()
        .filter(id -> !samples.containsKey(id) && !undecided.contains(id))
        .toList();
  }

  void send(Row row, long now) {
    Held known = samples.get(row.id());
    if (known != null && known.row.counts().equals(row.counts())) {
      update(row);
      return;
    }
    if (known != null) {
      replaced.add(known);
      repeated.merge(row.id(), known.sentAt, Math::min);
    }
    Held held = new Held(row, now);
    samples.put(row.id(), held);
    unread.add(held);
  }

  void update(Row facts) {
    Held known = samples.get(facts.id());
    if (known != null) {
      known.row = known.row.updatedBy(facts);
      repeated.merge(facts.id(), known.sentAt, Math::min);
    }
  }

  /** Returns how many samples went that cannot have expired yet. */
  long delete(Predicate<Row> matches, long now) {
    List<Held> gone = samples.values().stream().filter(held -> matches.test(held.row)).toList();
    Set<String> ids =
        gone.stream()
            .map(held -> held.row.id())
            .collect(Collectors.toCollection(LinkedHashSet::new));
    samples.keySet().removeAll(ids);
    replaced.removeIf(held -> ids.contains(held.row.id()) || matches.test(held.row));
    deleted.addAll(ids);
    return gone.stream()
        .filter(held -> now - held.sentAt < retention && !undecided.contains(held.row.id()))
        .count();
  }

  /** The service has read all that was sent. */
  void allRead(long now) {
    unread.forEach(held -> held.readBy = now);
    unread.clear();
    repeated.forEach(
        (id, sentAt) -> {
          if (now - sentAt >= retention) {
            undecided.add(id);
          }
        });
    repeated.clear();
  }

  void leaveOpen(String id) {
    undecided.add(id);
  }

  /**
   * How the samples and the replaced counts of an export, made between two times, differ from
   * these.
   */
  Comparison compare(List<Row> exported, List<Row> exportedReplaced, long from, long to) {
    return compare(samples.values(), exported, from, to)
        .plus(compare(replaced, exportedReplaced, from, to));
  }

  private Comparison compare(Collection<Held> own, List<Row> exported, long from, long to) {
    List<Row> surplus = new ArrayList<>(exported);
    surplus.removeIf(row -> undecided.contains(row.id()));
    List<String> differences = new ArrayList<>();
    int present = 0;
    int expired = 0;
    // The youngest first, since two may be alike and only one have expired.
    for (Held held : own.stream().sorted(Comparator.comparingLong(one -> -one.sentAt)).toList()) {
      if (undecided.contains(held.row.id())) {
        continue;
      }
      if (from > held.readBy + retention + EXPIRY_MILLIS) {
        expired++;
      } else if (surplus.remove(held.row)) {
        present++;
      } else if (to < held.sentAt + retention) {
        differences.add("Missing: " + held.row);
      }
    }
    surplus.forEach(row -> differences.add("Should not be there: " + row));
    return new Comparison(present, expired, differences);
  }
}
