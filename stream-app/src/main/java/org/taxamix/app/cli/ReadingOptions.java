package org.taxamix.app.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.ReadOptions;
import org.taxamix.io.Reading;
import org.taxamix.io.Tables;
import picocli.CommandLine.Option;

/** The options of every command that reads tables. */
final class ReadingOptions {
  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "Insist on one format, such as wide, long, biom or kraken2. By default it is recognised.")
  @Nullable String format;

  @Option(
      names = "--samples",
      paramLabel = "rows|columns",
      description = "Where the samples are, if the table does not show it.")
  @Nullable String samples;

  @Option(
      names = "--taxonomy",
      paramLabel = "FILE",
      description = "Lineages of the features; collapses them to --rank, or to genus.")
  @Nullable Path taxonomy;

  @Option(
      names = "--rank",
      paramLabel = "RANK",
      description =
          "Collapse to domain, kingdom, phylum, class, order, family, genus, species or strain.")
  @Nullable String rank;

  @Option(
      names = "--label",
      paramLabel = "LABEL",
      description = "The distance label of a mothur shared file, such as 0.03.")
  @Nullable String label;

  @Option(
      names = "--depth",
      paramLabel = "N|COLUMN",
      description =
          "Turn proportions into counts: of N reads a sample, or of those in this column of --metadata.")
  @Nullable String depth;

  @Option(
      names = "--metadata",
      paramLabel = "FILE",
      description = "A sample sheet with subject, run and collection date.")
  @Nullable Path metadata;

  @Option(
      names = "--column",
      paramLabel = "ROLE=HEADING",
      description =
          "The sheet's column for id, subject, run, time or role, if it is not recognised. May be repeated.")
  List<String> columns = new ArrayList<>();

  @Option(
      names = "--aliases",
      paramLabel = "FILE",
      description =
          "Renamed taxa: the old name, then the new one. A model that knows only the old gets that.")
  @Nullable Path aliases;

  ReadOptions toOptions() {
    boolean isNumber = depth != null && depth.matches("[-+]?\\d{1,18}");
    return ReadOptions.builder()
        .format(format)
        .samples(samples)
        .taxonomy(taxonomy)
        .rank(rank)
        .label(label)
        .depth(isNumber ? Long.valueOf(depth) : null)
        .depthColumn(isNumber ? null : depth)
        .metadata(metadata)
        .columns(columns)
        .aliases(aliases)
        .build();
  }

  /** Reads the files as one table, and says on {@code err} what was read. */
  Reading read(List<Path> files, @Nullable Predicate<String> knownTaxon, PrintWriter err) {
    return read(files, knownTaxon, err, null);
  }

  /** The same, with the earlier samples of a long file passed on in blocks. */
  Reading read(
      List<Path> files,
      @Nullable Predicate<String> knownTaxon,
      PrintWriter err,
      @Nullable Consumer<Reading> earlier) {
    Reading reading =
        Tables.read(files, toOptions().toBuilder().knownTaxon(knownTaxon).build(), earlier);
    reading.notes().forEach(err::println);
    return reading;
  }
}
