package org.taxamix.app.service.cohort;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.kafka.records.Commands;
import org.taxamix.app.service.kafka.records.DriftReports;
import org.taxamix.app.service.kafka.records.HistoryEntry;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.settings.CohortSettings;
import org.taxamix.app.settings.Values;
import org.taxamix.avro.DriftReport;
import org.taxamix.core.DriftBaseline;
import org.taxamix.core.DriftDetector;
import org.taxamix.core.Model;
import org.taxamix.core.Scorer;
import org.taxamix.core.model.DriftStatus;
import org.taxamix.core.model.NumericalFailure;
import org.taxamix.io.Reading;
import org.taxamix.io.sample.Names;

/**
 * Cuts a cohort's samples into windows and reports on each against a baseline that refits do not
 * move.
 */
final class DriftMonitor {
  private static final Logger LOG = LoggerFactory.getLogger(DriftMonitor.class);
  private static final int SAMPLES_A_TURN = 2000;

  /** With this many samples unread, order matters less than keeping up. */
  private static final int BACKLOG = 10_000;

  /** Without an alert to mark where the present began, it is this many windows long. */
  private static final int PRESENT_WINDOWS = 5;

  private static final int MAX_PRESENT = 2000;

  /** After this many windows in a row in another naming, and no drift, the baseline moves to it. */
  static final int WINDOWS_TO_FOLLOW = 4;

  /**
   * The detector's state.
   *
   * @param version the baseline's model; zero until it is fixed
   * @param reference a baseline measured on request, as JSON; absent for the model's own
   * @param alertSamples samples in the unbroken run of windows, up to now, that were not stable
   * @param resetting whether a new baseline has been asked for
   * @param renamedWindows windows in the unbroken run, up to now, in another naming and without
   *     drift
   * @param gathering whether the version is a published model, whose baseline is still to be
   *     measured on the cohort's first samples
   * @param pooled samples in the unbroken run of small windows, up to now, that did not drift alone
   */
  record Mark(
      int version,
      @Nullable String reference,
      long reports,
      @Nullable String status,
      long alertSamples,
      boolean resetting,
      int renamedWindows,
      boolean gathering,
      int pooled) {
    /** A baseline on which nothing has been reported yet. */
    static Mark fresh(int version, @Nullable String reference, long reports, boolean gathering) {
      return new Mark(version, reference, reports, null, 0, false, 0, gathering, 0);
    }

    Mark requested(boolean reset) {
      return new Mark(
          version,
          reference,
          reports,
          status,
          alertSamples,
          reset,
          renamedWindows,
          gathering,
          pooled);
    }

    /** Zero while there is no baseline. */
    int baselineVersion() {
      return gathering ? 0 : version;
    }
  }

  /**
   * The samples behind a warning or drift.
   *
   * @param from the order of the first of them
   * @param changed whether any has been removed or corrected since the last report
   */
  record Alert(long from, boolean changed) {}

  private final String cohort;
  private final CohortTask task;
  private final CohortSettings settings;
  private final SampleWindow window;
  private final Notifications notifications;
  private final ClusterNames names;
  private final StoredValue<Mark> mark;
  private final StoredValue<Alert> alert;
  private final RunSize runSize;
  private final Debounce debounce = new Debounce(Duration.ofSeconds(1), Duration.ofSeconds(5));

  DriftMonitor(
      String cohort,
      CohortTask task,
      CohortSettings settings,
      SampleWindow window,
      Notifications notifications,
      ClusterNames names) {
    this.names = names;
    this.cohort = cohort;
    this.task = task;
    this.settings = settings;
    this.window = window;
    this.notifications = notifications;
    mark =
        new StoredValue<>(task.state(), cohort, "drift", Mark.class, Mark.fresh(0, null, 0, false));
    alert = new StoredValue<>(task.state(), cohort, "alert", Alert.class, new Alert(0, false));
    runSize = new RunSize(cohort, task, settings);
  }

  Mark mark() {
    return mark.get();
  }

  RunSize runSize() {
    return runSize;
  }

  /** Makes a version the baseline if there is none yet; drift starts after {@code lastKey}. */
  void offer(int version, byte[] lastKey) {
    offer(version, lastKey, false);
  }

