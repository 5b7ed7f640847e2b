package org.taxamix.app.service.catalog;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Milestone;

/**
 * Holds the number of cohorts to {@code limits.cohorts}. A new cohort shows in the statuses only a
 * moment later, and meanwhile other tasks and instances admit theirs. So each first claims a place
 * on one partition, whose order decides. Thread-safe.
 */
public final class CohortLimit {
  /** A claim whose cohort never appeared lapses after this long. */
  public static final Duration CLAIM_LIFE = Duration.ofMinutes(10);

  /** The claims of all instances, in one order. */
  public interface Claims {
    /** Adds a claim, and returns those since the last call, in order, this one among them. */
    List<Milestone> add(Milestone claim);
  }

  private record Seen(boolean exists, long at) {}

  private final int limit;
  private final Claims claims;
  private final Map<String, Seen> statuses = new ConcurrentHashMap<>();
  private final Map<String, Milestone> open = new LinkedHashMap<>();

  public CohortLimit(int limit, Claims claims) {
    this.limit = limit;
    this.claims = claims;
  }

  /** Takes a status and the time of its record. Statuses may come twice, and late. */
  public void saw(CohortStatus status, long at) {
    statuses.merge(
        status.cohort(),
        new Seen(!status.deleted(), at),
        (known, other) -> other.at() >= known.at() ? other : known);
  }

  /** Why a cohort was not admitted, and the remedy. */
  public String refusal() {
    return "There are already " + limit + " cohorts. Use one of them, or raise limits.cohorts.";
  }

  /** Whether the cohort exists, or has now been given a place. */
  public boolean admits(String cohort, long now) {
    Seen seen = statuses.get(cohort);
    return (seen != null && seen.exists()) || claim(cohort, now);
  }

  private synchronized boolean claim(String cohort, long now) {
    dropSettled(now);
    if (open.values().stream().anyMatch(claim -> cohort.equals(claim.note())) && hasPlace(cohort)) {
      return true;
    }
    // Going by the statuses alone, since a claim that was read here may have been withdrawn since.
    if (existing().size() >= limit) {
      return false;
    }
    String key = Milestone.CLAIM + UUID.randomUUID();
    add(new Milestone(key, now, cohort), now);
    if (hasPlace(cohort)) {
      return true;
    }
    add(new Milestone(key, now), now);
    return false;
  }

  private void add(Milestone own, long now) {
    for (Milestone claim : claims.add(own)) {
      open.compute(claim.key(), (key, earlier) -> claim.note() == null ? null : claim);
    }
    dropSettled(now);
  }

  /** A cohort that was deleted after its claim has given its place back. */
  private void dropSettled(long now) {
    open.values()
        .removeIf(
            claim -> {
              Seen seen = statuses.get(requireNonNull(claim.note()));
              return now - claim.at() > CLAIM_LIFE.toMillis()
                  || (seen != null && !seen.exists() && seen.at() > claim.at());
            });
  }

  private boolean hasPlace(String cohort) {
    Set<String> ahead = existing();
    open.values().stream()
        .map(claim -> requireNonNull(claim.note()))
        .takeWhile(name -> !name.equals(cohort))
        .forEach(ahead::add);
    return ahead.contains(cohort) || ahead.size() < limit;
  }

  private Set<String> existing() {
    return statuses.entrySet().stream()
        .filter(status -> status.getValue().exists())
        .map(Map.Entry::getKey)
        .collect(Collectors.toCollection(HashSet::new));
  }
}
