package org.taxamix.app.service.maintenance;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.service.kafka.GroupMembers;

/** The releases of the instances in the service's group. Thread-safe. */
public final class OtherInstances {
  private static final Logger LOG = LoggerFactory.getLogger(OtherInstances.class);

  /** After a crash an instance's place in the group outlasts it by a session. */
  private static final Duration SESSION = Duration.ofSeconds(20);

  private static final String TOO_OLD =
      "An instance of release 0.1.0 (4bccfb1) is running on these topics. It would misread this one's records, so the two cannot run together. Stop every instance of that release first.";

  private final GroupMembers members;
  private volatile GroupMembers.Release oldest;

  /**
   * Call this before Streams starts.
   *
   * @throws IllegalStateException if one is too old to run beside
   */
  public OtherInstances(GroupMembers members) throws InterruptedException, ExecutionException {
    this.members = members;
    long start = System.nanoTime();
    for (oldest = members.oldest();
        oldest == GroupMembers.Release.FIRST;
        oldest = members.oldest()) {
      if (System.nanoTime() - start > SESSION.toNanos()) {
        throw new IllegalStateException(TOO_OLD);
      }
      Thread.sleep(500);
    }
  }

  void check() throws InterruptedException, ExecutionException {
    boolean told = warning().isPresent();
    oldest = members.oldest();
    warning().filter(any -> !told).ifPresent(LOG::error);
  }

  /** Whether all know deletion rules, updates from a sheet, and this release's purge. */
  public boolean areUpgraded() {
    return oldest == GroupMembers.Release.PRESENT;
  }

  public Optional<String> warning() {
    return oldest == GroupMembers.Release.FIRST ? Optional.of(TOO_OLD) : Optional.empty();
  }
}
