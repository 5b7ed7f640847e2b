package org.taxamix.bench.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Deserializer;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.avro.Assignment;
import org.taxamix.bench.process.Committed;
import org.taxamix.bench.process.Server;
import org.taxamix.serde.TaxamixSerdes;

/** Checks a cohort's current topic and each instance's export against what was sent and deleted. */
final class RecordAudit {
  private static final int TRIES = 20;

  private RecordAudit() {}

  /** The violations that are left once the current view has had time to converge. */
  static List<String> of(String servers, List<Server> instances, Set<String> kept)
      throws IOException, InterruptedException {
    List<String> violations = new ArrayList<>();
    for (int tries = 0; tries == 0 || (!violations.isEmpty() && tries < TRIES); tries++) {
      Thread.sleep(3000);
      violations.clear();
      Map<String, String> published = published(servers);
      for (Server instance : instances.stream().filter(Server::isAlive).toList()) {
        try {
          violations.addAll(compare(kept, exported(instance), published));
        } catch (ServiceClient.Busy catchingUp) {
          violations.add(instance.address() + ": " + catchingUp.getMessage());
        }
      }
    }
    return violations;
  }

  /** Both maps give each sample's cluster and status. */
  static List<String> compare(
      Set<String> kept, Map<String, String> exported, Map<String, String> published) {
    List<String> violations = new ArrayList<>();
    Stream.of(kept, exported.keySet(), published.keySet())
        .flatMap(Set::stream)
        .distinct()
        .forEach(
            sample -> {
              if (!kept.contains(sample)) {
                violations.add(sample + " came back");
              } else if (!exported.containsKey(sample)) {
                violations.add(sample + " is not exported");
              } else if (!exported.get(sample).equals(published.get(sample))) {
                violations.add(sample + " has a stale current assignment");
              }
            });
    return violations;
  }

  private static Map<String, String> exported(Server instance) throws IOException {
    StringWriter table = new StringWriter();
    instance.client(Load.COHORT).copy("/export/assignments", table);
    return table
        .toString()
        .lines()
        .skip(1)
        .map(row -> row.split("\t", -1))
        .collect(
            Collectors.toMap(
                cells -> Load.COHORT + "/" + cells[0], cells -> cells[1] + " " + cells[3]));
  }

  private static Map<String, String> published(String servers) throws InterruptedException {
    Map<String, String> published = new HashMap<>();
    Deserializer<Assignment> values = TaxamixSerdes.assignments().deserializer();
    Committed.forEach(
        servers,
        "taxamix.current",
        record -> {
          String key = new String(record.key(), UTF_8);
          if (key.startsWith(Load.COHORT + "/")) {
            Assignment current = values.deserialize(record.topic(), record.value());
            published.compute(
                key,
                (same, old) ->
                    current == null ? null : current.getCluster() + " " + current.getStatus());
          }
        });
    return published;
  }
}
