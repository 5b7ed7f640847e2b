package org.taxamix.app.stream;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.taxamix.app.stream.task.CohortEvent;
import org.taxamix.app.stream.task.Outlet;
import org.taxamix.app.stream.task.Surroundings;
import org.taxamix.app.wire.Assignments;
import org.taxamix.app.wire.Micros;
import org.taxamix.app.wire.Topics;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.Sample;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.mixture.NumericalFailure;
import org.taxamix.core.internal.scoring.Scoring;
import org.taxamix.core.model.Score;

/** Scores samples and sends each assignment on its way. */
record Assigner(Surroundings around, Outlet outlet) {
  /** Takes samples of one cohort. */
  void assign(List<Arrival> arrivals, Scoring model, long now) {
    CountTable.Builder table = CountTable.builder();
    // By position, because a sample and its correction can be in one batch.
    IntStream.range(0, arrivals.size())
        .forEach(i -> table.add(Integer.toString(i), arrivals.get(i).sample().getCounts()));
    List<Score> scores;
    try {
      scores = model.score(table.build(), 1);
    } catch (NumericalFailure failure) {
      if (arrivals.size() > 1) {
        arrivals.forEach(arrival -> assign(List.of(arrival), model, now));
      } else {
        Sample sample = arrivals.get(0).sample();
        outlet.reject(
            Topics.key(sample.getCohort(), sample.getSampleId()),
            arrivals.get(0).encoded(),
            "invalid",
            "Model version "
                + model.model().version()
                + " cannot score the sample: "
                + failure.getMessage());
      }
      return;
    }
    for (int i = 0; i < arrivals.size(); i++) {
      Arrival arrival = arrivals.get(i);
      send(
          Assignments.of(
              arrival.sample(),
              scores.get(i),
              model.model(),
              Micros.instant(arrival.order()),
              Instant.ofEpochMilli(now)),
          arrival.corrects());
    }
  }

  private void send(Assignment assignment, boolean corrects) {
    around.metrics().scored(assignment.getCohort(), assignment.getStatus());
    // Subjects' paths are kept by the cohort's task. A correction goes there too, behind its
    // original.
    if (assignment.getSubjectId() != null || corrects) {
      outlet.send(
          assignment.getCohort(),
          CohortEvent.of(
              CohortEvent.Kind.ASSIGNMENT, around.wire().assignments().singleObject(assignment)));
    } else {
      outlet.send(assignment);
    }
  }
}
