package org.taxamix.app.service.store;

import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Settings;

/**
 * How much of the heap each job may take, in bytes, so that no cohort's samples can end the
 * process.
 */
public record HeapShares(long heap, int refits, int streamThreads) {
  public static HeapShares of(Settings settings, long heap) {
    return new HeapShares(
        heap, settings.number(Setting.REFIT_SLOTS), settings.number(Setting.STREAM_THREADS));
  }

  /** The table of one refit, and what the fit makes of it. */
  public long refit() {
    return heap * 2 / 5 / refits;
  }

  /** Stored samples on their way into a table. */
  public long copy() {
    return Math.min(32 << 20, refit() / 16);
  }

  /** A table on a stream thread: a drift window, a baseline or an overview. */
  public long inspection() {
    return heap / 8 / streamThreads;
  }

  /** Samples that have been scored, and that drift has yet to read. */
  public long placements() {
    return Math.min(32 << 20, heap / 32);
  }

  /** What one request collects, such as the columns of an export. */
  public long request() {
    return heap / 8;
  }
}
