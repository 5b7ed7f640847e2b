package org.taxamix.app.service.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.service.catalog.ModelCache;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.DriftEvidence;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.app.service.store.HeapShares;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.ModelVersion;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.SampleFacts;

/**
 * Every cohort's committed results, as this instance has read them from the output topics. Each
 * instance keeps its own, so any can answer for any cohort, even during a rebalance. Thread-safe.
 */
public final class Index implements AutoCloseable {
  /** A filtered page looks at no more assignments than this, and hands back a cursor. */
  private static final int LONGEST_SCAN = 50_000;

  private static final int LONGEST_PATH = 10_000;

  /** One page of assignments; {@code next} is absent on the last. */
  public record Page(List<Assignment> assignments, @Nullable String next) {}

  final IndexStore store;
  private final Encodings encodings;
  private final ModelCache models;
  private final Map<String, CohortStatus> statuses =
      new java.util.concurrent.ConcurrentSkipListMap<>();
  private final KeptIndex kept;
  private final RunIndex runs;
  private final ClusterSizes sizes;
  private final CohortNamings namings;
  private final History history = new History();
  private final RejectionLog rejections;
  private final Map<TopicPartition, Long> positions = new ConcurrentHashMap<>();
  private final AtomicLong revision = new AtomicLong(System.currentTimeMillis());
  private long changes;

  /** Opens or creates the index under a folder. */
  public Index(Path parent, Encodings encodings, ModelCache models, HeapShares heap) {
    namings = new CohortNamings(this, heap);
    store = new IndexStore(parent.resolve(IndexKeys.LAYOUT));
    this.encodings = encodings;
    this.models = models;
    kept = new KeptIndex(store, encodings);
    runs = new RunIndex(store, encodings);
    sizes = new ClusterSizes(store, encodings);
    rejections = new RejectionLog(encodings);
  }

  public KeptIndex kept() {
    return kept;
  }

  public RunIndex runs() {
    return runs;
  }

  /** The ids of a subject's samples. */
  public List<String> visits(String cohort, String subjectId) {
    return samplesOf(IndexKeys.CURRENT_SUBJECT, cohort, subjectId);
  }

  public CohortNamings namings() {
    return namings;
  }

  public History history() {
    return history;
  }

  public RejectionLog rejections() {
    return rejections;
  }

  /** Whether it holds all that came before these offsets. */
  public boolean hasRead(Map<TopicPartition, Long> offsets) {
    return offsets.entrySet().stream()
        .allMatch(end -> positions.getOrDefault(end.getKey(), 0L) >= end.getValue());
  }

  void setPosition(TopicPartition partition, long offset) {
    positions.put(partition, offset);
  }

  /** Once after each purge, rewrites the files without what it removed. */
  public void compactAfterPurge() {
    byte[] key = PackedBytes.key(IndexKeys.COMPACTED);
    long purge = history.lastPurge();
    if (purge > store.number(key)) {
      store.compact();
      store.write(
          Map.of(Bytes.wrap(key), Optional.of(PackedBytes.value(IndexBatch.NOTHING, purge))));
    }
  }

  public List<CohortStatus> statuses() {
    return List.copyOf(statuses.values());
  }

  public Optional<CohortStatus> status(String cohort) {
    return Optional.ofNullable(statuses.get(cohort));
  }

  void setStatus(CohortStatus status) {
    statuses.compute(status.cohort(), (cohort, old) -> status.deleted() ? null : status);
  }

  public long assignmentCount(String cohort) {
    return store.number(PackedBytes.key(IndexKeys.COUNT, cohort));
  }

  Map<String, Long> clusterSizes(String cohort) {
    return sizes.of(cohort);
  }

  /** A number that changes whenever this instance has learnt something. */
  public long revision() {
    return revision.get();
  }

  void revise() {
    revision.incrementAndGet();
  }

  /** The ids of the samples that were submitted in a span of time, both ends included. */
  List<String> submitted(String cohort, Instant from, Instant to) {
    byte[] prefix = PackedBytes.key(IndexKeys.ASSIGNMENT, cohort);
    List<String> ids = new ArrayList<>();
    store.scan(
        prefix,
        PackedBytes.key(IndexKeys.ASSIGNMENT, cohort, Micros.of(from)),
        false,
        (key, value) ->
            PackedBytes.numberIn(key, prefix.length) <= Micros.of(to)
                && ids.add(PackedBytes.textIn(key, prefix.length + Long.BYTES)));
    return ids;
  }

  public Optional<Assignment> assignment(String cohort, String sampleId) {
    return store
        .get(PackedBytes.key(IndexKeys.SAMPLE, cohort, sampleId))
        .flatMap(
            time ->
                store.get(
                    PackedBytes.key(
                        IndexKeys.ASSIGNMENT, cohort, PackedBytes.number(time, 0), sampleId)))
        .map(encodings.assignments()::decode);
  }

  public Optional<Assignment> current(String cohort, String sampleId) {
    return store
        .get(PackedBytes.key(IndexKeys.CURRENT, cohort, sampleId))
        .map(encodings.assignments()::decode);
  }

