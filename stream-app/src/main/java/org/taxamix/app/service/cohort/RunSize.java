package org.taxamix.app.service.cohort;

import org.taxamix.app.settings.CohortSettings;

/**
 * The size of a cohort's drift windows. Unless that is set, it follows the runs of a lab that sends
 * small ones, so that each has its report when it arrives. A run is samples that were submitted
 * together, since many labs send no run id.
 */
final class RunSize {
  /** Fewer samples are stragglers, and too few to test alone. */
  private static final int LEAST = 12;

  /** Two runs of this size fill a usual window. */
  private static final int LARGE = CohortSettings.USUAL_DRIFT_WINDOW / 2;

  private static final long GAP_MICROS = 1_000_000;

  /** Of the latest run; zero if that was large. */
  record Latest(int samples) {}

  private final CohortSettings settings;
  private final StoredValue<Latest> latest;

  /** The run that is arriving. A restart forgets it, and the size stays as it was. */
  private int arrived;

  private long lastOrder;

  RunSize(String cohort, CohortTask task, CohortSettings settings) {
    this.settings = settings;
    latest = new StoredValue<>(task.state(), cohort, "run", Latest.class, new Latest(0));
  }

  /** Takes the order of a new sample. Those of one upload come shuffled. */
  void arrived(long order) {
    arrived = order - lastOrder > GAP_MICROS ? 1 : Math.min(arrived + 1, LARGE);
    lastOrder = Math.max(lastOrder, order);
    if (arrived == LARGE) {
      set(0);
    }
  }

  /** Call this in a lull. */
  void settle() {
    if (arrived >= LEAST && arrived < LARGE) {
      set(arrived);
    }
  }

  private void set(int samples) {
    if (settings.driftFollowsRuns() && latest.get().samples() != samples) {
      latest.set(new Latest(samples));
    }
  }

  boolean isSmall() {
    return settings.driftFollowsRuns() && latest.get().samples() > 0;
  }

  int window() {
    return isSmall() ? latest.get().samples() : settings.driftWindow();
  }

  /** How many of the unread samples the next window takes. A small one leaves no stragglers. */
  int next(long unread) {
    return isSmall() && unread < 2L * window() ? (int) unread : window();
  }

  int baselineSamples() {
    return settings.baselineSamples(window());
  }
}
