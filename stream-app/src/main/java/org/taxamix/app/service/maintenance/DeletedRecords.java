package org.taxamix.app.service.maintenance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.taxamix.app.service.index.KeptIndex;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.HistoryEntry;
import org.taxamix.app.service.kafka.records.KeptKey;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.Origin;
import org.taxamix.app.service.kafka.records.RecordHeader;
import org.taxamix.app.service.kafka.records.Rejections;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.scoring.AcceptedSample;
import org.taxamix.app.service.scoring.ScoreProcessor;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.RunReport;
import org.taxamix.avro.Sample;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.io.sample.Names;
import org.taxamix.io.sample.SampleJson;
import org.taxamix.serde.RecordCodec;

/** Tells which records of the topics hold something that has been deleted. */
final class DeletedRecords {
  /** Whose a record is. */
  private record Owner(String cohort, String sampleId, SampleFacts facts) {
    static Owner of(Sample sample) {
      return new Owner(sample.getCohort(), sample.getSampleId(), Samples.facts(sample));
    }
  }

  private final Encodings encodings;
  private final Topics topics;
  private final KeptIndex kept;
  private final Map<String, List<HistoryEntry>> byCohort;

  /** The release before did not record what its deletions went by. */
  private final boolean anyWithoutRule;

  DeletedRecords(Encodings encodings, KeptIndex kept, List<HistoryEntry> deletions) {
    this.encodings = encodings;
    this.kept = kept;
    topics = encodings.topics();
    byCohort = deletions.stream().collect(Collectors.groupingBy(HistoryEntry::cohort));
    anyWithoutRule = deletions.stream().anyMatch(entry -> entry.removed() == null);
  }

  /** The topics whose records it can judge. */
  static List<String> topics(Topics topics) {
    return List.of(
        topics.samples(),
        topics.rejected(),
        topics.assignments(),
        topics.firstAssignments(),
        topics.current(),
        topics.runs(),
        topics.kept(),
        topics.changelog(ScoreProcessor.WAITING),
        topics.changelog(ScoreProcessor.BATCH));
  }

  /** One that cannot be read may be anybody's, so it counts. */
  boolean includes(ConsumerRecord<byte[], byte[]> record) {
    String topic = record.topic();
    byte[] value = record.value();
    if (value == null || value.length == 0) {
      return false;
    }
    try {
      if (topic.equals(topics.samples())) {
        return includesSent(record);
      }
      if (topic.equals(topics.rejected())) {
        return includesRejected(record);
      }
      if (topic.equals(topics.runs())) {
        return includesRun(encodings.runs().decode(value, record.headers()));
      }
      if (topic.equals(topics.kept())) {
        return includesKept(record);
      }
      if (List.of(topics.assignments(), topics.firstAssignments(), topics.current())
          .contains(topic)) {
        return includesAssignment(record);
      }
      AcceptedSample held = AcceptedSample.restore(value, encodings);
      return includes(Owner.of(held.sample()), held.order(), record);
    } catch (InputException | SerializationException unreadable) {
      return true;
    }
  }

  private boolean includesSent(ConsumerRecord<byte[], byte[]> record) {
    Owner owner = ownerOfSent(record);
    Origin origin = new Origin(record.partition(), record.offset());
    long order = Encodings.order(record.headers()).orElse(record.timestamp() * 1000 + 999);
    // A retry has an order of its own, so all before the sample that has the id now must go.
    return summary(owner)
            .filter(
                now ->
                    now.isDeleted()
                        || (now.deletedUpTo() != KeptSample.NEVER_DELETED && order < now.order()))
            .isPresent()
        || matches(
            owner, entry -> requireNonNull(entry.removed()).rule().produced().covers(origin));
  }

  private boolean includesRejected(ConsumerRecord<byte[], byte[]> record) {
    if ("command".equals(RecordHeader.text(record.headers(), Rejections.CAUSE))) {
      return false;
    }
    Owner owner = ownerOfSent(record);
    return anyWithoutRule
        || includes(owner, record.timestamp() * 1000, record)
        || matches(owner, entry -> true);
  }

  private boolean includesKept(ConsumerRecord<byte[], byte[]> record) {
    KeptKey key = KeptKey.parse(Objects.requireNonNullElse(record.key(), new byte[0]));
    if (!(key.isSample() || key.isReplaced()) || !byCohort.containsKey(key.cohort())) {
      return false;
    }
    KeptSample sample = KeptSample.parse(record.value());
    if (sample.isDeleted()) {
      return false;
    }
    return key.isReplaced()
        ? !kept.hasReplaced(key.cohort(), key.name(), sample.order())
        : includes(Owner.of(sample.sample(encodings)), sample.order(), record);
  }

  /** Its clock may be another instance's, so any report that lists a deleted id counts. */
  private boolean includesRun(RunReport report) {
    return byCohort.containsKey(report.getCohort())
        && (report.getFlagged().size() + report.getUnflagged().size() < report.getSamples()
            || Stream.concat(report.getFlagged().stream(), report.getUnflagged().stream())
                .flatMap(row -> kept.summary(report.getCohort(), row.getSampleId()).stream())
                .anyMatch(sample -> sample.deletedUpTo() != KeptSample.NEVER_DELETED));
  }

  private boolean includesAssignment(ConsumerRecord<byte[], byte[]> record) {
    if (record.key() != null
        && !byCohort.containsKey(Topics.cohortIn(new String(record.key(), UTF_8)))) {
      return false;
    }
    Assignment assignment = encodings.assignments().decode(record.value(), record.headers());
    return includes(
        new Owner(assignment.getCohort(), assignment.getSampleId(), Assignments.facts(assignment)),
        Micros.of(assignment.getSubmittedAt()),
        record);
  }

  /** Also an earlier form of a sample that was wrongly given to a subject who is now deleted. */
  private boolean includes(Owner owner, long order, ConsumerRecord<byte[], byte[]> record) {
    return summary(owner).filter(now -> now.isDeleted() || order <= now.deletedUpTo()).isPresent()
        || matches(owner, entry -> record.timestamp() <= entry.at());
  }

  private Optional<KeptSample> summary(Owner owner) {
    return byCohort.containsKey(owner.cohort())
        ? kept.summary(owner.cohort(), owner.sampleId())
        : Optional.empty();
  }

  /** Rules find what never had a mark, such as a sample that was rejected or aborted. */
  private boolean matches(Owner owner, Predicate<HistoryEntry> isEarlier) {
    return byCohort.getOrDefault(owner.cohort(), List.of()).stream()
        .anyMatch(
            entry ->
                entry.removed() != null
                    && isEarlier.test(entry)
                    && entry.removed().rule().matches(owner.sampleId(), owner.facts()));
  }

  /** It need not be a sample that could be scored. */
  private Owner ownerOfSent(ConsumerRecord<byte[], byte[]> record) {
    return Owner.of(
        RecordCodec.isBinary(record.value())
            ? encodings.samples().decode(record.value(), record.headers())
            : Samples.of(SampleJson.parse(record.value()), Names.DEFAULT_COHORT));
  }
}
