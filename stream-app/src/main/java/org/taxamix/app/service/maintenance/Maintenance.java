package org.taxamix.app.service.maintenance;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.service.index.History;
import org.taxamix.app.service.kafka.records.Milestone;

/** The thread that watches for old instances, and sees upgrades and purges through. */
public final class Maintenance implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Maintenance.class);
  private static final long ROUND_MILLIS = 200;
  private static final long MEMBERS_MILLIS = 2000;
  private static final long RETRY_MILLIS = 10_000;

  private final Coordinator coordinator;
  private final RunReporter reporter;
  private final OtherInstances others;
  private final BooleanSupplier isIndexWhole;
  private final Thread thread = new Thread(this::run, "taxamix-maintenance");

  /** Whether the group had processed nothing when this instance started. */
  private final boolean firstStart;

  private long lastMembers;

  /** Call this before Streams starts. */
  public Maintenance(
      Coordinator coordinator,
      RunReporter reporter,
      OtherInstances others,
      BooleanSupplier isIndexWhole)
      throws InterruptedException, ExecutionException {
    this.coordinator = coordinator;
    this.reporter = reporter;
    this.others = others;
    this.isIndexWhole = isIndexWhole;
    firstStart = coordinator.offsets().processed().isEmpty();
    thread.start();
  }

  private void run() {
    try {
      while (true) {
        Thread.sleep(round());
      }
    } catch (InterruptedException | InterruptException stopping) {
      LOG.debug("Maintenance stops", stopping);
    }
  }

  /** Returns the pause before the next. */
  private long round() throws InterruptedException {
    try {
      if (!others.areUpgraded() || System.currentTimeMillis() - lastMembers >= MEMBERS_MILLIS) {
        others.check();
        lastMembers = System.currentTimeMillis();
      }
      if (isIndexWhole.getAsBoolean()) {
        coordinator.index().compactAfterPurge();
        if (coordinator.isHere()) {
          coordinate();
        }
      }
    } catch (CancellationException moved) {
      LOG.debug("Another instance coordinates now", moved);
    } catch (InterruptException stopping) {
      throw stopping;
    } catch (ExecutionException | RuntimeException failure) {
      LOG.warn(
          "Maintenance will try again; an upgrade or purge waits until then: {}",
          failure.toString());
      return RETRY_MILLIS;
    }
    return ROUND_MILLIS;
  }

  private void coordinate() throws InterruptedException, ExecutionException {
    History history = coordinator.index().history();
    if (history.reached(Milestone.UPGRADED).isEmpty()) {
      if (!firstStart) {
        new Backfill(coordinator).run();
      }
      coordinator.reach(List.of(new Milestone(Milestone.UPGRADED, System.currentTimeMillis())));
    }
    if (others.areUpgraded() && !history.duePurges().isEmpty()) {
      new Purge(coordinator, reporter).run();
    }
  }

  @Override
  public void close() throws InterruptedException {
    thread.interrupt();
    thread.join(10_000);
  }
}
