package org.taxamix.app.service.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GroupMembersIT {
  private static final String GROUP = "scorers";

  @TempDir Path folder;

  @Test
  void aCrashedMemberIsRemovedOnlyIfAnotherCanTakeOver() throws Exception {
    try (EmbeddedBroker broker = new EmbeddedBroker(folder, 0, Map.of());
        Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()))) {
      admin.createTopics(List.of(new NewTopic("work", 2, (short) 1))).all().get();
      GroupMembers members = new GroupMembers(admin, GROUP);
      members.removeOwn("a-");
      try (KafkaConsumer<String, String> other = member(broker, "b-1")) {
        // A static member that closes stays in the group, as after a crash.
        try (KafkaConsumer<String, String> crashing = member(broker, "a-1")) {
          pollUntil(2, List.of(crashing));
          members.removeOwn("a-");
          assertThat(ids(admin)).containsExactly("a-1");
          pollUntil(1, List.of(other, crashing));
        }
        assertThat(ids(admin)).containsExactlyInAnyOrder("a-1", "b-1");

        members.removeOwn("a-");

        assertThat(ids(admin)).containsExactly("b-1");
        pollUntil(2, List.of(other));
      }
    }
  }

  private static KafkaConsumer<String, String> member(EmbeddedBroker broker, String id) {
    KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                broker.address(),
                "group.id",
                GROUP,
                "group.instance.id",
                id,
                "heartbeat.interval.ms",
                100),
            new StringDeserializer(),
            new StringDeserializer());
    consumer.subscribe(List.of("work"));
    return consumer;
  }

  private static void pollUntil(int partitionsEach, List<KafkaConsumer<String, String>> consumers) {
    await()
        .pollInSameThread()
        .atMost(Duration.ofSeconds(30))
        .until(
            () -> {
              consumers.forEach(consumer -> consumer.poll(Duration.ofMillis(50)));
              return consumers.stream().allMatch(one -> one.assignment().size() == partitionsEach);
            });
  }

  private static List<String> ids(Admin admin) throws Exception {
    return admin.describeConsumerGroups(List.of(GROUP)).all().get().get(GROUP).members().stream()
        .map(member -> member.groupInstanceId().orElseThrow())
        .toList();
  }
}
