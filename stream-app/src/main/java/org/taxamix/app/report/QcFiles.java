package org.taxamix.app.report;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.io.TsvWriter;

/**
 * What {@code qc} prints and writes, from the documents of {@link RunDocument}.
 *
 * @param samples the rows of all runs, in the order in which they are printed
 * @param clusters each with its id and name
 */
public record QcFiles(
    List<? extends Map<?, ?>> runs,
    List<? extends Map<?, ?>> samples,
    List<? extends Map<?, ?>> contaminants,
    List<? extends Map<?, ?>> clusters) {
  private static final List<String> COLUMNS =
      List.of("cluster", "verdict", "flags", "source", "source_share", "reason");
  private static final List<String> EVIDENCE =
      List.of("pValue", "blankPrevalence", "samplePrevalence", "blankShare", "sampleShare");

  public void print(Writer out, OutputFormat format) {
    SampleTable table =
        new SampleTable(
            out,
            format,
            new SampleTable.Section(
                "taxamix_qc",
                "Sample checks",
                "What taxamix found wrong with each sample, and why."),
            COLUMNS,
            column -> !column.equals("source_share"));
    for (Map<?, ?> row : samples) {
      table.id(String.valueOf(row.get("sampleId")));
      table.text(String.valueOf(row.get("cluster")));
      table.text(String.valueOf(row.get("verdict")));
      table.text(joined(row.get("flags"), ","));
      table.text(String.valueOf(row.get("source")));
      if (row.get("sourceShare") instanceof Number share && share.doubleValue() > 0) {
        table.cells().number(share.doubleValue());
      } else {
        table.text("");
      }
      table.text(String.valueOf(row.get("reason")));
      table.cells().endRow();
    }
    table.cells().flush();
  }

  private static String joined(@Nullable Object list, String separator) {
    return ((List<?>) requireNonNull(list))
        .stream().map(String::valueOf).collect(Collectors.joining(separator));
  }

  public void write(Path folder) throws IOException {
    WholeFile.text(folder.resolve("runs.json"), out -> out.write(Json.pretty(runs)));
    WholeFile.text(folder.resolve("contaminants.tsv"), this::contaminants);
    WholeFile.text(folder.resolve("runs_mqc.tsv"), this::verdicts);
    WholeFile.bytes(
        folder.resolve("report.html"),
        out -> HtmlReport.write("qc", Json.object("runs", runs, "clusters", clusters), "", out));
  }

  private void contaminants(Writer out) {
    TsvWriter table = new TsvWriter(out);
    List.of(
            "taxon",
            "p_value",
            "blank_prevalence",
            "sample_prevalence",
            "blank_share",
            "sample_share")
        .forEach(table::text);
    table.endRow();
    for (Map<?, ?> row : contaminants) {
      table.text(String.valueOf(row.get("taxon")));
      EVIDENCE.forEach(
          field -> table.number(((Number) requireNonNull(row.get(field))).doubleValue()));
      table.endRow();
    }
    table.flush();
  }

  private void verdicts(Writer out) {
    SampleTable table =
        new SampleTable(
            out,
            OutputFormat.MULTIQC,
            new SampleTable.Section(
                "taxamix_runs", "Run verdicts", "Whether taxamix would release each run."),
            List.of("verdict", "samples", "flagged", "reasons"),
            column -> true);
    for (Map<?, ?> run : runs) {
      table.id("run " + run.get("runId"));
      table.text(String.valueOf(run.get("verdict")));
      table.text(String.valueOf(run.get("samples")));
      table.cells().number(((List<?>) requireNonNull(run.get("flagged"))).size());
      table.text(joined(run.get("reasons"), " "));
      table.cells().endRow();
    }
    table.cells().flush();
  }
}
