package org.taxamix.bench.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.Serde;
import org.taxamix.bench.process.Committed;
import org.taxamix.serde.TaxamixSerdes;

/** Checks the topics against what was acknowledged. */
final class Audit {
  /** The value of every corrupt record that the suite writes. */
  static final byte[] GARBAGE = "not a record".getBytes(UTF_8);

  private final Map<String, Integer> assignments = new HashMap<>();
  private final Map<String, Long> lastNumbers = new HashMap<>();
  private final List<String> violations = new ArrayList<>();
  private int models;
  private int reports;

  /** Reads the topics until every acknowledged sample is seen, or patience runs out. */
  static Audit of(String servers, Set<String> acknowledged) throws InterruptedException {
    Audit audit = new Audit(servers);
    for (int tries = 0;
        tries < 10 && !audit.assignments.keySet().containsAll(acknowledged);
        tries++) {
      Thread.sleep(3000);
      audit = new Audit(servers);
    }
    audit.compare(acknowledged);
    return audit;
  }

  Audit() {}

  private Audit(String servers) throws InterruptedException {
    read(
        servers,
        "taxamix.assignments",
        TaxamixSerdes.assignments(),
        assignment -> assigned(assignment.getCohort() + "/" + assignment.getSampleId()));
    read(
        servers,
        "taxamix.models",
        TaxamixSerdes.models(),
        model -> {
          models++;
          numbered("model of " + model.getCohort(), model.getVersion());
        });
    read(
        servers,
        "taxamix.drift",
        TaxamixSerdes.drift(),
        report -> {
          reports++;
          numbered("drift report of " + report.getCohort(), report.getNumber());
        });
  }

  private static <T> void read(String servers, String topic, Serde<T> serde, Consumer<T> visitor)
      throws InterruptedException {
    Committed.forEach(
        servers,
        topic,
        record -> {
          if (!Arrays.equals(record.value(), GARBAGE)) {
            visitor.accept(serde.deserializer().deserialize(topic, record.value()));
          }
        });
  }

  void assigned(String sample) {
    assignments.merge(sample, 1, Integer::sum);
  }

  /** Versions and reports must count up by one. */
  void numbered(String series, long number) {
    long last = lastNumbers.getOrDefault(series, 0L);
    if (number != last + 1) {
      violations.add(series + ": " + number + " follows " + last);
    }
    lastNumbers.put(series, number);
  }

  void compare(Set<String> acknowledged) {
    acknowledged.stream()
        .filter(sample -> !assignments.containsKey(sample))
        .forEach(sample -> violations.add(sample + " has no assignment"));
    assignments.forEach(
        (sample, count) -> {
          if (count > 1) {
            violations.add(sample + " has " + count + " assignments");
          }
        });
  }

  List<String> violations() {
    return violations;
  }

  @Override
  public String toString() {
    return assignments.size()
        + " assignments, "
        + models
        + " model versions, "
        + reports
        + " drift reports, "
        + violations.size()
        + " violations";
  }
}
