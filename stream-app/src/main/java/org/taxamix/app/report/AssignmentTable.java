package org.taxamix.app.report;

import java.io.Writer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.model.CommunityType;
import org.taxamix.core.model.Diagnosis;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Status;
import org.taxamix.io.TsvWriter;

/** Assignments as {@code fit}, {@code score} and {@code send} print them. */
public final class AssignmentTable {
  private static final List<String> COLUMNS =
      List.of(
          "cluster",
          "probability",
          "status",
          "typicality",
          "log_bound",
          "reads",
          "matched_share",
          "model_version");
  public static final String CLUSTER_NAME = "cluster_name";
  private static final List<String> OF_CENTROIDS = List.of("similarity", "parent");
  private static final List<String> EXPLANATION =
      List.of("naming", "off_target_share", "shannon", "reason");
  private static final Set<String> CATEGORICAL =
      Set.of("cluster", "status", "naming", "parent", "reason");
  private static final SampleTable.Section SECTION =
      new SampleTable.Section(
          "taxamix", "Community types", "The type that taxamix gave each sample.");

  private final SampleTable rows;
  private final TsvWriter table;
  private final List<String> ids;
  private final boolean centroids;
  private final boolean explain;

  /**
   * Writes the header, with a probability column for each cluster and then {@code more} of text.
   *
   * @param centroids whether any row may be under a table of centroids
   * @param explain whether the columns of {@code --explain} come last
   */
  public AssignmentTable(
      Writer out,
      OutputFormat format,
      Collection<String> clusterIds,
      boolean centroids,
      List<String> more,
      boolean explain) {
    this.centroids = centroids;
    this.explain = explain;
    ids = clusterIds.stream().distinct().sorted(CommunityType.ID_ORDER).toList();
    List<String> columns = new ArrayList<>(COLUMNS);
    ids.forEach(id -> columns.add("p_" + id));
    columns.addAll(centroids ? OF_CENTROIDS : List.of());
    columns.addAll(more);
    if (explain) {
      columns.addAll(EXPLANATION);
      ids.forEach(id -> columns.add("share_" + id));
    }
    rows =
        new SampleTable(
            out,
            format,
            SECTION,
            columns,
            column -> CATEGORICAL.contains(column) || more.contains(column));
    table = rows.cells();
  }

  /** Whether a status is one that a sample of the cohort would get, and a control should not. */
  public static boolean looksReal(String status) {
    return status.equals(Status.OK.toString()) || status.equals(Status.AMBIGUOUS.toString());
  }

  /**
   * A cluster that the version does not have gets a probability and a share of zero.
   *
   * @param diagnosis for {@code --explain}; its cells stay empty without one
   */
  public void add(Score score, int modelVersion, List<String> more, @Nullable Diagnosis diagnosis) {
    rows.id(score.sampleId());
    rows.text(score.cluster());
    table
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
    if (centroids) {
      score.centroid().ifPresentOrElse(this::nearest, () -> skip(OF_CENTROIDS.size()));
    }
    more.forEach(rows::text);
    if (explain) {
      table.text(score.naming().toString()).number(score.offTargetShare());
      explanation(diagnosis);
    }
    table.endRow();
  }

  private void nearest(Score.NearestCentroid nearest) {
    table.number(nearest.similarity());
    rows.text(nearest.parent());
  }

  private void explanation(@Nullable Diagnosis diagnosis) {
    if (diagnosis == null) {
      skip(2 + ids.size());
      return;
    }
    table.decimals(diagnosis.shannon());
    rows.text(diagnosis.reason());
    ids.forEach(id -> table.decimals(diagnosis.blend().getOrDefault(id, 0.0)));
  }

  /** The row of a sample on which the model breaks down. It has no cluster, and no figures. */
  public void addUnscored(String sampleId, long reads, int modelVersion, List<String> more) {
    rows.id(sampleId);
    table
        .text("")
        .text("")
        .text(Status.ATYPICAL.toString())
        .text("")
        .text("")
        .number(reads)
        .text("")
        .number(modelVersion);
    skip(ids.size() + (centroids ? OF_CENTROIDS.size() : 0));
    more.forEach(rows::text);
    skip(explain ? EXPLANATION.size() + ids.size() : 0);
    table.endRow();
  }

  private void skip(int cells) {
    for (int cell = 0; cell < cells; cell++) {
      table.text("");
    }
  }

  public void finish() {
    table.flush();
  }
}
