package org.taxamix.app.service.scoring;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.CohortEvent;
import org.taxamix.app.service.kafka.records.HeldAssignment;
import org.taxamix.app.service.kafka.records.Micros;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.service.task.TopicForwarder;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.Sample;
import org.taxamix.core.Scorer;
import org.taxamix.core.model.Score;

/** Scores samples and sends each assignment on its way. */
record Assigner(InstanceContext instance, TopicForwarder forwarder) {
  /** Takes samples of one cohort, and the names that the lab gave its clusters. */
  void assign(List<AcceptedSample> arrivals, Scorer model, Map<String, String> names, long now) {
    List<Optional<Score>> scores =
        Samples.score(arrivals.stream().map(AcceptedSample::sample).toList(), model);
    for (int i = 0; i < arrivals.size(); i++) {
      AcceptedSample arrival = arrivals.get(i);
      Sample sample = arrival.sample();
      scores
          .get(i)
          .ifPresentOrElse(
              score ->
                  send(
                      Assignments.of(
                          sample,
                          score,
                          model.model(),
                          names,
                          Micros.instant(arrival.order()),
                          Instant.ofEpochMilli(now)),
                      arrival.corrects()),
              () ->
                  forwarder.reject(
                      Topics.key(sample.getCohort(), sample.getSampleId()),
                      arrival.encoded(),
                      "invalid",
                      Samples.unscored(model)));
    }
  }

  private void send(Assignment assignment, boolean corrects) {
    instance.metrics().scored(assignment.getCohort(), assignment.getStatus());
    // Subjects' paths are kept by the cohort's task. A correction goes there too, behind its
    // original.
    if (assignment.getSubjectId() != null || corrects) {
      forwarder.sendCurrent(assignment.getCohort(), assignment.getSampleId(), assignment);
      forwarder.send(
          assignment.getCohort(),
          new CohortEvent.Assigned(HeldAssignment.of(assignment, instance.encodings())));
    } else {
      forwarder.sendFirstAndCurrent(assignment);
    }
  }
}
