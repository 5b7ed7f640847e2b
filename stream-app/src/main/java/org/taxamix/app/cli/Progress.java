package org.taxamix.app.cli;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Shows the stages of long work, at most one a second, and none of short work. */
final class Progress implements Consumer<String> {
  private final PrintWriter err;
  private long shownAt = System.nanoTime();

  Progress(PrintWriter err) {
    this.err = err;
  }

  @Override
  public synchronized void accept(String stage) {
    if (System.nanoTime() - shownAt >= TimeUnit.SECONDS.toNanos(1)) {
      shownAt = System.nanoTime();
      err.println(stage + "...");
    }
  }
}
