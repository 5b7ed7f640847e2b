package org.taxamix.app.service.maintenance;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.service.index.History;
import org.taxamix.app.service.kafka.GroupMembers;
import org.taxamix.app.service.kafka.records.HistoryEntry;
import org.taxamix.app.service.kafka.records.Milestone;

/** The thread that watches for old instances, and sees upgrades and purges through. */
public final class Maintenance implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Maintenance.class);
  private static final long ROUND_MILLIS = 200;
  private static final long MEMBERS_MILLIS = 2000;
  private static final long RETRY_MILLIS = 10_000;

  private final Coordinator coordinator;
  private final Backfill backfill;
  private final BooleanSupplier isIndexWhole;
  private final Thread thread = new Thread(this::run, "taxamix-maintenance");

  /** Whether the group had processed nothing when this instance started. */
  private final boolean firstStart;

  private boolean sawOldInstance;
  private long lastMembers;

  /** Call this before Streams starts, whose processors must know of any old instance. */
  public Maintenance(
      Coordinator coordinator, Map<String, Object> consumerConfig, BooleanSupplier isIndexWhole)
      throws InterruptedException, ExecutionException {
    this.coordinator = coordinator;
    this.isIndexWhole = isIndexWhole;
    backfill = new Backfill(coordinator, consumerConfig);
    firstStart = coordinator.offsets().processed().isEmpty();
    checkMembers();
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
      if (!allInstancesNew() || System.currentTimeMillis() - lastMembers >= MEMBERS_MILLIS) {
        checkMembers();
      }
      if (isIndexWhole.getAsBoolean()) {
        coordinator.index().compactAfterPurge();
        if (coordinator.isHere() && allInstancesNew()) {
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
    if (sawOldInstance || history.reached(Milestone.UPGRADED).isEmpty()) {
      if (sawOldInstance || !firstStart) {
        backfill.run();
      }
      coordinator.reach(Milestone.UPGRADED, System.currentTimeMillis());
      sawOldInstance = false;
    }
    List<HistoryEntry> due = history.duePurges();
    if (!due.isEmpty()) {
      new Purge(coordinator).run(due);
      LOG.info("The purge is complete");
    }
  }

  private boolean allInstancesNew() {
    return coordinator.instance().allInstancesNew().get();
  }

  private void checkMembers() throws InterruptedException, ExecutionException {
    GroupMembers members =
        new GroupMembers(
            coordinator.offsets().admin(), coordinator.instance().topics().application());
    coordinator.instance().allInstancesNew().set(members.areAllNew());
    sawOldInstance |= !allInstancesNew();
    lastMembers = System.currentTimeMillis();
  }

  @Override
  public void close() throws InterruptedException {
    thread.interrupt();
    thread.join(10_000);
  }
}
