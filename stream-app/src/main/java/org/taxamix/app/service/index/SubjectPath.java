package org.taxamix.app.service.index;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.avro.Assignment;
import org.taxamix.core.Transitions;

/**
 * A subject's samples in order of time, by the clock that its transitions would have.
 *
 * @param times one for each visit; NaN where it has none
 */
public record SubjectPath(List<Assignment> visits, String clock, List<Double> times) {
  static SubjectPath of(List<Assignment> samples) {
    List<Assignment> byDate =
        samples.stream().sorted(Comparator.comparing(Assignments::visitTime)).toList();
    Transitions.Times times = Transitions.timesOf(byDate.stream().map(Assignments::facts).toList());
    // NaN sorts last, and the sort is stable.
    List<Integer> rows =
        IntStream.range(0, byDate.size())
            .boxed()
            .sorted(Comparator.comparing(times.values()::get))
            .toList();
    return new SubjectPath(
        rows.stream().map(byDate::get).toList(),
        times.clock(),
        rows.stream().map(times.values()::get).toList());
  }

  /** Has each visit name the one before it. A replicate from the same time is not that. */
  SubjectPath linked() {
    for (int at = 1, before = -1; at < visits.size(); at++) {
      boolean later =
          times.get(at).isNaN()
              ? Assignments.visitTime(visits.get(at - 1))
                  .isBefore(Assignments.visitTime(visits.get(at)))
              : times.get(at - 1) < times.get(at);
      before = later ? at - 1 : before;
      if (before >= 0) {
        visits.get(at).setPreviousCluster(visits.get(before).getCluster());
        visits.get(at).setPreviousSampleId(visits.get(before).getSampleId());
      }
    }
    return this;
  }
}
