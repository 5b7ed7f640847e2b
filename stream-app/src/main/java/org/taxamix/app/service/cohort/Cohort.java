package org.taxamix.app.service.cohort;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.json.Json;
import org.taxamix.app.json.ModelJson;
import org.taxamix.app.service.kafka.records.ClusterNaming;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Commands;
import org.taxamix.app.service.kafka.records.HistoryEntry;
import org.taxamix.app.service.kafka.records.ModelVersions;
import org.taxamix.app.service.kafka.records.PackedBytes;
import org.taxamix.app.service.kafka.records.StoredJson;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.store.StoreScans;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.settings.CohortSettings;
import org.taxamix.avro.CohortCommand;
import org.taxamix.avro.ModelVersion;
import org.taxamix.core.Model;
import org.taxamix.core.Overview;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.InputException;
import org.taxamix.core.model.NumericalFailure;
import org.taxamix.io.sample.Names;

/** One cohort's life: its window, refits, versions, commands and drift. */
final class Cohort {
  private static final Logger LOG = LoggerFactory.getLogger(Cohort.class);
  private static final int OUTCOMES_KEPT = 20;
  private static final int OVERVIEW_SAMPLES = 1000;

  /** Counts alone are published no more often than this. */
  private static final long STATUS_MILLIS = 250;

  /** The outcomes of the latest commands. */
  record Outcomes(List<CohortStatus.Outcome> latest) {}

  /**
   * What the window does not count.
   *
   * @param setAside samples that were accepted and not given to the window
   * @param deletedReports drift reports up to this went with an earlier cohort of the name
   */
  record Counts(long setAside, long deletedReports) {}

  private final String name;
  private final CohortTask task;
  private final CohortSettings settings;
  private final SampleWindow window;
  private final Notifications notifications;
  private final RefitSchedule refits;
  private final DriftMonitor drift;
  private final ClusterNames names;
  private final Replacements replacements;
  private final VersionLimit versionLimit;
  private final StoredValue<Counts> counts;
  private final StoredValue<Versions> versions;
  private final StoredValue<Outcomes> outcomes;
  private @Nullable CohortStatus published;
  private long publishedAt;

  Cohort(String name, CohortTask task) {
    this.name = name;
    this.task = task;
    settings = task.instance().settings().cohort(name);
    window = new SampleWindow(name, task, settings);
    notifications = new Notifications(name, task);
    refits = new RefitSchedule(name, task, settings, window, notifications);
    names = new ClusterNames(name, task);
    drift = new DriftMonitor(name, task, settings, window, notifications, names);
    replacements = new Replacements(name, task);
    versionLimit = new VersionLimit(name, task);
    counts = new StoredValue<>(task.state(), name, "counts", Counts.class, new Counts(0, 0));
    versions = new StoredValue<>(task.state(), name, "versions", Versions.class, Versions.NONE);
    outcomes =
        new StoredValue<>(task.state(), name, "commands", Outcomes.class, new Outcomes(List.of()));
  }

  long received() {
    return window.received();
  }

  boolean hasSamples() {
    return window.size() > 0;
  }

  long setAsideCount() {
    return counts.get().setAside();
  }

  Notifications notifications() {
    return notifications;
  }

  void tellReplacements() {
    replacements.tell();
  }

  void accept(CohortEvent.WindowSample sample, boolean corrects, long now) {
    if (corrects) {
      drift.changes(sample.sampleId(), now);
    }
    window.add(sample, corrects, now);
    refits.arrived(now);
    drift.arrived(sample.order(), corrects, now);
  }

  void setAside() {
    counts.set(new Counts(counts.get().setAside() + 1, counts.get().deletedReports()));
    window.save();
  }

  void replaced(String sampleId, @Nullable String upload, long now) {
    if (upload != null) {
      replacements.add(sampleId, upload, now);
    }
  }

  void update(CohortEvent.WindowSample sample, long now) {
    window.update(sample, now);
  }

