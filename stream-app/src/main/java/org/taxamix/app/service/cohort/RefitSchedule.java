package org.taxamix.app.service.cohort;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.settings.CohortSettings;
import org.taxamix.core.Model;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/** Decides when a cohort is refitted, and sees each refit through off the stream thread. */
final class RefitSchedule {
  private static final Logger LOG = LoggerFactory.getLogger(RefitSchedule.class);

  /** While samples wait for a first model, a failed fit is tried again this soon. */
  private static final long FIRST_RETRY = 60_000;

  /** How long to wait for the last version to come round through the global store. */
  private static final long ANCESTOR_PATIENCE = 30_000;

  /**
   * The last refit.
   *
   * @param received how many of the cohort's samples it had seen
   * @param requests refit commands not yet served
   * @param outdated whether samples have left or rejoined the window since
   */
  record Mark(long received, long at, int requests, @Nullable String error, boolean outdated) {}

  private record Running(RunningRefit work, long received, int requests, long startedAt) {}

  private final String cohort;
  private final CohortTask task;
  private final CohortSettings settings;
  private final SampleWindow window;
  private final Notifications notifications;
  private final StoredValue<Mark> mark;
  private RefitPool.@Nullable Ticket ticket;
  private @Nullable Running running;
  private long dueSince;

  /** Whether the window has lost samples since the refit under way began. */
  private boolean stale;

  /** Whether the last refit to end was dropped for that. */
  private boolean dropped;

  /** An upload that is still arriving would make a better model a moment later. */
  private final Debounce debounce = new Debounce(Duration.ofSeconds(1), Duration.ofSeconds(5));

  RefitSchedule(
      String cohort,
      CohortTask task,
      CohortSettings settings,
      SampleWindow window,
      Notifications notifications) {
    this.cohort = cohort;
    this.task = task;
    this.settings = settings;
    this.window = window;
    this.notifications = notifications;
    mark =
        new StoredValue<>(
            task.state(), cohort, "refit", Mark.class, new Mark(0, 0, 0, null, false));
  }

  void arrived(long now) {
    debounce.arrived(now);
  }

  boolean isBusy() {
    return ticket != null;
  }

  long newSamples() {
    return window.received() - mark.get().received();
  }

  long samplesShort() {
    return Math.max(0, settings.minSamples() - window.trainable());
  }

  /** A refit that is asked for does not wait for refit.min-samples. */
  private long shortOfRequest() {
    return Math.max(
        0, Math.min(settings.minSamples(), CohortSettings.LEAST_ON_REQUEST) - window.trainable());
  }

  private boolean hasEnough() {
    return (mark.get().requests() > 0 ? shortOfRequest() : samplesShort()) == 0;
  }

  @Nullable String error() {
    return mark.get().error();
  }

  void request() {
    if (shortOfRequest() > 0) {
      throw new InputException(
          "A refit needs "
              + shortOfRequest()
              + " more samples. Send them, or import a model such as body-sites.");
    }
    mark.set(
        new Mark(
            mark.get().received(),
            mark.get().at(),
            mark.get().requests() + 1,
            error(),
            mark.get().outdated()));
  }

  /**
   * Asks for a refit because the window is not what the last one, or one under way, was given. That
   * one is dropped, but not twice in a row, or steady removals would let none end.
   */
  void outdate(long now) {
    if (running != null && !dropped) {
      dropped = true;
      abandon();
    }
    stale = running != null;
    debounce.arrived(now);
    Mark last = mark.get();
    mark.set(new Mark(last.received(), last.at(), last.requests(), last.error(), true));
  }