  /** A published model has not seen the cohort, so the cohort's first samples are its baseline. */
  void offerImport(Model model) {
    offer(
        model.version(), model.isPublished() ? window.start() : window.end(), model.isPublished());
  }

  private void offer(int version, byte[] lastKey, boolean gathering) {
    if (mark().version() == 0) {
      mark.set(
          Mark.fresh(version, null, mark().reports(), gathering).requested(mark().resetting()));
      window.startAfter(lastKey);
    }
  }

  /** Forgets the baseline. The reports' numbers go on, so that none is given twice. */
  void erase(long reports) {
    mark.set(Mark.fresh(0, null, reports, false));
  }

  void requestReset() {
    mark.set(mark().requested(true));
  }

  void arrived(long order, boolean corrects, long now) {
    debounce.arrived(now);
    if (!corrects) {
      runSize.arrived(order);
    }
    if (window.unread() >= BACKLOG + due()) {
      contained(() -> advance(1, now));
    }
  }

  /** Call this before a sample is removed or corrected, since an alert may rest on it. */
  void changes(String sampleId, long now) {
    if (mark().alertSamples() > 0 && window.hasRead(sampleId, alert.get().from(), now)) {
      alert.set(new Alert(alert.get().from(), true));
      debounce.arrived(now);
    }
  }

  void tick(int activeVersion, long now) {
    if (debounce.isLull(now)) {
      runSize.settle();
    }
    contained(() -> step(activeVersion, now));
  }

  /** How many unread samples the next step needs. */
  private int due() {
    return mark().gathering() ? runSize.baselineSamples() : runSize.window();
  }

  /**
   * The state has moved on before any sample is placed, so a model that breaks down cannot jam the
   * task.
   */
  private void contained(Runnable work) {
    try {
      work.run();
    } catch (NumericalFailure failure) {
      task.instance().metrics().skipped();
      LOG.warn(
          "Cohort {}: the model cannot place a window of samples: {}",
          Names.quote(cohort),
          failure.getMessage());
    }
  }

  private void step(int activeVersion, long now) {
    if (mark().resetting()) {
      task.catalog().find(cohort, activeVersion).ifPresent(active -> reset(active.model(), now));
    } else if (window.unread() < due() && !alert.get().changed()) {
      debounce.drained();
    } else if (debounce.isSettled(now)) {
      if (window.unread() < due()) {
        task.catalog().find(cohort, mark().version()).ifPresent(own -> retest(own.model(), now));
      } else {
        advance(Math.max(1, SAMPLES_A_TURN / settings.driftWindow()), now);
      }
    }
  }

  private void advance(int mostReports, long now) {
    Optional<Model> model = task.catalog().find(cohort, mark().version()).map(Scorer::model);
    if (model.isPresent() && mark().gathering()) {
      long unread = window.unread();
      boolean endsRun = runSize.isSmall() && unread < due() + runSize.window();
      measure(model.get(), window.read(endsRun ? (int) unread : due()).samples(), now);
    } else if (model.isPresent()) {
      report(model.get(), mostReports, now);
    }
  }

  private DriftReports reports(Model model) {
    String reference = mark().reference();
    DriftBaseline baseline =
        reference == null
            ? DriftBaseline.of(model)
            : DriftBaseline.fromDocument(
                model, Json.parseObject(reference.getBytes(UTF_8), "The baseline"));
    return new DriftReports(
        cohort,
        model,
        new DriftDetector(baseline, task.instance().models().placements()),
        names.of(model.version()));
  }

  private void report(Model model, int most, long now) {
    DriftReports reports = reports(model);
    for (int done = 0; done < most && window.unread() >= runSize.window(); done++) {
      int size = runSize.next(window.unread());
      SampleWindow.Stretch read = window.read(size);
      if (read.samples().table().size() == 0) {
        return;
      }
      DriftReports.Report made = next(reports, read);
      int pooled =
          runSize.isSmall() && severity(made) != DriftStatus.DRIFT
              ? Math.min(settings.driftWindow(), mark().pooled() + size)
              : 0;
      if (pooled > size) {
        // A slight shift shows only in more samples than a small run has.
        DriftReports.Report wider = next(reports, window.lastRead(pooled, 0, now));
        made = severity(wider).compareTo(severity(made)) > 0 ? wider : made;
      }
      alert.set(
          new Alert(
              mark().alertSamples() > 0 ? alert.get().from() : made.evidence().from(), false));
      publish(made, size, pooled, now);
      if (mark().renamedWindows() >= WINDOWS_TO_FOLLOW) {
        followNaming(model, now);
        return;
      }
    }
  }

