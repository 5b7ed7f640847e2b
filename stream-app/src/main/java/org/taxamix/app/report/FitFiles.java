package org.taxamix.app.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.taxamix.core.internal.document.Tree.object;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.taxamix.app.json.Json;
import org.taxamix.core.LabelComparison;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.content.ModelContent;
import org.taxamix.core.internal.document.EvidenceDocument;
import org.taxamix.core.internal.document.ModelWriter;
import org.taxamix.core.internal.fit.Fit;
import org.taxamix.core.internal.mcmc.Mixing;
import org.taxamix.core.internal.stats.Quantiles;
import org.taxamix.core.internal.taxa.DifferentialAbundance;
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
    Fit fit,
    CountTable table,
    List<Score> scores,
    Optional<LabelComparison> comparison,
    double seconds) {
  private interface Content<T> {
    void writeTo(T out) throws IOException;
  }

  public void write(Path folder) throws IOException {
    ModelContent model = fit.model();
    write(folder.resolve("model.json"), out -> out.write(Json.pretty(ModelWriter.write(model))));
    write(folder.resolve("assignments.tsv"), out -> AssignmentTable.write(out, model, scores));
    write(folder.resolve("selection.tsv"), this::selection);
    write(folder.resolve("summary.json"), out -> out.write(Json.pretty(summary())));
    writeBytes(folder.resolve("report.html"), out -> HtmlReport.write(this, out));
    if (fit.differential().isEmpty()) {
      // One from an earlier fit into this folder would pass for this fit's.
      Files.deleteIfExists(folder.resolve("differential.tsv"));
    } else {
      write(folder.resolve("differential.tsv"), this::differential);
    }
  }

  private static void write(Path file, Content<Writer> content) throws IOException {
    writeBytes(
        file,
        bytes -> {
          Writer out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8));
          content.writeTo(out);
          out.flush();
        });
  }

  /** A file appears whole or not at all. */
  private static void writeBytes(Path file, Content<OutputStream> content) throws IOException {
    Path draft = file.resolveSibling("." + file.getFileName() + ".tmp");
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft))) {
      content.writeTo(out);
    }
    Files.move(draft, file, StandardCopyOption.REPLACE_EXISTING, StandardCopyOption.ATOMIC_MOVE);
  }

  /** The content of {@code summary.json}. */
  public Map<String, Object> summary() {
    ModelContent model = fit.model();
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
            model.provenance().samples(),
            "taxa",
            model.panel().taxa().size(),
            "reference",
            model.panel().taxa().get(model.panel().dimension()),
            "fitSeconds",
            seconds,
            "warnings",
            model.warnings(),
            "ari",
            comparison.map(LabelComparison::ari).orElse(null),
            "labelledSamples",
            comparison.map(LabelComparison::samples).orElse(null),
            "crossTable",
            comparison.map(LabelComparison::crossTable).orElse(null),
            "mcmc",
            fit.mixing().isEmpty() ? null : mcmc(),
            "clusterDetails",
            model.clusters().stream().map(ModelWriter::describe).toList());
    summary.putAll(EvidenceDocument.write(model.evidence()));
    return summary;
  }

  private Map<String, Object> mcmc() {
    double[] rhat = fit.mixing().stream().mapToDouble(Mixing::rhat).sorted().toArray();
    double[] sizes = fit.mixing().stream().mapToDouble(Mixing::effectiveSize).sorted().toArray();
    return object(
        "medianRhat",
        Quantiles.median(rhat),
        "maxRhat",
        rhat[rhat.length - 1],
        "medianEss",
        Quantiles.median(sizes),
        "minEss",
        sizes[0],
        "poorSamples",
        fit.mixing().stream().filter(Mixing::isPoor).count());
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
    for (DifferentialAbundance.Finding row : fit.differential()) {
      rows.text(row.taxon())
          .number(row.adjustedP())
          .number(row.effect())
          .text(Boolean.toString(fit.model().panel().taxa().contains(row.taxon())))
          .endRow();
    }
    rows.flush();
  }
}