  void restore(CohortEvent.WindowSample sample, long now) {
    window.restore(sample, now);
    refits.outdate(now);
  }

  void remove(String sampleId, long now) {
    drift.changes(sampleId, now);
    if (window.remove(sampleId, now)) {
      refits.outdate(now);
    }
  }

  /** Samples expire all the time, so this brings no refit forward. */
  void expire(String sampleId, long now) {
    window.remove(sampleId, now);
  }

  /**
   * Deletes the models and state. This object is of no use afterwards.
   *
   * @param goesOn whether samples have come since the deletion was asked for, which start it anew
   * @return the ids that the window held, unless it goes on
   */
  Set<String> erase(boolean goesOn, long now) {
    close();
    replacements.tell();
    versionLimit.erase(versions.get());
    StoreScans.under(task.state(), PackedBytes.key(name)).stream()
        .filter(entry -> !Deletions.isOwn(entry.key.get()))
        .forEach(entry -> task.state().put(entry.key, null));
    versions.set(versions.get().erased());
    counts.set(new Counts(0, drift.mark().reports()));
    drift.erase(drift.mark().reports());
    send(status(true), now);
    if (goesOn) {
      window.restart();
      return Set.of();
    }
    return window.clear(now);
  }

  void tick(long now) {
    replacements.tell();
    drift.tick(versions.get().active(), now);
    window.evict(now);
    notifications.deliver(now);
    refits.advance(versions.get(), now).ifPresent(refit -> publish(refit, now));
    if (now - publishedAt >= STATUS_MILLIS) {
      publishStatus(now);
    }
  }

  /** Stops what runs off the stream thread. Whoever takes the cohort over starts it again. */
  void close() {
    refits.abandon();
    notifications.abandon();
  }

  /** Carries out a checked command, or says why not. */
  Optional<String> obey(CohortCommand command, long now) {
    return obey(command.getCommandId(), command.getAction(), () -> carryOut(command, now), now);
  }

  /** Names a cluster of the active version. The outcome is in the status. */
  void obey(ClusterNaming naming, long now) {
    obey(naming.id(), Commands.NAME, () -> name(naming), now);
  }

  /** {@code work} returns its line for the history. */
  private Optional<String> obey(
      @Nullable String id, String action, Supplier<String> work, long now) {
    if (outcomes.get().latest().stream().anyMatch(outcome -> outcome.commandId().equals(id))) {
      return Optional.empty();
    }
    String error = null;
    try {
      task.forwarder()
          .send(HistoryEntry.of(UUID.randomUUID().toString(), name, now, action, work.get()));
    } catch (InputException refused) {
      error = refused.getMessage();
    }
    if (id != null) {
      outcomes.set(
          new Outcomes(
              Stream.concat(
                      Stream.of(new CohortStatus.Outcome(id, error)),
                      outcomes.get().latest().stream())
                  .limit(OUTCOMES_KEPT)
                  .toList()));
    }
    publishStatus(now);
    return Optional.ofNullable(error);
  }

  private String carryOut(CohortCommand command, long now) {
    switch (command.getAction()) {
      case Commands.PIN -> {
        if (command.getVersion() > versions.get().deleted()
            && versionLimit.removed().contains(command.getVersion())) {
          throw new InputException(versionLimit.removed().explain(command.getVersion()));
        }
        versions.set(versions.get().pin(command.getVersion()));
        return "Pinned version " + command.getVersion() + ".";
      }
      case Commands.UNPIN -> {
        versions.set(versions.get().unpin());
        return "Unpinned; the latest version is " + versions.get().latest() + ".";
      }
      case Commands.REFIT -> {
        refits.request();
        return "Asked for a refit.";
      }
      case Commands.IMPORT -> {
        importModel(ModelJson.parse(command.getDocument()), now);
        return "Imported and pinned version " + versions.get().latest() + ".";
      }
      default -> {
        if (versions.get().latest() == 0) {
          throw new InputException("A baseline needs a model, and the cohort has none yet.");
        }
        drift.requestReset();
        drift.tick(versions.get().active(), now);
        return "Set a new baseline under version " + versions.get().active() + ".";
      }
    }
  }

