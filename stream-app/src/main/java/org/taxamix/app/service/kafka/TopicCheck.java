package org.taxamix.app.service.kafka;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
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
    for (Fault fault :
        found == null ? List.<Fault>of() : faults(found, wanted.configs(), internal)) {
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

  /** Retention comes first, so that a change of policy cannot start to delete. */
  private static List<Fault> faults(Config found, Map<String, String> wanted, boolean internal) {
    List<Fault> faults = new ArrayList<>();
    String policy = found.get(POLICY).value();
    String wantedPolicy = wanted.getOrDefault(POLICY, "delete");
    ConfigEntry retention = found.get(RETENTION);
    boolean chosen = retention.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG;
    boolean expires = !retention.value().equals("-1");
    if ("-1".equals(wanted.get(RETENTION)) && expires && (internal || !chosen)) {
      faults.add(
          new Fault(RETENTION, retention.value(), "-1", "its records would expire", internal));
    }
    if (wantedPolicy.equals("compact") && policy.contains("delete") && expires) {
      faults.add(new Fault(POLICY, policy, wantedPolicy, "its records would expire", true));
    } else if (wantedPolicy.equals("delete") && policy.contains("compact") && internal) {
      faults.add(
          new Fault(
              POLICY, policy, wantedPolicy, "records with one key would replace each other", true));
    }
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
