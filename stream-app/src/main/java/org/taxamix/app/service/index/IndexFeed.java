package org.taxamix.app.service.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.errors.SerializationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.json.Json;
import org.taxamix.app.json.ModelJson;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.DriftEvidence;
import org.taxamix.app.service.kafka.records.Encodings;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.ModelVersion;
import org.taxamix.avro.RunReport;
import org.taxamix.core.data.InputException;
import org.taxamix.serde.RecordCodec;

/** Takes the records of the service's topics into the {@link Index}. For one thread. */
final class IndexFeed {
  private static final Logger LOG = LoggerFactory.getLogger(IndexFeed.class);

  /** A status waits this long for the model that it names, which comes on another topic. */
  private static final long MODEL_PATIENCE = 10_000;

  private record Held(CohortStatus status, long since) {}

  private final Index index;
  private final InstanceContext instance;
  private final Subscriptions subscriptions;
  private final Map<String, Held> held = new HashMap<>();

  /** The last status of each cohort, also of a deleted one. */
  private final Map<String, CohortStatus> latest = new HashMap<>();

  IndexFeed(Index index, InstanceContext instance, Subscriptions subscriptions) {
    this.index = index;
    this.instance = instance;
    this.subscriptions = subscriptions;
  }

  /** Stores a batch together with the offsets that follow it. */
  void take(ConsumerRecords<byte[], byte[]> records) {
    IndexUpdate update = new IndexUpdate(index, instance.encodings());
    List<Runnable> news = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      try {
        apply(record, update, news);
      } catch (SerializationException | InputException unreadable) {
        instance.metrics().skipped();
        LOG.warn(
            "Skipped offset {} of {}-{}: {}",
            record.offset(),
            record.topic(),
            record.partition(),
            unreadable.getMessage());
      }
    }
    if (!records.isEmpty()) {
      records.nextOffsets().forEach((partition, next) -> update.position(partition, next.offset()));
      update.commit();
      index.revise();
    }
    news.forEach(Runnable::run);
    releaseStatuses();
    index.rejections().dropBefore(index.history()::cutOf);
  }

  private void apply(
      ConsumerRecord<byte[], byte[]> record, IndexUpdate update, List<Runnable> news) {
    String topic = record.topic();
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    Encodings encodings = instance.encodings();
    Topics topics = instance.topics();
    byte[] key = Objects.requireNonNullElse(record.key(), new byte[0]);
    if (topic.equals(topics.kept())) {
      update.kept(key, record.value(), record.partition());
    } else if (topic.equals(topics.rejected())) {
      index.rejections().add(record);
    } else if (topic.equals(topics.runs())) {
      RunIndex.Run run = RunIndex.Run.of(key);
      RunReport report =
          record.value() == null ? null : encodings.runs().decode(value, record.headers());
      update.runReport(run, report);
      news.add(
          () ->
              announce(
                  run.cohort(),
                  "run",
                  () ->
                      Json.object(
                          "runId",
                          run.id(),
                          "verdict",
                          report == null ? null : report.getVerdict())));
    } else if (record.value() == null && topic.equals(topics.current())) {
      String text = new String(key, UTF_8);
      update.withdrawn(Topics.cohortIn(text), Topics.nameIn(text));
    } else if (record.value() == null) {
      // Deletions are learnt from what outlasts a tombstone: kept samples and statuses.
      return;
    } else if (topic.equals(topics.assignments())) {
      Assignment assignment = encodings.assignments().decode(value, record.headers());
      if (update.assignment(assignment, value)) {
        news.add(
            () ->
                announce(
                    assignment.getCohort(),
                    "assignment",
                    () -> RecordCodec.toDocument(assignment)));
      }
    } else if (topic.equals(topics.current())) {
      update.current(encodings.assignments().decode(value, record.headers()), value);
    } else if (topic.equals(topics.firstAssignments())) {
      update.copied(encodings.assignments().decode(value, record.headers()), value);
    } else if (topic.equals(topics.history())) {
      index.history().add(new String(key, UTF_8), value);
    } else if (topic.equals(topics.models())) {
      ModelVersion model = encodings.models().decode(value, record.headers());
      ModelJson.parse(model.getDocument());
      CohortStatus gone = latest.get(model.getCohort());
      if (gone == null || !gone.hasDropped(model.getVersion())) {
        update.model(model);
        news.add(() -> announce(model.getCohort(), "model", () -> Views.summary(model)));
      }
    } else if (topic.equals(topics.drift())) {
      DriftReport report = encodings.drift().decode(value, record.headers());
      CohortStatus gone = latest.get(report.getCohort());
      if (gone == null || report.getNumber() > gone.deletedReports()) {
        update.drift(report, DriftEvidence.in(record.headers()));
        news.add(() -> announce(report.getCohort(), "drift", () -> shown(report)));
      }
    } else {
      CohortStatus status = StoredJson.read(value, CohortStatus.class);
      instance.cohorts().saw(status, record.timestamp());
      held.merge(
          status.cohort(),
          new Held(status, System.currentTimeMillis()),
          (earlier, later) -> new Held(status, earlier.since()));
    }
  }

  private Object shown(DriftReport report) {
    return index
        .status(report.getCohort())
        .<Object>map(
            status -> new DriftView(index, status).document(DriftReport.newBuilder(report).build()))
        .orElseGet(() -> RecordCodec.toDocument(report));
  }

  private void releaseStatuses() {
    for (Held waiting : List.copyOf(held.values())) {
      CohortStatus status = waiting.status();
      if (status.latestVersion() == 0
          || index.hasModel(status.cohort(), status.latestVersion())
          || System.currentTimeMillis() - waiting.since() > MODEL_PATIENCE) {
        held.remove(status.cohort());
        dropGone(status);
        index.setStatus(status);
        instance.metrics().track(status);
        announce(status.cohort(), "status", () -> Views.status(index, status));
      }
    }
  }

  private void dropGone(CohortStatus status) {
    CohortStatus before = latest.put(status.cohort(), status);
    if (before == null
        || before.deletedVersions() != status.deletedVersions()
        || !before.removedVersions().equals(status.removedVersions())) {
      IndexUpdate update = new IndexUpdate(index, instance.encodings());
      update.dropGone(status);
      update.commit();
    }
  }

  private void announce(String cohort, String type, Supplier<Object> data) {
    subscriptions.publish(cohort, new Subscriptions.Event(type, data));
  }
}
