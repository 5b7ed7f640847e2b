package org.taxamix.app.cli;

import java.nio.file.Path;
import java.util.List;
import org.taxamix.io.Reading;
import org.taxamix.io.TableWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Shows what the other commands would read. */
@Command(
    name = "convert",
    description = "Print tables as TSV: sample_id, then one column of counts for each taxon.",
    footer = {
      "",
      "Example:",
      "  taxamix convert table.qza --taxonomy taxonomy.qza --rank genus > genera.tsv"
    })
final class ConvertCommand implements Runnable {
  @Spec CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Count tables, merged by taxon name; - is standard input.")
  List<Path> files;

  @Mixin ReadingOptions reading;

  @Override
  public void run() {
    Reading read = reading.read(files, null, spec.commandLine().getErr());
    TableWriter.write(read.table(), spec.commandLine().getOut());
  }
}
