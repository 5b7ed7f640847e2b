package org.taxamix.bench.record;

import java.util.List;
import java.util.Map;
import org.taxamix.core.internal.model.document.Tree;

/**
 * One sample as it is sent or exported. An empty fact is one that is not given.
 *
 * @param counts of t1 to t4
 */
record Row(String id, List<Long> counts, String subject, String run, String note) {
  Row named(String other) {
    return new Row(other, counts, subject, run, note);
  }

  Row withoutFacts() {
    return new Row(id, counts, "", "", "");
  }

  /** With the facts that another gives. Those that it leaves out stay. */
  Row updatedBy(Row other) {
    return new Row(
        id,
        counts,
        other.subject.isEmpty() ? subject : other.subject,
        other.run.isEmpty() ? run : other.run,
        other.note.isEmpty() ? note : other.note);
  }

  Map<String, Object> document(String cohort) {
    return Tree.object(
        "cohort",
        cohort,
        "sampleId",
        id,
        "counts",
        Map.of("t1", counts.get(0), "t2", counts.get(1), "t3", counts.get(2), "t4", counts.get(3)),
        "subjectId",
        subject.isEmpty() ? null : subject,
        "runId",
        run.isEmpty() ? null : run,
        "metadata",
        note.isEmpty() ? Map.of() : Map.of("note", note));
  }
}
