package org.taxamix.app.service.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taxamix.app.TopicReader;

class EmbeddedBrokerIT {
  @TempDir Path folder;

  @Test
  void finishesACommitThatACrashCutShort() throws Exception {
    try (EmbeddedBroker broker = new EmbeddedBroker(folder, 0, Map.of())) {
      commitToBothPartitions(broker.address());
    }
    // The commit was decided and the first partition told, but not the second.
    dropLastBatch("__transaction_state-0");
    dropLastBatch("pairs-1");
    forgetTheCleanShutdown();

    // Twice, since a restart after a clean shutdown takes the same path.
    for (int start = 0; start < 2; start++) {
      try (EmbeddedBroker broker = new EmbeddedBroker(folder, 0, Map.of())) {
        await()
            .atMost(Duration.ofSeconds(20))
            .untilAsserted(
                () ->
                    assertThat(
                            TopicReader.read(broker.address(), "pairs", new StringDeserializer()))
                        .extracting(ConsumerRecord::value)
                        .containsExactlyInAnyOrder("first", "second"));
      }
    }
  }

  private static void commitToBothPartitions(String address) throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", address));
        KafkaProducer<String, String> producer =
            new KafkaProducer<>(
                Map.of("bootstrap.servers", address, "transactional.id", "writer"),
                new StringSerializer(),
                new StringSerializer())) {
      admin.createTopics(List.of(new NewTopic("pairs", 2, (short) 1))).all().get();
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>("pairs", 0, null, "first"));
      producer.send(new ProducerRecord<>("pairs", 1, null, "second"));
      producer.commitTransaction();
      await()
          .until(
              () ->
                  admin.describeTransactions(List.of("writer")).description("writer").get().state()
                      == TransactionState.COMPLETE_COMMIT);
    }
  }

  /** A batch starts with its offset in eight bytes and its remaining length in four. */
  private void dropLastBatch(String partition) throws IOException {
    Path segment = folder.resolve(partition).resolve("0".repeat(20) + ".log");
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(segment));
    int last = 0;
    for (int at = 0; at < bytes.limit(); at += 12 + bytes.getInt(at + 8)) {
      last = at;
    }
    Files.write(segment, Arrays.copyOf(bytes.array(), last));
  }

  private void forgetTheCleanShutdown() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.toList()) {
        String name = file.getFileName().toString();
        if (name.matches("\\.kafka_cleanshutdown|.*-offset-checkpoint|\\d+\\.snapshot")) {
          Files.delete(file);
        }
      }
    }
  }
}
