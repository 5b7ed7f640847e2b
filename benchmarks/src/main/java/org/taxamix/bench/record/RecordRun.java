package org.taxamix.bench.record;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taxamix.bench.process.Server;

/**
 * One run of {@link RecordSteps} on real processes.
 *
 * @param steps how often each kind was taken
 */
public record RecordRun(Map<String, Integer> steps, Comparison comparison) {
  private static final Duration RETENTION = Duration.ofSeconds(40);

  /** Half way through each, an instance is killed. At its end the exports are compared. */
  private static final Duration ROUND = Duration.ofSeconds(55);

  public static RecordRun of(Path scratch, int instanceCount, int rounds, long seed)
      throws IOException, InterruptedException {
    try (Server broker = Server.broker(scratch.resolve("broker")).start().awaitReady()) {
      List<String> settings =
          List.of(
              "kafka.bootstrap.servers=" + broker.address(),
              "retention.age=" + RETENTION.toSeconds() + "s",
              "refit.min-samples=20",
              "fit.clusters=1-2",
              "fit.covariance=full");
      List<Server> instances =
          IntStream.range(0, instanceCount)
              .mapToObj(i -> Server.instance(scratch.resolve("instance-" + i), settings))
              .toList();
      try {
        for (Server instance : instances) {
          instance.start().awaitReady();
        }
        return run(broker, instances, rounds, seed);
      } finally {
        instances.forEach(Server::close);
      }
    }
  }

  private static RecordRun run(Server broker, List<Server> instances, int rounds, long seed)
      throws IOException, InterruptedException {
    try (RecordSteps steps = new RecordSteps(broker.address(), instances, RETENTION, seed)) {
      Comparison all = Comparison.NONE;
      for (int round = 1; round <= rounds; round++) {
        long start = System.nanoTime();
        boolean restarted = false;
        for (long spent = 0; spent < ROUND.toNanos(); spent = System.nanoTime() - start) {
          if (!restarted && spent > ROUND.toNanos() / 2) {
            restarted = true;
            steps.restart();
          }
          steps.step();
        }
        all = all.plus(steps.compare(round == rounds));
        System.err.printf(
            "Round %d: %s; %d agree, %d expired, %d differ%n",
            round, steps.taken(), all.present(), all.expired(), all.differences().size());
      }
      return new RecordRun(steps.taken(), all);
    }
  }

  /** The differences. A run that compared nothing is one too. */
  public List<String> violations() {
    return comparison.present() == 0 || comparison.expired() == 0
        ? Stream.concat(
                comparison.differences().stream(),
                Stream.of("The run left no sample, or none expired"))
            .toList()
        : comparison.differences();
  }
}
