package example;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.taxamix.avro.Assignment;
import org.taxamix.serde.TaxamixSerdes;

/** Prints assignments with the schemas module, until ten seconds pass without one. */
public final class Consume {
  private Consume() {}

  public static void main(String[] args) {
    Map<String, Object> config =
        Map.of(
            "bootstrap.servers",
            args[0],
            "group.id",
            "java-example",
            "auto.offset.reset",
            "earliest",
            "isolation.level",
            "read_committed");
    try (var consumer =
        new KafkaConsumer<>(
            config, new StringDeserializer(), TaxamixSerdes.assignments().deserializer())) {
      consumer.subscribe(List.of("taxamix.assignments"));
      for (var records = consumer.poll(Duration.ofSeconds(10));
          !records.isEmpty();
          records = consumer.poll(Duration.ofSeconds(10))) {
        for (var record : records) {
          Assignment assignment = record.value();
          System.out.println(assignment.getSampleId() + "\t" + assignment.getCluster());
        }
      }
    }
  }
}
