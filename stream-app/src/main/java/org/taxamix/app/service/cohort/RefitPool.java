package org.taxamix.app.service.cohort;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.Fitter;
import org.taxamix.core.Model;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.model.FitOptions;

/**
 * The threads that refits run on, shared by all cohorts, first come first served. A cohort holds
 * one place at a time, and copies its window only when its turn comes, so memory is bounded too.
 */
public final class RefitPool implements AutoCloseable {
  /** Fits a model to a window; {@code previous} is the one that it should stay close to. */
  @FunctionalInterface
  public interface Fitting {
    Model fit(CountTable window, FitOptions options, @Nullable Model previous);
  }

  private final int slots;
  private final ExecutorService threads;
  private final Fitting fitting;
  private final List<Ticket> line = new ArrayList<>();

  public RefitPool(int slots) {
    this(
        slots,
        Executors.newFixedThreadPool(
            slots,
            work -> {
              Thread thread = new Thread(work, "taxamix-refit");
              thread.setDaemon(true);
              return thread;
            }),
        RefitPool::fit);
  }

  public RefitPool(int slots, ExecutorService threads, Fitting fitting) {
    this.slots = slots;
    this.threads = threads;
    this.fitting = fitting;
  }

  /** The real {@link Fitting}. */
  public static Model fit(CountTable window, FitOptions options, @Nullable Model previous) {
    Fitter fitter = new Fitter(options);
    return previous == null ? fitter.fit(window) : fitter.refit(window, previous);
  }

  /** Refits that are running or waiting for a turn. */
  public synchronized int busy() {
    return line.size();
  }

  synchronized Ticket join() {
    line.add(new Ticket());
    return line.get(line.size() - 1);
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  /** A place in line, held until {@link #leave}. */
  final class Ticket {
    boolean isCalled() {
      synchronized (RefitPool.this) {
        return line.subList(0, Math.min(slots, line.size())).contains(this);
      }
    }

    <T> Future<T> run(Function<Fitting, T> work) {
      return threads.submit(() -> work.apply(fitting));
    }

    void leave() {
      synchronized (RefitPool.this) {
        line.remove(this);
      }
    }
  }
}
