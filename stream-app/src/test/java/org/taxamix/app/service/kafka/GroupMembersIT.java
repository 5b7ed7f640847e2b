package org.taxamix.app.service.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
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

  @Test
  void theOldestReleaseInTheGroupIsKnownByItsMark() throws Exception {
    try (EmbeddedBroker broker = new EmbeddedBroker(folder, 0, Map.of());
        Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
        KafkaConsumer<String, String> present =
            member(broker, "a" + ClientConfigs.FORMAT_MARK + "-1");
        KafkaConsumer<String, String> previous = member(broker, "b.format2-1");
        KafkaConsumer<String, String> first = member(broker, "c-1")) {
      admin.createTopics(List.of(new NewTopic("work", 6, (short) 1))).all().get();
      GroupMembers members = new GroupMembers(admin, GROUP);

      pollUntil(6, List.of(present));
      assertThat(members.oldest()).isEqualTo(GroupMembers.Release.PRESENT);
      pollUntil(3, List.of(present, previous));
      assertThat(members.oldest()).isEqualTo(GroupMembers.Release.PREVIOUS);
      pollUntil(2, List.of(present, previous, first));
      assertThat(members.oldest()).isEqualTo(GroupMembers.Release.FIRST);
      // Or the release before would take this one for the first, and drop updates.
      assertThat(ClientConfigs.FORMAT_MARK).contains(".format2");
    }
  }

  /** With real Streams, whose names for clients and transactions are relied on. */
  @Test
  void onlyThisInstancesOpenTransactionIsAborted() throws Exception {
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0, Map.of());
        Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
        KafkaStreams streams = copyingWithoutCommits(broker, () -> {})) {
      startOnOneRecord(streams, broker, admin);
      await().atMost(Duration.ofSeconds(30)).until(() -> openTransactions(admin) == 1);
      GroupMembers members = new GroupMembers(admin, GROUP);

      members.removeOwn("b-");
      assertThat(openTransactions(admin)).isOne();
      members.removeOwn("a-");
      assertThat(openTransactions(admin)).isZero();
    }
  }

  @Test
  void aFailedThreadsTasksDoNotWaitForItsSessionToEnd() throws Exception {
    AtomicInteger attempts = new AtomicInteger();
    Runnable failOnce =
        () -> {
          if (attempts.incrementAndGet() == 1) {
            throw new IllegalStateException("the first attempt fails");
          }
        };
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0, Map.of());
        Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
        KafkaStreams streams = copyingWithoutCommits(broker, failOnce)) {
      streams.setUncaughtExceptionHandler(
          new ThreadReplacement(new GroupMembers(admin, GROUP), "a-", () -> {}));
      startOnOneRecord(streams, broker, admin);

      await().atMost(Duration.ofSeconds(60)).until(() -> attempts.get() == 2);
      assertThat(ids(admin)).containsExactly("a-2");
    }
  }

  private static void startOnOneRecord(KafkaStreams streams, EmbeddedBroker broker, Admin admin)
      throws Exception {
    admin
        .createTopics(
            List.of(new NewTopic("work", 1, (short) 1), new NewTopic("copies", 1, (short) 1)))
        .all()
        .get();
    try (KafkaProducer<String, String> producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", broker.address()),
            new StringSerializer(),
            new StringSerializer())) {
      producer.send(new ProducerRecord<>("work", "one")).get();
    }
    streams.start();
  }

  private KafkaStreams copyingWithoutCommits(EmbeddedBroker broker, Runnable onRecord) {
    Properties config = new Properties();
    config.put("application.id", GROUP);
    config.put("bootstrap.servers", broker.address());
    config.put("state.dir", folder.resolve("state").toString());
    config.put("processing.guarantee", "exactly_once_v2");
    config.put("commit.interval.ms", 300_000);
    config.put("producer.transaction.timeout.ms", 600_000);
    config.put("main.consumer.group.instance.id", "a");
    config.put("main.consumer.session.timeout.ms", 300_000);
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream("work", Consumed.with(Serdes.String(), Serdes.String()))
        .peek((key, value) -> onRecord.run())
        .to("copies");
    return new KafkaStreams(builder.build(), config);
  }

  private static int openTransactions(Admin admin) throws Exception {
    return admin
        .listTransactions(
            new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING)))
        .all()
        .get()
        .size();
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
