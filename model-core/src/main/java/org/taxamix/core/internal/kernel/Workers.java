package org.taxamix.core.internal.kernel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The threads and kernel of one fit or batch. Loops may nest. Interrupting the thread that made
 * this object cancels the work at the next loop, with a {@link CancellationException}.
 */
public final class Workers implements AutoCloseable {
  private static final int WORTH_SHARING = 10_000;

  private final Kernel kernel;
  private final @Nullable ForkJoinPool pool;
  private final Thread owner = Thread.currentThread();
  private volatile boolean cancelled;

  public Workers(int threads) {
    this(threads, Kernel.best());
  }

  public Workers(int threads, Kernel kernel) {
    this.kernel = kernel;
    pool = threads > 1 ? new ForkJoinPool(threads) : null;
  }

  public Kernel kernel() {
    return kernel;
  }

  /** Runs the body for each index below {@code count}, in any order. */
  public void forEach(int count, IntConsumer body) {
    forEach(count, Double.POSITIVE_INFINITY, body);
  }

  /** The same for a loop over this many cells of data in all; a small one stays on this thread. */
  public void forEach(int count, double cells, IntConsumer body) {
    if (cancelled || owner.isInterrupted()) {
      throw new CancellationException("The work was cancelled");
    }
    if (pool == null || count < 2 || cells < WORTH_SHARING) {
      for (int i = 0; i < count; i++) {
        body.accept(i);
      }
    } else if (pool.equals(ForkJoinTask.getPool())) {
      fork(count, body);
    } else {
      join(pool.submit(() -> fork(count, body)));
    }
  }

  /** Applies a function to each item; the results keep the order of the items. */
  public <T, R> List<R> map(List<T> items, Function<T, R> function) {
    List<R> results = new ArrayList<>(Collections.nCopies(items.size(), null));
    forEach(items.size(), i -> results.set(i, function.apply(items.get(i))));
    return results;
  }

  /** Waits for every task even if one fails, so that none outlives the state it writes to. */
  private static void fork(int count, IntConsumer body) {
    ForkJoinTask<?>[] tasks = new ForkJoinTask<?>[count];
    for (int i = count - 1; i >= 0; i--) {
      int index = i;
      tasks[i] = ForkJoinTask.adapt(() -> body.accept(index)).fork();
    }
    for (ForkJoinTask<?> task : tasks) {
      task.quietlyJoin();
    }
    for (ForkJoinTask<?> task : tasks) {
      task.join();
    }
  }

  private void join(ForkJoinTask<?> task) {
    try {
      task.get();
    } catch (InterruptedException interrupted) {
      cancelled = true;
      Thread.currentThread().interrupt();
      throw new CancellationException("The work was cancelled");
    } catch (ExecutionException failure) {
      // Throws the task's own unchecked exception.
      task.join();
    }
  }

  @Override
  public void close() {
    cancelled = true;
    if (pool != null) {
      pool.shutdown();
    }
  }
}