  /** Tests the latest of an alert's samples as they stand. Without enough of them it ends. */
  private void retest(Model model, long now) {
    alert.set(new Alert(alert.get().from(), false));
    SampleWindow.Stretch left = window.lastRead(runSize.window(), alert.get().from(), now);
    if (left.samples().table().size() >= DriftDetector.MIN_SAMPLES) {
      publish(next(reports(model), left), 0, 0, now);
    } else {
      mark.set(Mark.fresh(mark().version(), mark().reference(), mark().reports(), false));
      notifications.samplesGone(mark().reports(), now);
    }
  }

  private DriftReports.Report next(DriftReports reports, SampleWindow.Stretch stretch) {
    return reports.report(mark().reports() + 1, stretch.samples(), stretch.from());
  }

  /** {@code added} of its samples have been in no report before. */
  private void publish(DriftReports.Report made, int added, int pooled, long now) {
    InstanceContext instance = task.instance();
    DriftReport report = made.record();
    report.setCreatedAt(Instant.ofEpochMilli(now));
    report.setLastSubmittedAt(window.lastReadAt());
    task.forwarder()
        .send(
            instance.topics().drift(),
            cohort.getBytes(UTF_8),
            instance.encodings().output(report),
            instance.encodings().drift().withReleasedFingerprints(made.evidence().toHeaders()));
    notifications.reported(made, now);
    instance.metrics().reported(cohort, report.getStatus());
    boolean renamed = report.getNamingChanged() && severity(made) != DriftStatus.DRIFT;
    Mark before = mark();
    mark.set(
        new Mark(
            before.version(),
            before.reference(),
            report.getNumber(),
            report.getStatus(),
            severity(made) == DriftStatus.STABLE ? 0 : before.alertSamples() + added,
            before.resetting(),
            renamed ? before.renamedWindows() + Math.min(1, added) : 0,
            false,
            pooled));
  }

  private static DriftStatus severity(DriftReports.Report report) {
    return Values.oneOf(report.record().getStatus(), DriftStatus.class);
  }

  /** The active model was fitted on past and present together, so the present is measured anew. */
  private void reset(Model model, long now) {
    long present =
        mark().alertSamples() > 0
            ? mark().alertSamples() + window.unread()
            : (long) PRESENT_WINDOWS * runSize.window();
    Reading recent =
        window
            .newestFirst(Math.min(present, Math.max(MAX_PRESENT, settings.driftWindow())))
            .table(now);
    window.startAfter(window.end());
    measure(model, recent, now);
  }

  /** The first of the windows may have both namings. Unread samples are still to be tested. */
  private void followNaming(Model fallback, long now) {
    Model model = task.catalog().active(cohort).map(Scorer::model).orElse(fallback);
    measure(
        model,
        window
            .lastReadFirst(Math.min(MAX_PRESENT, (WINDOWS_TO_FOLLOW - 1L) * runSize.window()))
            .table(now),
        now);
    task.forwarder()
        .send(
            HistoryEntry.of(
                UUID.randomUUID().toString(),
                cohort,
                now,
                Commands.BASELINE,
                "Set a new baseline under version "
                    + model.version()
                    + ", to follow a change of database."));
  }

  private void measure(Model model, Reading samples, long now) {
    mark.set(Mark.fresh(model.version(), null, mark().reports(), model.isPublished()));
    alert.set(new Alert(0, false));
    notifications.baselineReset(mark().reports(), now);
    DriftBaseline baseline = DriftBaseline.measure(model, samples.table(), samples.facts());
    if (baseline.isMeasured() || !model.isPublished()) {
      mark.set(
          Mark.fresh(model.version(), Json.text(baseline.toDocument()), mark().reports(), false));
    }
  }
}
