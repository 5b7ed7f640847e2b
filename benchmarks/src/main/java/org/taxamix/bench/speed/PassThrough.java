package org.taxamix.bench.speed;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import org.taxamix.app.service.kafka.ClientConfigs;
import org.taxamix.app.service.kafka.TopicPlan;
import org.taxamix.app.service.kafka.TopicSetup;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.settings.Settings;
import org.taxamix.bench.process.Waiting;

/**
 * The yardstick: a topology that copies the samples topic, under the service's own Kafka settings.
 */
final class PassThrough {
  private PassThrough() {}

  static KafkaStreams start(Settings settings, String servers, Path state)
      throws InterruptedException, ExecutionException {
    ClientConfigs clients = new ClientConfigs(settings, servers, "pass-through");
    try (Admin admin = Admin.create(clients.admin())) {
      new TopicSetup(admin, new TopicPlan(settings, List.of())).ensure();
    }
    Topics topics = new Encodings(settings).topics();
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(topics.samples(), Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
        .to(topics.assignments(), Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
    Properties config = clients.streams(state);
    config.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 50);
    KafkaStreams streams = new KafkaStreams(builder.build(), config);
    streams.start();
    Waiting.until(
        "the pass-through",
        Duration.ofMinutes(1),
        () -> streams.state() == KafkaStreams.State.RUNNING);
    return streams;
  }
}
