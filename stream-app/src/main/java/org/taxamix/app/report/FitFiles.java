package org.taxamix.app.report;

import static java.util.Objects.requireNonNull;
import static org.taxamix.app.json.Json.object;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.core.Associations;
import org.taxamix.core.FitResult;
import org.taxamix.core.LabelComparison;
import org.taxamix.core.Model;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.model.Candidate;
import org.taxamix.core.model.Score;
import org.taxamix.io.TsvWriter;

/**
 * What {@code fit} writes to its folder.
 *
 * @param table the input
 * @param scores of each sample that has reads
 */
public record FitFiles(
    FitResult fit,
    CountTable table,
    List<Score> scores,
    Optional<LabelComparison> comparison,
    Associations associations,
    Map<String, Object> transitions,
    double seconds) {
  private static final List<String> CLUSTER_DETAILS =
      List.of("id", "name", "weight", "stability", "composition", "drivers");
  private static final List<String> EVIDENCE =
      List.of(
          "grouping",
          "modelCheck",
          "separation",
          "separationMeasure",
          "separationFigure",
          "silhouettes");

  public void write(Path folder) throws IOException {
    Model model = fit.model();
    WholeFile.text(folder.resolve("model.json"), out -> out.write(Json.pretty(model.toDocument())));
    WholeFile.text(
        folder.resolve("assignments.tsv"),
        out -> new ScoreTable(out, OutputFormat.TSV, model, false).add(scores, null).finish());
    WholeFile.text(folder.resolve("selection.tsv"), this::selection);
    WholeFile.text(folder.resolve("summary.json"), out -> out.write(Json.pretty(summary())));
    WholeFile.bytes(folder.resolve("report.html"), out -> HtmlReport.write(this, out));
    if (fit.differential().isEmpty()) {
      // One from an earlier fit into this folder would pass for this fit's.
      Files.deleteIfExists(folder.resolve("differential.tsv"));
    } else {
      WholeFile.text(folder.resolve("differential.tsv"), this::differential);
    }
  }

  /** The content of {@code summary.json}. */
  public Map<String, Object> summary() {
    Model model = fit.model();
    Map<String, Object> document = model.toDocument();
    Map<String, Object> summary =
        object(
            "clusters",
            model.clusters().size(),
            "covariance",
            model.family().toString(),
            "factors",
            fit.chosen().factors(),
            "bic",
            fit.chosen().bic(),
            "icl",
            fit.chosen().icl(),
            "samples",
            scores.size(),
            "trainingSamples",
            model.trainingSamples(),
            "taxa",
            model.taxa().size(),
            "reference",
            model.taxa().get(model.taxa().size() - 1),
            "within",
            within(document),
            "fitSeconds",
            seconds,
            "warnings",
            warnings(),
            "associations",
            associations.toDocument(),
            "transitions",
            transitions.get("moves"),
            "ari",
            comparison.map(LabelComparison::ari).orElse(null),
            "labelledSamples",
            comparison.map(LabelComparison::samples).orElse(null),
            "crossTable",
            comparison.map(LabelComparison::crossTable).orElse(null),
            "mcmc",
            fit.mixing().map(FitFiles::mcmc).orElse(null),
            "clusterDetails",
            ((List<?>) requireNonNull(document.get("clusters")))
                .stream().map(cluster -> pick(cluster, CLUSTER_DETAILS)).toList());
    summary.putAll(pick(document, EVIDENCE));
    return summary;
  }

  private static @Nullable Map<String, Object> within(Map<String, Object> document) {
    Map<?, ?> options =
        (Map<?, ?>)
            requireNonNull(((Map<?, ?>) requireNonNull(document.get("provenance"))).get("options"));
    return options.containsKey("within")
        ? object(
            "cluster",
            options.get("within"),
            "name",
            options.get("within-name"),
            "model",
            options.get("within-model"))
        : null;
  }

  public List<String> warnings() {
    return Stream.concat(fit.model().warnings().stream(), associations.warnings().stream())
        .toList();
  }

  /** The fit's own methods paragraph, and how it compared with the labels. */
  String methods() {
    boolean usedLabels = fit.model().isSupervised() || !fit.differential().isEmpty();
    return fit.methods()
        + comparison
            .map(
                known ->
                    String.format(
                        Locale.ROOT,
                        " The adjusted Rand index against the labels of %d samples was %.3f%s.",
                        known.samples(),
                        known.ari(),
                        usedLabels ? "; it is optimistic, since the fit used the same labels" : ""))
            .orElse("")
        + (associations.toDocument().isEmpty()
            ? ""
            : " Each column of the sample sheet was tested against the types by randomisation over subjects, with Holm's correction.");
  }

  private static Map<String, Object> mcmc(FitResult.ChainMixing mixing) {
    return object(
        "medianRhat", mixing.medianRhat(),
        "maxRhat", mixing.maxRhat(),
        "medianEss", mixing.medianEss(),
        "minEss", mixing.minEss(),
        "poorSamples", mixing.poorSamples());
  }

  /** Those of these fields that a part of {@code model.json} has. */
  static Map<String, Object> pick(@Nullable Object part, List<String> fields) {
    Map<?, ?> all = (Map<?, ?>) requireNonNull(part);
    Map<String, Object> picked = new LinkedHashMap<>();
    fields.stream().filter(all::containsKey).forEach(field -> picked.put(field, all.get(field)));
    return picked;
  }

  private void selection(Writer out) {
    TsvWriter rows = new TsvWriter(out);
    List.of(
            "clusters",
            "family",
            "bound",
            "parameters",
            "bic",
            "icl",
            "iterations",
            "converged",
            "factors",
            "problem")
        .forEach(rows::text);
    rows.endRow();
    for (Candidate row : fit.model().selection()) {
      rows.number(row.clusters())
          .text(row.family().toString())
          .decimals(row.bound())
          .number(row.parameters())
          .decimals(row.bic())
          .decimals(row.icl())
          .number(row.iterations())
          .text(Boolean.toString(row.converged()))
          .number(row.factors())
          .text(row.problem())
          .endRow();
    }
    rows.flush();
  }

  private void differential(Writer out) {
    TsvWriter rows =
        new TsvWriter(out)
            .text("taxon")
            .text("adjusted_p")
            .text("effect")
            .text("selected")
            .endRow();
    for (FitResult.TaxonEffect row : fit.differential()) {
      rows.text(row.taxon())
          .number(row.adjustedP())
          .number(row.effect())
          .text(Boolean.toString(fit.model().taxa().contains(row.taxon())))
          .endRow();
    }
    rows.flush();
  }
}
