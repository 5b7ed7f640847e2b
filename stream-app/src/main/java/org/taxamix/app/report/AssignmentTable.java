package org.taxamix.app.report;

import java.io.Writer;
import java.util.Collection;
import java.util.List;
import org.taxamix.core.Model;
import org.taxamix.core.model.CommunityType;
import org.taxamix.core.model.Score;
import org.taxamix.io.TsvWriter;

/** Assignments as {@code fit}, {@code score} and {@code send} print them. */
public final class AssignmentTable {
  private static final List<String> COLUMNS =
      List.of(
          "sample_id",
          "cluster",
          "probability",
          "status",
          "typicality",
          "log_bound",
          "reads",
          "matched_share",
          "model_version");

  private final TsvWriter table;
  private final List<String> ids;

  /** Writes the header, with a probability column for each of the clusters. */
  public AssignmentTable(Writer out, Collection<String> clusterIds) {
    table = new TsvWriter(out);
    ids = clusterIds.stream().distinct().sorted(CommunityType.ID_ORDER).toList();
    COLUMNS.forEach(table::text);
    ids.forEach(id -> table.text("p_" + id));
    table.endRow();
  }

  /** A cluster that the version does not have gets a probability of zero. */
  public void add(Score score, int modelVersion) {
    table
        .text(score.sampleId())
        .text(score.cluster())
        .number(score.probability())
        .text(score.status().toString())
        .number(score.typicality())
        .decimals(score.logBound())
        .number(score.reads())
        .number(score.matchedShare())
        .number(modelVersion);
    for (String id : ids) {
      table.number(score.probabilities().getOrDefault(id, 0.0));
    }
    table.endRow();
  }

  public void finish() {
    table.flush();
  }

  /** The whole table of one model's scores. */
  public static void write(Writer out, Model model, List<Score> scores) {
    AssignmentTable table = new AssignmentTable(out, model.clusterIds());
    scores.forEach(score -> table.add(score, model.version()));
    table.finish();
  }
}