  private String name(ClusterNaming naming) {
    Model active =
        task.catalog()
            .find(name, versions.get().active())
            .map(Scorer::model)
            .filter(model -> model.clusterIds().contains(naming.cluster()))
            .orElseThrow(
                () -> new InputException("The active version has just changed. Try again."));
    names.give(active, naming.cluster(), naming.name());
    return naming.name().isEmpty()
        ? "Took the name of cluster " + naming.cluster() + " away."
        : "Named cluster " + naming.cluster() + " '" + naming.name() + "'.";
  }

  private void importModel(Model given, long now) {
    Model model = given.withVersion(versions.get().next());
    String overview;
    try {
      overview =
          Json.text(Overview.of(model, window.newestFirst(OVERVIEW_SAMPLES).table(now).table(), 1));
    } catch (NumericalFailure failure) {
      throw new InputException(
          "The model cannot score this cohort's samples: " + failure.getMessage() + ".", failure);
    }
    send(ModelVersions.of(name, model, Commands.IMPORT, overview, Instant.ofEpochMilli(now)));
    // A refit under way has taken this version's number, and perhaps its ids.
    refits.abandon();
    versions.set(versions.get().imported(model, now));
    if (versions.get().ancestor() != model.version()) {
      names.beginLine(model.version());
    }
    drift.offerImport(model);
    versionLimit.enforce(versions.get(), drift.mark().version());
  }

  private void publish(Refit refit, long now) {
    ModelVersion model = refit.record();
    model.setCreatedAt(Instant.ofEpochMilli(now));
    send(model);
    versions.set(versions.get().refitted(refit.nextClusterId(), now));
    // A full window is as much as any baseline could have, however many of its samples are too
    // shallow.
    boolean enough =
        model.getSamples() >= drift.runSize().baselineSamples()
            || (model.getVersion() > versions.get().deleted() + 1
                && (refit.full() || window.size() >= settings.windowSamples()));
    if (enough && !refit.hasty()) {
      drift.offer(model.getVersion(), refit.lastKey());
    }
    versionLimit.enforce(versions.get(), drift.mark().version());
    publishStatus(now);
  }

  private void send(ModelVersion model) {
    InstanceContext instance = task.instance();
    task.forwarder()
        .send(
            instance.topics().models(),
            Topics.key(name, Integer.toString(model.getVersion())),
            instance.encodings().output(model));
    LOG.info(
        "Cohort {}: model version {} ({}) has {} clusters from {} samples",
        Names.quote(name),
        model.getVersion(),
        model.getOrigin(),
        model.getClusters().size(),
        model.getSamples());
  }

  private void publishStatus(long now) {
    send(status(false), now);
  }

  private CohortStatus status(boolean deleted) {
    Versions models = versions.get();
    return new CohortStatus(
        name,
        models.active(),
        models.latest(),
        models.pinned() > 0,
        models.latestAt(),
        window.received() + setAsideCount(),
        window.size(),
        models.latest() > 0 ? 0 : refits.samplesShort(),
        refits.newSamples(),
        refits.isBusy(),
        refits.error(),
        drift.mark().baselineVersion(),
        drift.runSize().baselineSamples(),
        drift.mark().status(),
        drift.runSize().window(),
        window.unread(),
        outcomes.get().latest(),
        names.of(models.active()),
        deleted,
        models.deleted(),
        counts.get().deletedReports(),
        versionLimit.removed(),
        names.all());
  }

  private void send(CohortStatus status, long now) {
    if (!status.equals(published)) {
      task.forwarder()
          .send(
              task.instance().topics().statuses(), name.getBytes(UTF_8), StoredJson.write(status));
      published = status;
      publishedAt = now;
    }
  }
}
