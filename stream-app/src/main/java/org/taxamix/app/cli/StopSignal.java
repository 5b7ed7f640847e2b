package org.taxamix.app.cli;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import sun.misc.Signal;
import sun.misc.SignalHandler;

/**
 * Turns SIGTERM and Ctrl-C into a request to the thread that runs the service. A shutdown hook
 * would stop it as well, but could not make a clean stop exit with zero. A second signal ends the
 * process.
 */
@SuppressWarnings("SunApi")
final class StopSignal implements AutoCloseable {
  private final Thread runner = Thread.currentThread();
  private final Map<Signal, SignalHandler> replaced = new HashMap<>();
  private boolean asked;
  private boolean interruptible;

  StopSignal() {
    Stream.of("TERM", "INT")
        .map(Signal::new)
        .forEach(signal -> replaced.put(signal, Signal.handle(signal, received -> ask())));
  }

  private synchronized void ask() {
    if (asked) {
      Runtime.getRuntime().halt(1);
    }
    asked = true;
    if (interruptible) {
      runner.interrupt();
    }
  }

  synchronized boolean isAsked() {
    return asked;
  }

  /**
   * An interrupt would cut the broker's own start or shutdown short, so only waits may be woken.
   */
  synchronized void setInterruptible(boolean value) {
    interruptible = value;
    if (!value) {
      Thread.interrupted();
    }
  }

  @Override
  public void close() {
    replaced.forEach(Signal::handle);
  }
}
