package org.taxamix.bench.process;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.taxamix.app.service.kafka.EmbeddedBroker;

/** A broker in a process of its own, so that it can be killed. Arguments: folder and port. */
public final class BrokerMain {
  /** In case whoever started it cannot stop it. */
  private static final Duration LIFETIME = Duration.ofHours(2);

  private BrokerMain() {}

  public static void main(String[] args) throws InterruptedException {
    try (EmbeddedBroker broker =
        new EmbeddedBroker(Path.of(args[0]), Integer.parseInt(args[1]), Map.of())) {
      System.out.println("Ready. " + broker.address());
      Thread.sleep(LIFETIME.toMillis());
    }
  }
}
