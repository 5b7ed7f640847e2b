package org.taxamix.app.service.maintenance;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.taxamix.app.service.kafka.TopicCut;
import org.taxamix.app.service.kafka.records.Topics;

/** Asks the brokers whether they would let a purge through, before one is needed. */
public record PurgeCheck(Admin admin, Topics topics) {
  /** The topics that a purge may have to cut. */
  public List<String> cutTopics() {
    return Stream.of(
            DeletedRecords.topics(topics),
            Survivors.cohortChangelogs(topics),
            List.of(topics.rerouted(), topics.cohortEvents()))
        .flatMap(List::stream)
        .toList();
  }

  /** What they would refuse on these topics, with the remedy and what then stays readable. */
  public Optional<String> obstacle(List<String> existing)
      throws InterruptedException, ExecutionException {
    try {
      new TopicCut(admin).check(existing);
      return Optional.empty();
    } catch (TopicCut.Refused refused) {
      return Optional.of(
          ("A purge cannot work. %s Without one, a deleted sample still leaves every answer and export."
                  + " But its counts, subject and metadata stay readable on %s, %s and %s until"
                  + " retention.age, and on the compacted topics until Kafka compacts them.")
              .formatted(
                  refused.getMessage(), topics.samples(), topics.assignments(), topics.rejected()));
    }
  }
}