  /** A sample's facts as they stand, also if an earlier release kept only its assignment. */
  public Optional<SampleFacts> facts(String cohort, String sampleId) {
    return kept.sample(cohort, sampleId)
        .map(Samples::facts)
        .or(() -> assignment(cohort, sampleId).map(Assignments::facts));
  }

  /** Visits a cohort's first assignments in order of submission. */
  public void forEachAssignment(String cohort, Consumer<Assignment> visitor) {
    store.snapshot(
        PackedBytes.key(IndexKeys.ASSIGNMENT, cohort),
        values -> values.forEach(value -> visitor.accept(encodings.assignments().decode(value))));
  }

  /**
   * Assignments in order of submission. A cursor from one instance works on any other.
   *
   * @param choose takes a first assignment to what the page should show of it, if anything
   */
  public Page assignments(
      String cohort,
      @Nullable String cursor,
      boolean newestFirst,
      int limit,
      Function<Assignment, Optional<Assignment>> choose) {
    byte[] prefix = PackedBytes.key(IndexKeys.ASSIGNMENT, cohort);
    List<Assignment> found = new ArrayList<>();
    int[] seen = {0};
    byte[][] last = {prefix};
    boolean[] more = {false};
    store.scan(
        prefix,
        cursor == null ? null : resume(prefix, cursor),
        newestFirst,
        (key, value) -> {
          more[0] = found.size() == limit || seen[0]++ == LONGEST_SCAN;
          if (!more[0]) {
            choose.apply(encodings.assignments().decode(value)).ifPresent(found::add);
            last[0] = key;
          }
          return !more[0];
        });
    return new Page(
        found,
        more[0]
            ? Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(Arrays.copyOfRange(last[0], prefix.length, last[0].length))
            : null);
  }

  private static byte[] resume(byte[] prefix, String cursor) {
    try {
      byte[] tail = Base64.getUrlDecoder().decode(cursor);
      return ByteBuffer.allocate(prefix.length + tail.length).put(prefix).put(tail).array();
    } catch (IllegalArgumentException malformed) {
      throw new InputException(
          "The cursor is not one that this service gave. Use the 'next' of the last page.",
          malformed);
    }
  }

  /** A subject's first assignments. */
  public SubjectPath path(String cohort, String subjectId) {
    return SubjectPath.of(
        samplesOf(IndexKeys.SUBJECT, cohort, subjectId).stream()
            .flatMap(id -> assignment(cohort, id).stream())
            .toList());
  }

  List<String> samplesOf(String kind, String cohort, String subjectId) {
    byte[] prefix = PackedBytes.key(kind, cohort, subjectId);
    List<String> ids = new ArrayList<>();
    store.scan(
        prefix,
        null,
        false,
        (key, value) ->
            ids.add(PackedBytes.textIn(key, prefix.length)) && ids.size() < LONGEST_PATH);
    return ids;
  }

  public Optional<ModelVersion> model(String cohort, int version) {
    return store
        .get(PackedBytes.key(IndexKeys.MODEL, cohort, (long) version))
        .map(encodings.models()::decode);
  }

  boolean hasModel(String cohort, int version) {
    return store.get(PackedBytes.key(IndexKeys.MODEL_SUMMARY, cohort, (long) version)).isPresent();
  }

  public Optional<Scorer> scoring(String cohort, int version) {
    return models.get(
        cohort,
        version,
        () -> model(cohort, version).map(model -> model.getDocument().getBytes(UTF_8)));
  }

  /** The latest versions below {@code before}, oldest first, with their documents left empty. */
  public List<ModelVersion> models(String cohort, long before, int limit) {
    return latest(IndexKeys.MODEL_SUMMARY, cohort, before, limit, encodings.models()::decode);
  }

  /** The latest reports with numbers below {@code before}, oldest first. */
  public List<DriftReport> reports(String cohort, long before, int limit) {
    return latest(IndexKeys.DRIFT, cohort, before, limit, encodings.drift()::decode);
  }

  /** Null for a report that does not say what it rests on. */
  @Nullable DriftEvidence evidence(DriftReport report) {
    return store
        .get(PackedBytes.key(IndexKeys.EVIDENCE, report.getCohort(), report.getNumber()))
        .map(stored -> StoredJson.read(stored, DriftEvidence.class))
        .orElse(null);
  }

  private <T> List<T> latest(
      String kind, String cohort, long before, int limit, Function<byte[], T> decode) {
    List<T> found = new ArrayList<>();
    store.scan(
        PackedBytes.key(kind, cohort),
        PackedBytes.key(kind, cohort, before),
        true,
        (key, value) -> found.add(decode.apply(value)) && found.size() < limit);
    Collections.reverse(found);
    return found;
  }

  synchronized void changed() {
    changes++;
    notifyAll();
  }

  /** Waits until a condition on the index holds, and says whether it did in time. */
  public boolean await(BooleanSupplier condition, Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (true) {
      long seen = changeCount();
      if (condition.getAsBoolean()) {
        return true;
      }
      synchronized (this) {
        while (changes == seen && System.nanoTime() < deadline) {
          TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
      }
      if (System.nanoTime() >= deadline) {
        return condition.getAsBoolean();
      }
    }
  }

  private synchronized long changeCount() {
    return changes;
  }

  @Override
  public void close() {
    store.close();
  }
}
