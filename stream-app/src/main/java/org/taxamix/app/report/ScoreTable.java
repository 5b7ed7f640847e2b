package org.taxamix.app.report;

import static java.util.Objects.requireNonNull;

import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.Model;
import org.taxamix.core.model.CommunityType;
import org.taxamix.core.model.Diagnosis;
import org.taxamix.core.model.Score;

/** The table of one model's scores, which may come in several parts. */
public final class ScoreTable {
  private final Model model;
  private final Map<String, String> names;
  private final AssignmentTable table;

  /** Writes the header. */
  public ScoreTable(Writer out, OutputFormat format, Model model, boolean explain) {
    this.model = model;
    names =
        model.clusters().stream().collect(Collectors.toMap(CommunityType::id, CommunityType::name));
    table =
        new AssignmentTable(
            out,
            format,
            model.clusterIds(),
            model.hasCentroids(),
            explain ? List.of(AssignmentTable.CLUSTER_NAME) : List.of(),
            explain);
  }

  /** {@code diagnoses} has one for each score if the table explains, and is else null. */
  public ScoreTable add(List<Score> scores, @Nullable List<Diagnosis> diagnoses) {
    for (int i = 0; i < scores.size(); i++) {
      Score score = scores.get(i);
      table.add(
          score,
          model.version(),
          diagnoses == null ? List.of() : List.of(requireNonNull(names.get(score.cluster()))),
          diagnoses == null ? null : diagnoses.get(i));
    }
    return this;
  }

  public void finish() {
    table.finish();
  }
}
