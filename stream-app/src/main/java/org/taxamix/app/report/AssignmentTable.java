package org.taxamix.app.report;

import static java.util.Objects.requireNonNull;

import java.io.Writer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;
import org.taxamix.core.Model;
import org.taxamix.core.data.InputException;
import org.taxamix.core.model.CommunityType;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Status;
import org.taxamix.io.TsvWriter;
import org.taxamix.io.sample.Names;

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

  public static final String CLUSTER_NAME = "cluster_name";

  private static final List<String> EXPLANATION = List.of("naming", "off_target_share");
  private static final Set<String> CATEGORICAL = Set.of("cluster", "status", "naming", "parent");
  private static final List<String> OF_CENTROIDS = List.of("similarity", "parent");

  private static final List<String> MULTIQC_HEAD =
      List.of(
          "# id: 'taxamix'",
          "# section_name: 'Community types'",
          "# description: 'The type that taxamix gave each sample.'",
          "# format: 'tsv'",
          "# plot_type: 'table'");

  private final TsvWriter table;
  private final OutputFormat format;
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
    table = new TsvWriter(out);
    this.format = format;
    ids = clusterIds.stream().distinct().sorted(CommunityType.ID_ORDER).toList();
    List<String> columns = new ArrayList<>(COLUMNS.subList(1, COLUMNS.size()));
    ids.forEach(id -> columns.add("p_" + id));
    columns.addAll(centroids ? OF_CENTROIDS : List.of());
    columns.addAll(more);
    columns.addAll(explain ? EXPLANATION : List.of());
    if (format == OutputFormat.MULTIQC) {
      MULTIQC_HEAD.forEach(line -> table.text(line).endRow());
    }
    table.text(format == OutputFormat.QIIME2 ? "sample-id" : COLUMNS.get(0));
    columns.forEach(this::text);
    table.endRow();
    if (format == OutputFormat.QIIME2) {
      // Or a cluster's id would be taken for a measurement.
      table.text("#q2:types");
      columns.forEach(
          column ->
              table.text(
                  CATEGORICAL.contains(column) || more.contains(column)
                      ? "categorical"
                      : "numeric"));
      table.endRow();
    }
  }

  /** Whether a status is one that a sample of the cohort would get, and a control should not. */
  public static boolean looksReal(String status) {
    return status.equals(Status.OK.toString()) || status.equals(Status.AMBIGUOUS.toString());
  }

  /** A cluster that the version does not have gets a probability of zero. */
  public void add(String sampleId, Score score, int modelVersion, List<String> more) {
    id(sampleId);
    text(score.cluster());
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
    nearest(score.centroid());
    more.forEach(this::text);
    if (explain) {
      table.text(score.naming().toString()).number(score.offTargetShare());
    }
    table.endRow();
  }

  /** The row of a sample on which the model breaks down. It has no cluster, and no figures. */
  public void addUnscored(String sampleId, long reads, int modelVersion, List<String> more) {
    id(sampleId);
    table
        .text("")
        .text("")
        .text(Status.ATYPICAL.toString())
        .text("")
        .text("")
        .number(reads)
        .text("")
        .number(modelVersion);
    ids.forEach(id -> table.text(""));
    nearest(Optional.empty());
    more.forEach(this::text);
    if (explain) {
      EXPLANATION.forEach(column -> table.text(""));
    }
    table.endRow();
  }

  private void id(String sampleId) {
    if (format != OutputFormat.TSV && sampleId.startsWith("#")) {
      throw new InputException(
          "In %s format the sample %s would be read as a comment. Rename it, or use tsv."
              .formatted(format, Names.quote(sampleId)));
    }
    if (format == OutputFormat.QIIME2) {
      table.paddedText(sampleId);
    } else {
      text(sampleId);
    }
  }

  private void nearest(Optional<Score.NearestCentroid> nearest) {
    if (nearest.isPresent() && centroids) {
      table.number(nearest.get().similarity());
      text(nearest.get().parent());
    } else if (centroids) {
      table.text("").text("");
    }
  }

  /** MultiQC puts cells into its page as they are. */
  private void text(String text) {
    table.text(
        format == OutputFormat.MULTIQC ? StringEscapeUtils.ESCAPE_XML10.translate(text) : text);
  }

  public void finish() {
    table.flush();
  }

  /** The whole table of one model's scores. */
  public static void write(
      Writer out, OutputFormat format, Model model, List<Score> scores, boolean explain) {
    Map<String, String> names =
        model.clusters().stream().collect(Collectors.toMap(CommunityType::id, CommunityType::name));
    AssignmentTable table =
        new AssignmentTable(
            out,
            format,
            model.clusterIds(),
            model.hasCentroids(),
            explain ? List.of(CLUSTER_NAME) : List.of(),
            explain);
    for (Score score : scores) {
      table.add(
          score.sampleId(),
          score,
          model.version(),
          explain ? List.of(requireNonNull(names.get(score.cluster()))) : List.of());
    }
    table.finish();
  }
}
