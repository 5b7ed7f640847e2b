package org.taxamix.app.service.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Settings;
import org.taxamix.app.settings.Values;

/** The topics that a deployment needs, as the service would create them. */
public record TopicPlan(Settings settings, List<String> loggedStores) {
  Topics topics() {
    return new Topics(settings.text(Setting.TOPICS_PREFIX));
  }

  /** The settings of the topics that follow {@code retention.age}. */
  Map<String, String> retained() {
    long age = settings.millis(Setting.RETENTION);
    return Map.of(
        "retention.ms",
        Long.toString(age == Long.MAX_VALUE ? -1 : age),
        "segment.ms",
        Long.toString(Math.max(60_000, Math.min(age / 4, Duration.ofDays(7).toMillis()))));
  }

  List<String> retainedTopics() {
    Topics topics = topics();
    return List.of(
        topics.samples(),
        topics.assignments(),
        topics.firstAssignments(),
        topics.drift(),
        topics.rejected());
  }

  NewTopic samples() {
    return topic(topics().samples(), settings.number(Setting.TOPICS_PARTITIONS), retained());
  }

  List<NewTopic> all(int partitions) {
    return Stream.concat(Stream.of(samples()), others(partitions).stream()).toList();
  }

  /** The rest, given the partitions of the samples topic. */
  List<NewTopic> others(int partitions) {
    Topics topics = topics();
    String segment = Integer.toString(64 << 20);
    // Kept until read, then trimmed by BacklogMonitor.
    Map<String, String> transit =
        Map.of("retention.ms", "-1", "segment.bytes", segment, "segment.ms", "60000");
    Map<String, String> compacted = Map.of("cleanup.policy", "compact");
    return Stream.concat(
            Stream.of(
                topic(topics.assignments(), partitions, retained()),
                topic(topics.firstAssignments(), 1, retained()),
                topic(
                    topics.current(),
                    partitions,
                    Map.of("cleanup.policy", "compact", "segment.bytes", segment)),
                topic(topics.history(), 1, compacted),
                topic(topics.runs(), 1, compacted),
                topic(topics.drift(), 1, retained()),
                topic(topics.rejected(), 1, retained()),
                topic(topics.models(), 1, compacted),
                topic(
                    topics.commands(),
                    1,
                    Map.of("retention.ms", Long.toString(Duration.ofDays(7).toMillis()))),
                topic(topics.rerouted(), partitions, transit),
                topic(topics.cohortEvents(), partitions, transit),
                topic(
                    topics.statuses(),
                    1,
                    Map.of("cleanup.policy", "compact", "segment.ms", "600000"))),
            // Streams would give up where tuning is refused, and an older leader would miss a new
            // store.
            loggedStores.stream()
                .map(store -> topic(topics.changelog(store), partitions, Topics.CHANGELOG)))
        .toList();
  }

  /** Whether its records are the service's own, so that no operator may expire them. */
  boolean isInternal(String topic) {
    return topic.startsWith(topics().prefix() + ".internal.");
  }

  private NewTopic topic(String name, int partitions, Map<String, String> own) {
    Map<String, String> configs = new HashMap<>(own);
    configs.put(TopicCheck.RECORD_SIZE, Integer.toString(Topics.MAX_RECORD_BYTES));
    if (own.containsKey("cleanup.policy") && Values.flag(settings.text(Setting.TOPICS_PURGEABLE))) {
      configs.putAll(TopicCut.CUTTABLE);
    }
    return new NewTopic(
            name,
            Optional.of(partitions),
            settings.optional(Setting.TOPICS_REPLICAS).map(Short::parseShort))
        .configs(configs);
  }
}
