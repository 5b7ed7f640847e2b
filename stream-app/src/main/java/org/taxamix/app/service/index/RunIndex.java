package org.taxamix.app.service.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.utils.Bytes;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.RunReport;
import org.taxamix.core.data.Role;

/** Each run's samples and report, and which runs have changed since they were last looked at. */
public final class RunIndex {
  private static final int BATCH = 20_000;

  /** A run of a cohort. */
  public record Run(String cohort, String id) {
    public static Run of(byte[] topicKey) {
      String key = new String(topicKey, UTF_8);
      return new Run(Topics.cohortIn(key), Topics.nameIn(key));
    }

    byte[] key(String kind) {
      return PackedBytes.key(kind, cohort, id);
    }
  }

  private final IndexStore store;
  private final Encodings encodings;
  private final Map<Run, Long> changed = new ConcurrentHashMap<>();

  RunIndex(IndexStore store, Encodings encodings) {
    this.store = store;
    this.encodings = encodings;
    if (store.get(PackedBytes.key(IndexKeys.HAS_RUNS)).isEmpty()) {
      listEarlierRuns();
    }
    store.scan(
        PackedBytes.key(IndexKeys.RUN_DIGEST),
        null,
        false,
        (key, value) -> {
          List<String> parts = PackedBytes.texts(key, 3);
          touch(new Run(parts.get(1), parts.get(2)));
          return true;
        });
  }

  /** The digests go in last, with the mark, so that a crash cannot count a sample twice. */
  private void listEarlierRuns() {
    IndexBatch digests = new IndexBatch(store);
    Map<Bytes, Optional<byte[]>> members = new HashMap<>();
    store.snapshot(
        PackedBytes.key(IndexKeys.CURRENT),
        values ->
            values.forEach(
                value -> {
                  Assignment current = encodings.assignments().decode(value);
                  if (current.getRunId() != null) {
                    members.put(Bytes.wrap(memberKey(current)), Optional.of(member(current)));
                    digests.add(runOf(current).key(IndexKeys.RUN_DIGEST), digest(current));
                  }
                  if (members.size() == BATCH) {
                    store.write(members);
                    members.clear();
                  }
                }));
    store.write(members);
    digests.put(PackedBytes.key(IndexKeys.HAS_RUNS), IndexBatch.NOTHING);
    digests.commit();
  }

  static Run runOf(Assignment current) {
    return new Run(current.getCohort(), current.getRunId());
  }

  static byte[] memberKey(Assignment current) {
    return PackedBytes.key(
        IndexKeys.RUN_MEMBER, current.getCohort(), current.getRunId(), current.getSampleId());
  }

  static byte[] member(Assignment current) {
    return PackedBytes.value(IndexBatch.NOTHING, Micros.of(current.getSubmittedAt()));
  }

  /** Of what a check reads of a sample. Its cluster is left out, so that refits redo no report. */
  static long digest(Assignment current) {
    return UUID.nameUUIDFromBytes(
            PackedBytes.key(
                current.getSampleId(),
                current.getCountsDigest(),
                Objects.toString(current.getSubjectId(), ""),
                Role.textIn(current.getMetadata())))
        .getMostSignificantBits();
  }

  void touch(Run run) {
    changed.put(run, System.nanoTime());
  }

  /** With the {@link System#nanoTime} of each one's last change. */
  public Map<Run, Long> changed() {
    return Map.copyOf(changed);
  }

  /** Takes a run off that list, unless it has changed again. */
  public void settle(Run run, long changedAt) {
    changed.remove(run, changedAt);
  }

  /** Zero for a run without samples. */
  public long digest(Run run) {
    return store.number(run.key(IndexKeys.RUN_DIGEST));
  }

  /** Its samples' ids, with when each was submitted, in microseconds. */
  public Map<String, Long> members(Run run) {
    byte[] prefix = run.key(IndexKeys.RUN_MEMBER);
    Map<String, Long> members = new HashMap<>();
    store.scan(
        prefix,
        null,
        false,
        (key, value) -> {
          members.put(PackedBytes.textIn(key, prefix.length), PackedBytes.number(value, 0));
          return true;
        });
    return members;
  }

  /** The last that was published, even if the run has changed or gone since. */
  public Optional<RunReport> report(Run run) {
    return store.get(run.key(IndexKeys.RUN_REPORT)).map(encodings.runs()::decode);
  }
}
