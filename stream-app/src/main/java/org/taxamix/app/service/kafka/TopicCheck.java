package org.taxamix.app.service.kafka;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.AlterConfigsOptions;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.service.kafka.records.Topics;

/** Holds topics that already exist against what the service would have created, and mends them. */
final class TopicCheck {
  private static final Logger LOG = LoggerFactory.getLogger(TopicCheck.class);
  private static final String POLICY = "cleanup.policy";
  private static final String RETENTION = "retention.ms";
  private static final String SIZE = "retention.bytes";
  private static final String UNLIMITED = "-1";
  static final String RECORD_SIZE = "max.message.bytes";

  /**
   * A setting that must change.
   *
   * @param vital whether the service cannot do without it
   */
  private record Fault(String key, String found, String wanted, String cost, boolean vital) {}

  private final Admin admin;

  TopicCheck(Admin admin) {
    this.admin = admin;
  }

  /**
   * Mends a topic, and returns a line for each fault.
   *
   * @param internal whether its records are the service's own, so that no operator may expire them
   * @throws IllegalStateException if it would lose data and cannot be mended
   */
  List<String> mend(NewTopic wanted, boolean internal, boolean validateOnly)
      throws InterruptedException, ExecutionException {
    Config found = describe(wanted.name()).orElse(null);
    List<String> lines = new ArrayList<>();
    if (found == null) {
      return lines;
    }
    List<Fault> faults = faults(found, wanted.configs(), internal);
    if (found.get(POLICY).value().contains("delete")
        && isLimited(found, SIZE)
        && faults.stream()
            .noneMatch(fault -> fault.key().equals(SIZE) || fault.key().equals(POLICY))) {
      lines.add(
          "%s has %s=%s, so its oldest records go, read or not, when a partition is larger. That stands; set it to -1 to keep them."
              .formatted(wanted.name(), SIZE, found.get(SIZE).value()));
    }
    for (Fault fault : faults) {
      try {
        set(List.of(wanted.name()), Map.of(fault.key(), fault.wanted()), validateOnly);
        lines.add(
            "%s %s of %s from %s to %s, since %s."
                .formatted(
                    validateOnly ? "A start would change" : "Changed",
                    fault.key(),
                    wanted.name(),
                    fault.found(),
                    fault.wanted(),
                    fault.cost()));
      } catch (ExecutionException refused) {
        String message =
            "%s has %s=%s, so %s. Run: kafka-configs.sh --bootstrap-server BROKER --alter --topic %1$s --add-config %2$s=%5$s"
                .formatted(wanted.name(), fault.key(), fault.found(), fault.cost(), fault.wanted());
        if (fault.vital()) {
          throw new IllegalStateException(message, refused);
        }
        // A managed service's limit on records cannot be lifted, and is reported once for all
        // topics.
        if (!fault.key().equals(RECORD_SIZE) || !TopicCreation.isRefusedSetting(refused)) {
          lines.add(message);
        }
      }
    }
    return lines;
  }

  /** Empty, with a warning, if the account may not see it. */
  Optional<Config> describe(String topic) throws InterruptedException, ExecutionException {
    try {
      return Optional.ofNullable(
          admin.describeConfigs(List.of(resource(topic))).all().get().get(resource(topic)));
    } catch (ExecutionException failure) {
      if (!(failure.getCause() instanceof AuthorizationException)) {
        throw failure;
      }
      LOG.warn(
          "The settings of {} were not checked. Give the account DescribeConfigs on it.", topic);
      return Optional.empty();
    }
  }

  private static List<Fault> faults(Config found, Map<String, String> wanted, boolean internal) {
    List<Fault> faults =
        new ArrayList<>(
            wanted.getOrDefault(POLICY, "delete").contains("compact")
                ? ofCompacted(found)
                : ofUncompacted(found, wanted, internal));
    String size = found.get(RECORD_SIZE).value();
    if (Integer.parseInt(size) < Topics.MAX_RECORD_BYTES) {
      faults.add(
          new Fault(
              RECORD_SIZE,
              size,
              Integer.toString(Topics.MAX_RECORD_BYTES),
              "larger records would fail",
              false));
    }
    return faults;
  }

  /** Its records are the only copy, so none may go by age or size. */
  private static List<Fault> ofCompacted(Config found) {
    String policy = found.get(POLICY).value();
    List<Fault> limits =
        Stream.of(RETENTION, SIZE)
            .filter(key -> policy.contains("delete") && isLimited(found, key))
            .map(key -> lifting(found, key, true))
            .toList();
    // Both policies together are what a purge needs, so there only the limits go.
    return limits.isEmpty() || policy.contains("compact")
        ? limits
        : List.of(new Fault(POLICY, policy, "compact", limits.get(0).cost(), true));
  }

  /** Retention comes first, so that a change of policy cannot start to delete. */
  private static List<Fault> ofUncompacted(
      Config found, Map<String, String> wanted, boolean internal) {
    List<Fault> faults = new ArrayList<>();
    Predicate<String> unwanted =
        key ->
            isLimited(found, key)
                && (internal
                    || found.get(key).source() != ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG);
    if (UNLIMITED.equals(wanted.get(RETENTION)) && unwanted.test(RETENTION)) {
      faults.add(lifting(found, RETENTION, internal));
    }
    // Not vital, since a managed service may cap every partition, far above what these hold.
    if (unwanted.test(SIZE)) {
      faults.add(lifting(found, SIZE, false));
    }
    String policy = found.get(POLICY).value();
    if (policy.contains("compact") && internal) {
      faults.add(
          new Fault(
              POLICY, policy, "delete", "records with one key would replace each other", true));
    }
    return faults;
  }

  private static boolean isLimited(Config found, String key) {
    ConfigEntry limit = found.get(key);
    return limit != null && limit.value() != null && !limit.value().startsWith("-");
  }

  private static Fault lifting(Config found, String key, boolean vital) {
    String cost =
        key.equals(SIZE) ? "its oldest records would go as it grows" : "its records would expire";
    return new Fault(key, found.get(key).value(), UNLIMITED, cost, vital);
  }

  private static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }

  void set(List<String> topics, Map<String, String> settings, boolean validateOnly)
      throws InterruptedException, ExecutionException {
    List<AlterConfigOp> changes =
        settings.entrySet().stream()
            .map(
                entry ->
                    new AlterConfigOp(
                        new ConfigEntry(entry.getKey(), entry.getValue()),
                        AlterConfigOp.OpType.SET))
            .toList();
    Map<ConfigResource, Collection<AlterConfigOp>> byTopic = new HashMap<>();
    topics.forEach(topic -> byTopic.put(resource(topic), changes));
    admin
        .incrementalAlterConfigs(byTopic, new AlterConfigsOptions().validateOnly(validateOnly))
        .all()
        .get();
  }
}
