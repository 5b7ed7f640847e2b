package org.taxamix.app.service.index;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.ScoredInBatches;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.Sample;
import org.taxamix.core.Scorer;

/** A cohort's assignments under its active model. */
public record CurrentView(Index index, CohortStatus status) {
  /**
   * What was last published for the sample of a first assignment. Its cluster and status are
   * current once the pass is done; its numbers and version may be older.
   */
  public Assignment published(Assignment first) {
    Assignment current = index.current(first.getCohort(), first.getSampleId()).orElse(first);
    current.setSubmittedAt(first.getSubmittedAt());
    return current;
  }

  /**
   * The same with every number from the active model, which scores them now. One that it cannot
   * score stays as it is.
   */
  public List<Assignment> exact(List<Assignment> published) {
    Scorer model = index.scoring(status.cohort(), status.activeVersion()).orElse(null);
    if (model == null) {
      return published;
    }
    List<Assignment> exact = new ArrayList<>(published);
    List<Integer> places = new ArrayList<>();
    ScoredInBatches batches =
        new ScoredInBatches(
            model,
            (sample, score) -> {
              int place = places.remove(0);
              Assignment one = published.get(place);
              score.ifPresent(
                  now ->
                      exact.set(
                          place,
                          Assignments.of(
                              sample,
                              now,
                              model.model(),
                              status.clusterNames(),
                              one.getSubmittedAt(),
                              one.getAssignedAt())));
            });
    for (int place = 0; place < published.size(); place++) {
      Optional<Sample> sample =
          index.kept().sample(status.cohort(), published.get(place).getSampleId());
      if (sample.isPresent()) {
        places.add(place);
        batches.add(sample.get());
      }
    }
    batches.finish();
    return exact;
  }

  /** A subject's samples, each naming the one before it. */
  public SubjectPath path(String subjectId) {
    return SubjectPath.of(
            exact(
                Stream.of(IndexKeys.CURRENT_SUBJECT, IndexKeys.SUBJECT)
                    .flatMap(kind -> index.samplesOf(kind, status.cohort(), subjectId).stream())
                    .distinct()
                    .flatMap(id -> index.assignment(status.cohort(), id).stream())
                    .map(this::published)
                    .filter(one -> subjectId.equals(one.getSubjectId()))
                    .toList()))
        .linked();
  }
}
