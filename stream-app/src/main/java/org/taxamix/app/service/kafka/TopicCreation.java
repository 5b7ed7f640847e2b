package org.taxamix.app.service.kafka;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;

/** Creates topics, with less and less of their tuning where a managed service refuses it. */
record TopicCreation(Admin admin, boolean validateOnly) {
  /** What Confluent Cloud and MSK Serverless allow a record. */
  private static final String MANAGED_RECORD_BYTES = Integer.toString(8 << 20);

  /** One step back, and what it costs. */
  private record Concession(Consumer<Map<String, String>> change, String cost) {}

  private static final List<Concession> CONCESSIONS =
      List.of(
          new Concession(
              configs -> configs.keySet().removeIf(key -> key.startsWith("segment.")),
              "The brokers refused our segment settings, so expired and processed records leave their disks later."),
          new Concession(configs -> configs.put(TopicCheck.RECORD_SIZE, MANAGED_RECORD_BYTES), ""),
          new Concession(configs -> configs.remove(TopicCheck.RECORD_SIZE), ""),
          new Concession(
              configs -> configs.remove("delete.retention.ms"),
              "The brokers refused our delete.retention.ms, so changelogs keep tombstones for their default time."));

  /**
   * Returns what any refusals cost. A smaller record size is reported once it has been read back.
   */
  Set<String> create(List<NewTopic> topics) throws InterruptedException, ExecutionException {
    Set<String> costs = new LinkedHashSet<>();
    List<NewTopic> left = topics;
    for (int step = 0; !left.isEmpty(); step++) {
      Map<String, KafkaFuture<Void>> results =
          admin.createTopics(left, new CreateTopicsOptions().validateOnly(validateOnly)).values();
      List<NewTopic> refused = new ArrayList<>();
      for (NewTopic topic : left) {
        try {
          requireNonNull(results.get(topic.name())).get();
        } catch (ExecutionException failure) {
          if (isRefusedSetting(failure) && step < CONCESSIONS.size()) {
            Map<String, String> configs = new HashMap<>(topic.configs());
            CONCESSIONS.get(step).change().accept(configs);
            if (!configs.equals(topic.configs())) {
              costs.add(CONCESSIONS.get(step).cost());
            }
            refused.add(topic.configs(configs));
          } else if (!(failure.getCause() instanceof TopicExistsException)) {
            throw failure;
          }
        }
      }
      left = refused;
    }
    costs.remove("");
    return costs;
  }

  static boolean isRefusedSetting(ExecutionException failure) {
    // A refusal of rights is a subclass, and no reason to try again.
    return failure.getCause() instanceof PolicyViolationException
        || (failure.getCause() instanceof InvalidConfigurationException
            && !(failure.getCause() instanceof AuthorizationException));
  }
}
