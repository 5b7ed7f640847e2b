package org.taxamix.app;

import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.taxamix.app.json.Json;

/** Kafka producers of samples as JSON, as a lab's own program would write them. */
public final class Producers {
  private Producers() {}

  public static KafkaProducer<String, String> plain(String servers) {
    return open(Map.of("bootstrap.servers", servers));
  }

  /** Its transaction has begun. */
  public static KafkaProducer<String, String> inTransaction(String servers) {
    KafkaProducer<String, String> producer =
        open(
            Map.of("bootstrap.servers", servers, "transactional.id", UUID.randomUUID().toString()));
    producer.initTransactions();
    producer.beginTransaction();
    return producer;
  }

  private static KafkaProducer<String, String> open(Map<String, Object> config) {
    return new KafkaProducer<>(config, new StringSerializer(), new StringSerializer());
  }

  public static ProducerRecord<String, String> keyless(String cohort, String id, String subject) {
    return new ProducerRecord<>("taxamix.samples", json(cohort, id, subject));
  }

  public static ProducerRecord<String, String> keyed(String cohort, String id, String subject) {
    return new ProducerRecord<>("taxamix.samples", cohort + "/" + id, json(cohort, id, subject));
  }

  /** The subject may be null. */
  public static String json(String cohort, String id, String subject) {
    Map<String, Object> sample =
        new HashMap<>(Map.of("cohort", cohort, "sampleId", id, "counts", Simulated.FIRST));
    sample.computeIfAbsent("subjectId", key -> subject);
    return Json.text(sample);
  }
}
