package org.taxamix.app.service.cohort;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.DriftReports;
import org.taxamix.app.service.kafka.records.DriftSummary;
import org.taxamix.app.service.notify.Notification;
import org.taxamix.avro.DriftReport;
import org.taxamix.core.model.DriftStatus;
import org.taxamix.io.sample.Names;

/**
 * Tells the lab when drift begins or ends, the naming changes, a run fails, or refits start to
 * fail: once for each change.
 */
final class Notifications {
  /** What the lab was last told. */
  record Told(boolean drifting, boolean refitFailing, boolean namingChanged) {}

  private final String cohort;
  private final StoredValue<Told> told;
  private final Outbox outbox;

  Notifications(String cohort, CohortTask task) {
    this.cohort = cohort;
    told =
        new StoredValue<>(task.state(), cohort, "told", Told.class, new Told(false, false, false));
    outbox = new Outbox(cohort, task);
  }

  /** A warning, or a window with too few samples to test, neither begins drift nor ends it. */
  void reported(DriftReports.Report made, long now) {
    DriftReport report = made.record();
    boolean drift = report.getStatus().equals(DriftStatus.DRIFT.toString());
    boolean stable =
        report.getStatus().equals(DriftStatus.STABLE.toString()) && !report.getTests().isEmpty();
    String occasion = report.getNumber() + "/" + report.getLastSubmittedAt();
    if (report.getNamingChanged() && !told.get().namingChanged()) {
      told.set(new Told(told.get().drifting(), told.get().refitFailing(), true));
      send(
          "naming-changed",
          "gets samples that are named by another database (report "
              + report.getNumber()
              + "). They are translated, and the types keep their ids. Only another kind of community counts as drift until the baseline has followed, after "
              + DriftMonitor.WINDOWS_TO_FOLLOW
              + " windows.",
          occasion,
          report.getNumber(),
          now);
    }
    if (told.get().drifting() ? stable : drift) {
      told.set(new Told(drift, told.get().refitFailing(), told.get().namingChanged()));
      String basis = " (report " + report.getNumber() + ", " + made.evidence().basis() + ").";
      send(
          drift ? "drift-began" : "drift-ended",
          drift
              ? "has drifted" + basis + " " + DriftSummary.of(report, made.evidence())
              : "is stable again" + basis,
          occasion,
          report.getNumber(),
          now);
    }
  }

  void baselineReset(long reports, long now) {
    boolean drifting = told.get().drifting();
    told.set(new Told(false, told.get().refitFailing(), false));
    if (drifting) {
      send(
          "drift-ended",
          "has a new baseline, which ends its drift.",
          "reset/" + reports,
          null,
          now);
    }
  }

  void samplesGone(long reports, long now) {
    if (told.get().drifting()) {
      told.set(new Told(false, told.get().refitFailing(), told.get().namingChanged()));
      send("drift-ended", "no longer has the samples that drifted.", "gone/" + reports, null, now);
    }
  }

  /** Takes the error of a refit that saw this many samples, or null if it succeeded. */
  void refitted(@Nullable String error, long samples, long now) {
    if (told.get().refitFailing() != (error != null)) {
      told.set(new Told(told.get().drifting(), error != null, told.get().namingChanged()));
      if (error != null) {
        send("refit-failed", "could not be refitted: " + error, samples + "/" + now, null, now);
      }
    }
  }

  void runFailed(CohortEvent.RunFailed run, long now) {
    send(
        "run-failed",
        "has a run that failed its checks, " + Names.quote(run.runId()) + ". " + run.summary(),
        run.runId() + "/" + run.digest(),
        "run",
        run.runId(),
        now);
  }

  void deliver(long now) {
    outbox.deliver(now);
  }

  void abandon() {
    outbox.abandon();
  }

  /** The id follows from the occasion, so that work redone after a crash repeats it. */
  private void send(
      String event, String predicate, String occasion, @Nullable Long report, long now) {
    send(event, predicate, occasion, "report", report, now);
  }

  private void send(
      String event,
      String predicate,
      String occasion,
      String field,
      @Nullable Object value,
      long now) {
    String id =
        UUID.nameUUIDFromBytes((event + "/" + occasion + "/" + cohort).getBytes(UTF_8)).toString();
    Map<String, Object> about = Json.object("cohort", cohort, field, value);
    outbox.add(
        new Notification(id, event, about, now, "cohort " + Names.quote(cohort) + " " + predicate));
  }
}