  /** Moves a refit along, and returns it once, when it has succeeded. */
  Optional<Refit> advance(Versions versions, long now) {

    if (ticket == null
        && isDue(versions, now)
        && (isHasty(versions) || mark.get().requests() > 0 || debounce.isSettled(now))) {
      debounce.drained();
      ticket = task.refits().join();
      dueSince = now;
    }
    // The window may have shrunk while it waited for its turn.
    if (running == null && !hasEnough()) {
      abandon();
    }
    if (running == null && ticket != null && ticket.isCalled()) {
      start(ticket, versions, now);
    }
    return running == null ? Optional.empty() : collect(running, now);
  }

  private boolean isDue(Versions versions, long now) {
    Mark last = mark.get();
    long patience =
        versions.latest() == 0 ? Math.min(FIRST_RETRY, settings.interval()) : settings.interval();
    // Each doubling counts while the cohort is young.
    boolean enoughNew =
        newSamples() >= Math.max(1, Math.min(settings.everySamples(), last.received()));
    boolean overdue = (newSamples() > 0 || last.error() != null) && now - last.at() >= patience;
    return hasEnough() && (last.requests() > 0 || last.outdated() || enoughNew || overdue);
  }

  private void start(RefitPool.Ticket called, Versions versions, long now) {
    Optional<Scorer> ancestor = task.catalog().find(cohort, versions.ancestor());
    if (versions.ancestor() > 0 && ancestor.isEmpty() && now - dueSince < ANCESTOR_PATIENCE) {
      return;
    }
    // Samples are waiting for the first model, so it takes only the first of a large upload.
    boolean hasty = isHasty(versions) && error() == null;
    SampleWindow.Walk walk =
        hasty ? window.oldestFirst(firstSize()) : window.newestFirst(settings.windowSamples());
    byte[] newest = window.end();
    Model previous = ancestor.map(Scorer::model).orElse(null);
    running =
        new Running(
            new RunningRefit(
                called,
                task.instance(),
                walk,
                () ->
                    new Refit.Request(
                        cohort,
                        hasty ? walk.position() : newest,
                        hasty,
                        settings,
                        versions,
                        previous)),
            window.received() - (hasty ? window.size() - firstSize() : 0),
            mark.get().requests(),
            now);
  }

  /** Whether enough would be left over for a second version to follow the first at once. */
  private boolean isHasty(Versions versions) {
    return versions.latest() == 0 && window.trainable() >= 2L * firstSize();
  }

  private int firstSize() {
    return Math.max(settings.minSamples(), settings.everySamples());
  }

  private Optional<Refit> collect(Running refit, long now) {
    Optional<Refit> result = Optional.empty();
    String error = null;
    try {
      result = refit.work().advance(now);
      if (result.isPresent()) {
        task.instance().metrics().refitted(cohort, now - refit.startedAt());
      } else if (now - refit.startedAt() <= settings.timeout()) {
        return result;
      } else {
        error =
            "The refit ran longer than refit.timeout. Raise it, or fit fewer taxa, clusters or samples.";
      }
    } catch (ExecutionException failed) {
      Throwable cause = Objects.requireNonNullElse(failed.getCause(), failed);
      error = explain(cause);
      LOG.debug("Refit failed", cause);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return result;
    }
    if (error != null) {
      task.instance().metrics().refitFailed(cohort);
      LOG.warn(
          "The refit of cohort {} failed, and any current model goes on serving: {}",
          Names.quote(cohort),
          error);
    }
    notifications.refitted(error, refit.received(), now);
    mark.set(
        new Mark(refit.received(), now, mark.get().requests() - refit.requests(), error, stale));
    dropped = false;
    abandon();
    return result;
  }

  private static @Nullable String explain(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return "The refit ran out of memory. Fit fewer taxa or samples, or give the service more heap, as in JAVA_OPTS=-Xmx4g.";
    }
    return failure instanceof InputException ? failure.getMessage() : failure.toString();
  }

  /** Drops any refit under way. It stays due, so it will be started again. */
  void abandon() {
    if (running != null) {
      running.work().cancel();
    }
    if (ticket != null) {
      ticket.leave();
    }
    running = null;
    ticket = null;
    stale = false;
  }
}
