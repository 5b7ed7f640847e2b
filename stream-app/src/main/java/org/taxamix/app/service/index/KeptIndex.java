package org.taxamix.app.service.index;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.RescoringPass;
import org.taxamix.avro.Sample;

/** The samples that cohorts keep, and how far scoring them again has come. */
public final class KeptIndex {
  private final IndexStore store;
  private final Encodings encodings;

  KeptIndex(IndexStore store, Encodings encodings) {
    this.store = store;
    this.encodings = encodings;
  }

  /** A kept sample without its content, or the mark of its deletion. */
  public Optional<KeptSample> summary(String cohort, String sampleId) {
    return store
        .get(PackedBytes.key(IndexKeys.KEPT_SUMMARY, cohort, sampleId))
        .map(KeptSample::parse);
  }

  public Optional<Sample> sample(String cohort, String sampleId) {
    return summary(cohort, sampleId)
        .flatMap(
            summary ->
                store.get(PackedBytes.key(IndexKeys.KEPT, cohort, summary.order(), sampleId)))
        .map(this::decode);
  }

  /** A cohort's samples in order of submission. */
  public void read(String cohort, Consumer<Snapshot<Sample>> reader) {
    read(IndexKeys.KEPT, cohort, reader);
  }

  /** The same of the counts that were replaced, each with the facts that it had. */
  public void readReplaced(String cohort, Consumer<Snapshot<Sample>> reader) {
    read(IndexKeys.REPLACED, cohort, reader);
  }

  public boolean hasReplaced(String cohort, String sampleId, long order) {
    return store.get(PackedBytes.key(IndexKeys.REPLACED, cohort, order, sampleId)).isPresent();
  }

  private void read(String kind, String cohort, Consumer<Snapshot<Sample>> reader) {
    store.snapshot(
        PackedBytes.key(kind, cohort),
        values -> reader.accept(visitor -> values.forEach(value -> visitor.accept(decode(value)))));
  }

  /** The ids of a cohort's samples. */
  public List<String> ids(String cohort) {
    byte[] prefix = PackedBytes.key(IndexKeys.KEPT_SUMMARY, cohort);
    List<String> ids = new ArrayList<>();
    store.scan(
        prefix,
        null,
        false,
        (key, value) ->
            KeptSample.parse(value).isDeleted() || ids.add(PackedBytes.textIn(key, prefix.length)));
    return ids;
  }

  /**
   * A cohort's latest samples, the newest first, up to a number of them or of their bytes, and
   * while the reader returns true.
   */
  public void readLatest(String cohort, int samples, long bytes, Predicate<Sample> reader) {
    long[] left = {samples, bytes};
    store.scan(
        PackedBytes.key(IndexKeys.KEPT, cohort),
        null,
        true,
        (key, value) -> {
          left[1] -= value.length;
          return reader.test(decode(value)) && --left[0] > 0 && left[1] > 0;
        });
  }

  /** The key of a cohort's newest sample; empty if it has none. */
  Bytes newest(String cohort) {
    byte[][] newest = {{}};
    store.scan(
        PackedBytes.key(IndexKeys.KEPT, cohort),
        null,
        true,
        (key, value) -> {
          newest[0] = key;
          return false;
        });
    return Bytes.wrap(newest[0]);
  }

  public long count(String cohort, KeptSample.Use use) {
    return store.number(PackedBytes.key(IndexKeys.USE_COUNT, cohort, use));
  }

  public long count(String cohort) {
    return Arrays.stream(KeptSample.Use.values())
        .filter(use -> use != KeptSample.Use.DELETED)
        .mapToLong(use -> count(cohort, use))
        .sum();
  }

  /** How many samples the active version has scored again; empty once it has been through all. */
  public OptionalLong rescored(CohortStatus status) {
    List<RescoringPass> passes = new ArrayList<>();
    store.scan(
        PackedBytes.key(IndexKeys.PASS, status.cohort()),
        null,
        false,
        (key, value) -> passes.add(RescoringPass.parse(value)));
    List<RescoringPass> active =
        passes.stream()
            .filter(
                pass ->
                    pass.version() == status.activeVersion()
                        && pass.names() == status.clusterNames().hashCode())
            .toList();
    return status.activeVersion() == 0
            || active.stream().filter(RescoringPass::finished).count() == passes.size()
        ? OptionalLong.empty()
        : OptionalLong.of(active.stream().mapToLong(RescoringPass::done).sum());
  }

  private Sample decode(byte[] value) {
    return KeptSample.parse(value).sample(encodings);
  }
}
