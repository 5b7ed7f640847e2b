package org.taxamix.app.service.scoring;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.Sample;
import org.taxamix.core.Scorer;
import org.taxamix.core.model.Score;
import org.taxamix.io.sample.Names;

/**
 * Scores kept samples under the active model, and publishes what has changed. A refit changes few
 * answers, so writing them all again would be most of the cost of a large cohort.
 */
record CurrentAssignments(ScoringTask task) {
  private static final Logger LOG = LoggerFactory.getLogger(CurrentAssignments.class);

  /**
   * Takes samples of one cohort that are not deleted.
   *
   * @param always whether to publish also what has not changed
   */
  void refresh(List<KeptSample> kept, Scorer model, boolean always, long now) {
    List<Sample> samples =
        kept.stream().map(one -> one.sample(task.instance().encodings())).toList();
    List<Optional<Score>> scores = Samples.score(samples, model);
    for (int i = 0; i < scores.size(); i++) {
      Sample sample = samples.get(i);
      KeptSample before = kept.get(i);
      Score score = scores.get(i).orElse(null);
      if (score == null) {
        task.instance().metrics().skipped();
        LOG.warn("Sample {}: {}", Names.quote(sample.getSampleId()), Samples.unscored(model));
        continue;
      }
      KeptSample.Use use = KeptSample.Use.of(sample, model.model());
      if (use != before.use()) {
        task.change(sample, before, before.with(use, before.encoded()));
      }
      publish(
          Assignments.of(
              sample,
              score,
              model.model(),
              task.catalog().names(sample.getCohort()),
              Micros.instant(before.order()),
              Instant.ofEpochMilli(now)),
          always);
    }
    task.instance().metrics().rescored(scores.size());
  }

  private void publish(Assignment assignment, boolean always) {
    String cohort = assignment.getCohort();
    LedgerEntry entry = task.ledger().find(cohort, assignment.getSampleId()).orElse(null);
    LedgerEntry.Published gist = LedgerEntry.Published.of(assignment);
    // Without an entry the sample is past retention, and about to go.
    if (entry == null || (!always && gist.isNear(entry.published()))) {
      return;
    }
    task.ledger().put(cohort, assignment.getSampleId(), entry.with(gist));
    task.forwarder().sendCurrent(cohort, assignment.getSampleId(), assignment);
    if (assignment.getSubjectId() != null) {
      task.forwarder()
          .send(
              cohort,
              new CohortEvent.Visited(
                  task.instance().encodings().assignments().asFirstReleased(assignment)));
    }
  }
}
