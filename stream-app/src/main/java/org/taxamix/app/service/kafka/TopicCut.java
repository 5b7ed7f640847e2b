package org.taxamix.app.service.kafka;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.RetriableException;

/** Cuts the beginnings off topics, compacted ones too. */
public record TopicCut(Admin admin) {
  private static final String POLICY = "cleanup.policy";
  private static final int TRIES = 50;

  /** Kafka cuts only where the policy deletes. With no limits, that policy deletes nothing else. */
  static final Map<String, String> CUTTABLE =
      Map.of(POLICY, "compact,delete", "retention.ms", "-1", "retention.bytes", "-1");

  /** The brokers will not let a step be taken, so trying again is of no use. */
  public static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1;

    Refused(String step, String remedy, Throwable cause) {
      super(
          "The brokers refused to " + step + " (" + cause.getMessage() + "). " + remedy + ".",
          cause);
    }
  }

  private interface Step {
    void take() throws InterruptedException, ExecutionException;
  }

  /**
   * Asks whether these topics could be cut, and changes nothing.
   *
   * @throws Refused if not
   */
  public void check(Collection<String> topics) throws InterruptedException, ExecutionException {
    List<String> compacted = compacted(topics);
    configure(compacted, CUTTABLE, true);
    // A cut before the first offset removes nothing, and meets the same rights and limits.
    cut(
        topics.stream()
            .distinct()
            .filter(topic -> !compacted.contains(topic))
            .collect(Collectors.toMap(topic -> new TopicPartition(topic, 0), topic -> 0L)));
  }

  /**
   * Cuts each partition before its offset.
   *
   * @throws Refused if the brokers do not allow it
   */
  public void before(Map<TopicPartition, Long> offsets)
      throws InterruptedException, ExecutionException {
    List<String> compacted =
        compacted(offsets.keySet().stream().map(TopicPartition::topic).toList());
    configure(compacted, CUTTABLE, false);
    try {
      cut(offsets);
    } finally {
      configure(compacted, Map.of(POLICY, "compact"), false);
    }
  }

  private void configure(List<String> topics, Map<String, String> settings, boolean validateOnly)
      throws InterruptedException, ExecutionException {
    attempt(
        () -> new TopicCheck(admin).set(topics, settings, validateOnly),
        "change cleanup.policy of " + String.join(", ", topics),
        "Give the account AlterConfigs on them, or have them set to cleanup.policy=compact,delete with retention.ms=-1 and retention.bytes=-1. Where the policy is fixed at creation, start under another topics.prefix with topics.purgeable=true");
  }

  private static void attempt(Step step, String what, String remedy)
      throws InterruptedException, ExecutionException {
    try {
      step.take();
    } catch (ExecutionException failure) {
      if (failure.getCause() instanceof ApiException refusal
          && !(refusal instanceof RetriableException)) {
        throw new Refused(what, remedy, refusal);
      }
      throw failure;
    }
  }

  private List<String> compacted(Collection<String> topics)
      throws InterruptedException, ExecutionException {
    TopicCheck settings = new TopicCheck(admin);
    List<String> compacted = new ArrayList<>();
    for (String topic : new TreeSet<>(topics)) {
      if (settings
          .describe(topic)
          .filter(config -> !config.get(POLICY).value().contains("delete"))
          .isPresent()) {
        compacted.add(topic);
      }
    }
    return compacted;
  }

  private void cut(Map<TopicPartition, Long> offsets)
      throws InterruptedException, ExecutionException {
    attempt(
        () -> deleteRecords(offsets),
        "delete records",
        "The account needs Delete on the service's topics, and brokers that offer DeleteRecords");
  }

  private void deleteRecords(Map<TopicPartition, Long> offsets)
      throws InterruptedException, ExecutionException {
    Map<TopicPartition, RecordsToDelete> cuts = new HashMap<>();
    offsets.forEach(
        (partition, offset) -> cuts.put(partition, RecordsToDelete.beforeOffset(offset)));
    for (int tries = 1; ; tries++) {
      try {
        admin.deleteRecords(cuts).all().get();
        return;
      } catch (ExecutionException failure) {
        // A new policy takes a moment to reach every broker.
        if (!(failure.getCause() instanceof PolicyViolationException) || tries == TRIES) {
          throw failure;
        }
        Thread.sleep(100);
      }
    }
  }
}
