package org.taxamix.bench.process;

import java.io.IOException;
import java.time.Duration;
import org.taxamix.core.data.InputException;

/** Bounded waits on processes that may be down. */
public final class Waiting {
  /** A check that fails with an IOException while its server is away. */
  public interface Condition {
    boolean holds() throws IOException, InterruptedException;
  }

  private Waiting() {}

  public static void until(String what, Duration patience, Condition condition)
      throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    Exception last = null;
    while (System.nanoTime() < deadline) {
      try {
        if (condition.holds()) {
          return;
        }
      } catch (IOException | InputException away) {
        last = away;
      }
      Thread.sleep(100);
    }
    throw new IllegalStateException("Waited " + patience.toSeconds() + " s for " + what, last);
  }
}
