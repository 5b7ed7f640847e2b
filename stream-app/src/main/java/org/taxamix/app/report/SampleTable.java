package org.taxamix.app.report;

import java.io.Writer;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.text.StringEscapeUtils;
import org.taxamix.core.data.InputException;
import org.taxamix.io.TsvWriter;
import org.taxamix.io.sample.Names;

/** A table with a row for each sample, as plain TSV, QIIME 2 metadata or a MultiQC section. */
final class SampleTable {
  /** How MultiQC shows it. */
  record Section(String id, String name, String description) {}

  private final TsvWriter table;
  private final OutputFormat format;

  /** Writes the header. {@code columns} come after the id. */
  SampleTable(
      Writer out,
      OutputFormat format,
      Section section,
      List<String> columns,
      Predicate<String> categorical) {
    this.format = format;
    table = new TsvWriter(out);
    if (format == OutputFormat.MULTIQC) {
      List.of(
              "# id: '" + section.id() + "'",
              "# section_name: '" + section.name() + "'",
              "# description: '" + section.description() + "'",
              "# format: 'tsv'",
              "# plot_type: 'table'")
          .forEach(line -> table.text(line).endRow());
    }
    table.text(format == OutputFormat.QIIME2 ? "sample-id" : "sample_id");
    columns.forEach(this::text);
    table.endRow();
    if (format == OutputFormat.QIIME2) {
      // Or a cluster's id would be taken for a measurement.
      table.text("#q2:types");
      columns.forEach(column -> table.text(categorical.test(column) ? "categorical" : "numeric"));
      table.endRow();
    }
  }

  void id(String sampleId) {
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

  /** MultiQC puts cells into its page as they are. */
  void text(String text) {
    table.text(
        format == OutputFormat.MULTIQC ? StringEscapeUtils.ESCAPE_XML10.translate(text) : text);
  }

  /** For numbers, and words of our own. */
  TsvWriter cells() {
    return table;
  }
}
