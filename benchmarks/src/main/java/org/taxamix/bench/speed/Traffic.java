package org.taxamix.bench.speed;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.taxamix.app.cli.client.Fields;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.settings.Settings;
import org.taxamix.avro.Sample;
import org.taxamix.bench.process.Committed;
import org.taxamix.bench.process.Waiting;

/** Sends samples straight to Kafka, and times their assignments as a committed reader sees them. */
// A record that is not sent never arrives, which consume reports.
@SuppressWarnings("FutureReturnValueIgnored")
final class Traffic implements AutoCloseable {
  static final String COHORT = "hmp";
  static final int PACED_A_SECOND = 50;

  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private final Encodings encodings = new Encodings(new Settings(Map.of()));
  private final ExecutorService sender = Executors.newSingleThreadExecutor();
  private final Topics topics;
  private final List<Map<String, Long>> counts;
  private final KafkaProducer<byte[], byte[]> producer;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private int sent;
  private int runSize;

  /** Each sample takes the next of the {@code counts}, round and round. */
  Traffic(String servers, Topics topics, List<Map<String, Long>> counts) {
    this.topics = topics;
    this.counts = counts;
    producer =
        new KafkaProducer<>(
            Map.of(
                "bootstrap.servers",
                servers,
                "compression.type",
                "lz4",
                "batch.size",
                128 << 10,
                "linger.ms",
                2),
            new ByteArraySerializer(),
            new ByteArraySerializer());
    consumer = Committed.consumer(servers, topics.assignments());
  }

  /** Gives the samples from here on runs of this size. */
  Traffic inRunsOf(int samples) {
    runSize = samples;
    return this;
  }

  /** Samples a second, until all have their assignments and the condition holds. */
  double burst(int count, Waiting.Condition absorbed)
      throws InterruptedException, ExecutionException {
    List<ProducerRecord<byte[], byte[]>> records = records(count);
    long start = System.nanoTime();
    Future<?> sending = sender.submit(() -> records.forEach(producer::send));
    consume(count, key -> {});
    Waiting.until("the window", PATIENCE, absorbed);
    double perSecond = count * 1e9 / (double) (System.nanoTime() - start);
    sending.get();
    return perSecond;
  }

  /** The same until a service has this many samples in all, and drift has read them. */
  double absorbed(int count, ServiceClient service, long all)
      throws InterruptedException, ExecutionException {
    return burst(
        count,
        () -> {
          Fields status = service.get("");
          return status.whole("receivedSamples") >= all
              && status.whole("driftPending") < status.whole("driftWindow");
        });
  }

  /** The sorted milliseconds from produce to consume, at a steady pace. */
  double[] latencies(int count) throws InterruptedException, ExecutionException {
    List<ProducerRecord<byte[], byte[]>> paced = records(count);
    Map<Bytes, Long> sentAt = new ConcurrentHashMap<>();
    Future<?> sending =
        sender.submit(
            () ->
                paced.forEach(
                    record -> {
                      LockSupport.parkNanos(1_000_000_000 / PACED_A_SECOND);
                      sentAt.put(Bytes.wrap(record.key()), System.nanoTime());
                      producer.send(record);
                    }));
    DoubleStream.Builder latencies = DoubleStream.builder();
    consume(
        count,
        key ->
            latencies.add(
                (double) (System.nanoTime() - requireNonNull(sentAt.get(Bytes.wrap(key)))) / 1e6));
    sending.get();
    return latencies.build().sorted().toArray();
  }

  private List<ProducerRecord<byte[], byte[]>> records(int count) {
    sent += count;
    return IntStream.range(sent - count, sent)
        .mapToObj(
            i ->
                new ProducerRecord<>(
                    topics.samples(),
                    Topics.key(COHORT, "s" + i),
                    encodings
                        .samples()
                        .singleObject(
                            new Sample(
                                "s" + i,
                                COHORT,
                                counts.get(i % counts.size()),
                                null,
                                null,
                                runSize == 0 ? null : "r" + i / runSize,
                                Map.of()))))
        .toList();
  }

  private void consume(int count, Consumer<byte[]> keys) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    for (int left = count; left > 0; ) {
      if (System.nanoTime() > deadline) {
        throw new IllegalStateException(left + " records never came");
      }
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
        keys.accept(record.key());
        left--;
      }
    }
  }

  @Override
  public void close() {
    sender.shutdownNow();
    producer.close();
    consumer.close();
  }
}
