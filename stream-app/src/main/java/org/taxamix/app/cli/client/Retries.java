package org.taxamix.app.cli.client;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** Repeats calls through overload and, once the service has answered, through its restart. */
final class Retries {
  private static final long PAUSE_MILLIS = 1000;

  interface Call {
    Fields run() throws IOException;
  }

  private final Consumer<String> messages;
  private final long deadline;
  private boolean answered;
  private long lastProgress = System.nanoTime();

  Retries(Duration timeout, Consumer<String> messages) {
    this.messages = messages;
    deadline = System.currentTimeMillis() + timeout.toMillis();
  }

  boolean isOver() {
    return System.currentTimeMillis() > deadline;
  }

  Fields patiently(Call call) throws IOException {
    while (true) {
      try {
        Fields answer = call.run();
        answered = true;
        return answer;
      } catch (IOException failure) {
        if (!(answered || failure instanceof ServiceClient.Busy)
            || isOver()
            || Thread.currentThread().isInterrupted()) {
          throw failure;
        }
        progress("Trying again: " + failure.getMessage());
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
      }
    }
  }

  /** Says it, unless something was said just now. */
  void progress(String message) {
    if (System.nanoTime() - lastProgress > TimeUnit.SECONDS.toNanos(3)) {
      lastProgress = System.nanoTime();
      messages.accept(message);
    }
  }
}
