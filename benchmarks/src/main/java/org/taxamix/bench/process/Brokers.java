package org.taxamix.bench.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.taxamix.app.service.kafka.Ports;
import org.taxamix.bench.Places;

/** Broker processes on loopback: one alone, or three that hold three replicas. */
public record Brokers(List<Server> nodes) implements AutoCloseable {
  private static final int REPLICAS = 3;

  public static Brokers one(Path scratch) {
    return new Brokers(List.of(Server.broker(scratch.resolve("broker"))));
  }

  /** With the Compose stack's own broker settings, and only addresses and folders changed. */
  public static Brokers three(Path scratch) throws IOException {
    List<Integer> controllers = Stream.generate(Ports::free).limit(REPLICAS).toList();
    String voters =
        IntStream.range(0, REPLICAS)
            .mapToObj(i -> (i + 1) + "@127.0.0.1:" + controllers.get(i))
            .collect(Collectors.joining(","));
    List<Server> nodes = new ArrayList<>();
    for (int i = 0; i < REPLICAS; i++) {
      Path folder = scratch.resolve("broker" + (i + 1));
      int port = Ports.free();
      List<String> settings = new ArrayList<>(composeSettings());
      settings.addAll(
          List.of(
              "node.id=" + (i + 1),
              "log.dirs=" + folder.toAbsolutePath(),
              "controller.quorum.voters=" + voters,
              "listeners=PLAINTEXT://127.0.0.1:"
                  + port
                  + ",CONTROLLER://127.0.0.1:"
                  + controllers.get(i),
              "advertised.listeners=PLAINTEXT://127.0.0.1:" + port));
      Path file = Files.write(scratch.resolve(folder.getFileName() + ".properties"), settings);
      List<String> command = Places.java("512m", ReplicaMain.class, file);
      // Three optimising compilers would take the cores from what is being measured.
      command.add(1, "-XX:TieredStopAtLevel=1");
      nodes.add(new Server(folder, port, command));
    }
    return new Brokers(nodes);
  }

  /** As Kafka's image turns variables into settings. */
  private static List<String> composeSettings() throws IOException {
    return Files.readAllLines(Places.ROOT.resolve("deploy/compose-kafka.env")).stream()
        .filter(line -> line.startsWith("KAFKA_"))
        .map(line -> line.substring("KAFKA_".length()).split("=", 2))
        .map(pair -> pair[0].toLowerCase(Locale.ROOT).replace('_', '.') + "=" + pair[1])
        .toList();
  }

  public Brokers start() throws IOException, InterruptedException {
    for (Server node : nodes) {
      node.start();
    }
    for (Server node : nodes) {
      node.awaitReady();
    }
    return this;
  }

  public String addresses() {
    return nodes.stream().map(Server::address).collect(Collectors.joining(","));
  }

  public Admin admin() {
    return Admin.create(Map.of("bootstrap.servers", addresses()));
  }

  public Server withId(int id) {
    return nodes.get(id - 1);
  }

  /** Waits until every replica has caught up, so that the next fault is the only one. */
  public void awaitInSync() throws InterruptedException {
    try (Admin admin = admin()) {
      Waiting.until(
          "every replica",
          Duration.ofMinutes(3),
          () -> {
            try {
              return admin
                  .describeTopics(
                      admin.listTopics(new ListTopicsOptions().listInternal(true)).names().get())
                  .allTopicNames()
                  .get()
                  .values()
                  .stream()
                  .flatMap(topic -> topic.partitions().stream())
                  .allMatch(partition -> partition.isr().size() == nodes.size());
            } catch (ExecutionException away) {
              throw new IOException(away);
            }
          });
    }
  }

  @Override
  public void close() {
    nodes.forEach(Server::close);
  }
}
