package org.taxamix.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.Role;
import org.taxamix.io.internal.counts.Aliases;
import org.taxamix.io.internal.counts.Depths;
import org.taxamix.io.internal.counts.FeatureMapping;
import org.taxamix.io.internal.counts.HiddenTotals;
import org.taxamix.io.internal.counts.Homonyms;
import org.taxamix.io.internal.counts.ReadScale;
import org.taxamix.io.internal.counts.TaxonCounts;
import org.taxamix.io.internal.format.FormatOptions;
import org.taxamix.io.internal.format.Formats;
import org.taxamix.io.internal.format.TaxonomyFile;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.sample.Names;

/**
 * Reads count tables in any supported format, plain or compressed. The methods are thread-safe, and
 * throw an {@link InputException} that names the file, the place and the remedy.
 */
public final class Tables {
  private final ReadOptions options;
  private final Map<String, Lineage> taxonomy;
  private final Aliases aliases;
  private final @Nullable SampleSheet sampleSheet;
  private final TableMerger merger = new TableMerger();

  /** The first file with classified reads that have no name at the rank. */
  private @Nullable String lostToRank;

  private @Nullable Consumer<Reading> earlier;

  private Tables(ReadOptions options) {
    this(options, null, null);
  }

  /** Files that are given take the place of those in the options. */
  private Tables(ReadOptions options, @Nullable NamedFile sheet, @Nullable NamedFile lineages) {
    if (sheet != null) {
      sampleSheet = SampleSheet.read(sheet.name(), sheet.content(), options);
    } else {
      sampleSheet = options.metadata == null ? null : SampleSheet.read(options.metadata, options);
    }
    if (sampleSheet == null && !options.columns.isEmpty()) {
      throw new InputException(
          "--column names a column of a sample sheet. Give that with --metadata.");
    }
    this.options = options;
    if (lineages != null) {
      taxonomy =
          Source.read(lineages.name(), lineages.content(), options.maxBytes, TaxonomyFile::parse);
    } else {
      taxonomy = options.taxonomy == null ? Map.of() : TaxonomyFile.read(options.taxonomy);
    }
    aliases = options.aliases == null ? Aliases.NONE : Aliases.read(options.aliases);
  }

  /** Reads files and pipes as one table, merged by taxon name; {@code -} is standard input. */
  public static Reading read(List<Path> files, ReadOptions options) {
    return read(files, options, null);
  }

  /**
   * The same in bounded memory, where a long file has its samples in rows or in JSON and there is
   * no sample sheet. A fault late in the file is found after its earlier blocks were passed on.
   *
   * @param earlier takes the samples in blocks, without notes
   * @return the samples that are left, with the notes on all
   */
  public static Reading read(
      List<Path> files, ReadOptions options, @Nullable Consumer<Reading> earlier) {
    if (files.isEmpty()) {
      throw new InputException("No table was given. Name at least one file.");
    }
    Tables tables = new Tables(options);
    tables.earlier = tables.sampleSheet == null ? earlier : null;
    for (Path file : files) {
      Source.readEach(file, options.maxBytes, tables::add);
    }
    return tables.finish();
  }

  /** Reads an upload. A report that holds no sample id takes it from {@code displayName}. */
  public static Reading read(String displayName, byte[] content, ReadOptions options) {
    return read(new NamedFile(displayName, content), null, null, options);
  }

  /** Reads an upload with its sample sheet, which takes the place of any in the options. */
  public static Reading read(
      String displayName, byte[] content, String sheetName, byte[] sheet, ReadOptions options) {
    return read(
        new NamedFile(displayName, content), new NamedFile(sheetName, sheet), null, options);
  }

  /** The same with any sheet and any taxonomy file. */
  public static Reading read(
      NamedFile table,
      @Nullable NamedFile sheet,
      @Nullable NamedFile taxonomy,
      ReadOptions options) {
    Tables tables = new Tables(options, sheet, taxonomy);
    return Source.readEach(table.name(), table.content(), options.maxBytes, tables::add).finish();
  }

  /**
   * Reads a sample sheet that comes without a table. Each id is a sample without reads.
   *
   * @param knownIds the samples that it may be about. They show which column has the ids, and a row
   *     whose id R rewrote takes the known one
   */
  public static Reading readSheet(
      String name, byte[] sheet, List<String> knownIds, ReadOptions options) {
    return notingRoles(SampleSheet.read(name, sheet, options).alone(knownIds));
  }

  private Tables add(Source source) throws IOException {
    ParsedTable parsed =
        Formats.read(
            source,
            new FormatOptions(
                options.format,
                options.samples,
                options.rank,
                options.label,
                options.depth != null || options.depthColumn != null,
                options.knownTaxon,
                taxonomy::containsKey,
                // A sheet's ids are matched with all of the table's at once.
                options.depthColumn != null ? null : block -> addBlock(source, block)));
    if (parsed.samples().isEmpty()) {
      throw new InputException("The table has no samples. Check the step that wrote it.");
    }
    add(source, parsed);
    merger.endFile(source, parsed.description());
    return this;
  }

  private void addBlock(Source source, ParsedTable block) {
    add(source, block);
    if (earlier != null) {
      earlier.accept(merger.take());
    }
  }

  private void add(Source source, ParsedTable parsed) {
    Homonyms.tellApart(parsed, source::note);
    List<FeatureMapping.Fate> fates =
        HiddenTotals.leaveOut(
            parsed, new FeatureMapping(taxonomy, options.rank, source::note).of(parsed), source);
    ReadScale scale = ReadScale.of(parsed, fates, depths(parsed), source::note);
    TaxonCounts counts = TaxonCounts.of(parsed, fates, scale, aliases, options.knownTaxon, source);
    merger.add(source, parsed, counts);
    if (lostToRank == null && counts.hasReadsAboveRank()) {
      lostToRank = source.name();
    }
  }

  private @Nullable Depths depths(ParsedTable parsed) {
    if (sampleSheet != null && options.depthColumn != null) {
      return sampleSheet.depths(
          options.depthColumn, parsed.samples().stream().map(sample -> sample.id).toList());
    }
    return options.depth == null ? null : Depths.of(options.depth);
  }

  private Reading finish() {
    Reading merged = merger.finish();
    // Among many files, one without a taxon of the rank is only an empty sample.
    if (lostToRank != null
        && IntStream.range(0, merged.table().size()).allMatch(i -> merged.table().reads(i) == 0)) {
      throw new InputException(
          "%s: No read is classified at %s rank. Choose another with --rank."
              .formatted(lostToRank, Objects.requireNonNullElse(options.rank, Rank.GENUS)));
    }
    return notingRoles(sampleSheet == null ? merged : sampleSheet.join(merged));
  }

  /** A blank that is called "negative" would otherwise be trained on without a word. */
  private static Reading notingRoles(Reading reading) {
    List<String> unknown =
        reading.facts().stream()
            .filter(facts -> facts.role() == Role.SAMPLE)
            .map(facts -> Role.textIn(facts.metadata()))
            .filter(role -> !role.isEmpty() && !role.equals(Role.SAMPLE.toString()))
            .toList();
    if (unknown.isEmpty()) {
      return reading;
    }
    List<String> notes = new ArrayList<>(reading.notes());
    notes.add(
        "%d samples with a role such as %s are taken as samples. Only 'control', 'blank', 'mock' and 'excluded' are set aside."
            .formatted(unknown.size(), Names.quote(unknown.get(0))));
    return new Reading(reading.table(), reading.facts(), notes);
  }
}
