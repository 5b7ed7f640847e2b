package org.taxamix.app.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.taxamix.app.report.OutputFormat;
import org.taxamix.app.settings.Values;
import org.taxamix.core.data.InputException;
import picocli.CommandLine.Option;

/** The options of the commands that print assignments. */
final class OutputOptions {
  static final String FORMATS =
      "tsv (default), qiime2 for QIIME 2 metadata, or multiqc; name that file *_mqc.tsv.";

  @Option(names = "--output-format", paramLabel = "FORMAT", description = FORMATS)
  String format = OutputFormat.TSV.toString();

  @Option(
      names = "--explain",
      description =
          "Append the cluster's name, the sample's naming, off-target share and diversity, the reason for any doubt, and its blend of the types.")
  boolean explain;

  OutputFormat format() {
    return parse(format);
  }

  static OutputFormat parse(String format) {
    return Flags.parse("--output-format", () -> Values.oneOf(format, OutputFormat.class));
  }

  /** Before the work, so that a bad folder does not waste it. */
  static void prepareFolder(Path out) {
    try {
      if (!Files.isWritable(Files.createDirectories(out))) {
        throw new IOException("Not writable");
      }
    } catch (IOException failure) {
      throw new InputException(
          "Cannot write to " + out + ". Give --out a folder that can be created.", failure);
    }
  }
}
