package org.taxamix.app.service.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.CohortEventCodec;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Instruction;
import org.taxamix.app.service.kafka.records.InstructionCodec;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.Milestone;
import org.taxamix.app.service.kafka.records.RecordHeader;
import org.taxamix.app.service.kafka.records.Rejections;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.avro.CohortCommand;
import org.taxamix.avro.Sample;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/**
 * Writes what does not come from the topology, and returns only once Kafka has them. Thread-safe.
 */
public final class InputProducer implements AutoCloseable {
  /** Kafka did not confirm every record. Sending them again is safe. */
  public static final class NotStored extends RuntimeException {
    private static final long serialVersionUID = 1;

    NotStored(Throwable cause) {
      super(
          "Kafka did not confirm the write ("
              + cause.getClass().getSimpleName()
              + "). Send it again; repeats are not counted twice.",
          cause);
    }
  }

  private static final int HELD_BYTES = 8 << 20;

  private final KafkaProducer<byte[], byte[]> producer;
  private final Encodings encodings;
  private final Consumer<String> rejections;
  private final AtomicLong lastOrder = new AtomicLong();

  /** {@code rejections} is told the cause of each one that is recorded here. */
  public InputProducer(
      Map<String, Object> config, Encodings encodings, Consumer<String> rejections) {
    producer = new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    this.encodings = encodings;
    this.rejections = rejections;
  }

  /**
   * Sends checked samples, keyed so that they need no rerouting.
   *
   * @throws InputException before sending any, if one is too large
   */
  public void submit(List<Sample> samples, String upload) throws InterruptedException {
    String topic = encodings.topics().samples();
    // A table names each taxon once and its records do so for each sample, so not all are held.
    List<byte[]> held = new ArrayList<>();
    Map<String, Integer> runs = new HashMap<>();
    long bytes = 0;
    for (Sample sample : samples) {
      if (sample.getRunId() != null) {
        runs.merge(Milestone.uploadOf(sample.getCohort(), sample.getRunId()), 1, Integer::sum);
      }
      byte[] value = encodings.samples().avro(topic, sample);
      if (value.length > encodings.sampleBytes()) {
        throw new InputException(
            "Sample "
                + Names.quote(sample.getSampleId())
                + " is over "
                + encodings.sampleLimit()
                + " Collapse its features with --rank.");
      }
      bytes += value.length;
      if (bytes <= HELD_BYTES) {
        held.add(value);
      }
    }
    long now = Micros.of(Instant.now());
    long order =
        lastOrder.updateAndGet(last -> Math.max(last, now) + samples.size()) - samples.size();
    send(
        IntStream.range(0, samples.size())
            .mapToObj(
                i -> {
                  Sample sample = samples.get(i);
                  return new ProducerRecord<>(
                      topic,
                      null,
                      Topics.key(sample.getCohort(), sample.getSampleId()),
                      i < held.size() ? held.get(i) : encodings.samples().avro(topic, sample),
                      RecordHeader.add(
                          Encodings.ordered(new RecordHeaders(), order + i),
                          Encodings.UPLOAD_HEADER,
                          upload));
                })
            .iterator());
    long ended = Math.max(System.currentTimeMillis(), (order + samples.size()) / 1000);
    submit(
        runs.entrySet().stream()
            .map(run -> new Milestone(run.getKey(), ended, run.getValue().toString()))
            .toList());
  }

  public void submit(CohortCommand command) throws InterruptedException {
    send(
        List.of(
            new ProducerRecord<>(
                encodings.topics().commands(),
                command.getCohort().getBytes(UTF_8),
                encodings.requireFits(
                    encodings.commands().avro(encodings.topics().commands(), command)))));
  }

  public void submit(String cohort, CohortEvent event) throws InterruptedException {
    send(List.of(record(null, cohort.getBytes(UTF_8), event)));
  }

  /** Without a partition, it goes by its key. */
  public ProducerRecord<byte[], byte[]> record(
      @Nullable Integer partition, byte[] key, CohortEvent event) {
    Headers headers = new RecordHeaders();
    return new ProducerRecord<>(
        encodings.topics().cohortEvents(),
        partition,
        key,
        CohortEventCodec.write(event, headers),
        headers);
  }

  /** For the scoring task of a key. */
  public ProducerRecord<byte[], byte[]> record(byte[] key, Instruction instruction) {
    Headers headers = new RecordHeaders();
    return new ProducerRecord<>(
        encodings.topics().rerouted(),
        null,
        key,
        InstructionCodec.write(instruction, headers),
        headers);
  }

  /** Records the samples that an upload refused, each with its reason. */
  public void reject(Map<Sample, String> refused) throws InterruptedException {
    String cause = "invalid";
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    refused.forEach(
        (sample, reason) ->
            records.add(
                new ProducerRecord<>(
                    encodings.topics().rejected(),
                    null,
                    Topics.key(sample.getCohort(), sample.getSampleId()),
                    encodings.samples().singleObject(sample),
                    Rejections.headers(cause, reason)
                        .add(Rejections.SOURCE, "http".getBytes(UTF_8)))));
    send(records);
    records.forEach(record -> rejections.accept(cause));
  }

  public int recordBytes() {
    return encodings.recordBytes();
  }

  /** Returns the offset of the last. */
  public long submit(List<Milestone> milestones) throws InterruptedException {
    return send(
        milestones.stream()
            .map(
                one ->
                    new ProducerRecord<>(
                        encodings.topics().history(),
                        0,
                        one.key().getBytes(UTF_8),
                        StoredJson.write(one)))
            .iterator());
  }

  public void send(List<ProducerRecord<byte[], byte[]>> records) throws InterruptedException {
    send(records.iterator());
  }

  private long send(Iterator<ProducerRecord<byte[], byte[]>> records) throws InterruptedException {
    try {
      List<Future<RecordMetadata>> receipts = new ArrayList<>();
      while (records.hasNext()) {
        Future<RecordMetadata> receipt = producer.send(records.next());
        receipts.add(receipt);
        // A send that timed out blocked for seconds, and so would each of the rest.
        if (receipt.isDone()) {
          receipt.get();
        }
      }
      long last = -1;
      for (Future<RecordMetadata> receipt : receipts) {
        last = receipt.get().offset();
      }
      return last;
    } catch (InterruptException interrupted) {
      Thread.interrupted();
      throw new InterruptedException("Interrupted while writing to Kafka");
    } catch (ExecutionException | KafkaException failure) {
      throw new NotStored(Objects.requireNonNullElse(failure.getCause(), failure));
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(5));
  }
}
