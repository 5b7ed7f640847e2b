package org.taxamix.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.counts.Aliases;
import org.taxamix.io.internal.counts.Depths;
import org.taxamix.io.internal.counts.FeatureMapping;
import org.taxamix.io.internal.counts.HiddenTotals;
import org.taxamix.io.internal.counts.ReadScale;
import org.taxamix.io.internal.counts.TaxonCounts;
import org.taxamix.io.internal.format.FormatOptions;
import org.taxamix.io.internal.format.Formats;
import org.taxamix.io.internal.format.TaxonomyFile;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Rank;

/**
 * Reads count tables in any supported format, plain or compressed. Both methods are thread-safe,
 * and throw an {@link InputException} that names the file, the place and the remedy.
 */
public final class Tables {
  private final ReadOptions options;
  private final Map<String, Lineage> taxonomy;
  private final Aliases aliases;
  private final @Nullable SampleSheet sampleSheet;
  private final TableMerger merger = new TableMerger();

  /** The first file with classified reads that have no name at the rank. */
  private @Nullable String lostToRank;

  private Tables(ReadOptions options) {
    this.options = options;
    taxonomy = options.taxonomy == null ? Map.of() : TaxonomyFile.read(options.taxonomy);
    aliases = options.aliases == null ? Aliases.NONE : Aliases.read(options.aliases);
    sampleSheet = options.metadata == null ? null : SampleSheet.read(options.metadata);
  }

  /** Reads files and pipes as one table, merged by taxon name; {@code -} is standard input. */
  public static Reading read(List<Path> files, ReadOptions options) {
    if (files.isEmpty()) {
      throw new InputException("No table was given. Name at least one file.");
    }
    Tables tables = new Tables(options);
    for (Path file : files) {
      Source.readEach(file, options.maxBytes, tables::add);
    }
    return tables.finish();
  }

  /** Reads an upload. A report that holds no sample id takes it from {@code displayName}. */
  public static Reading read(String displayName, byte[] content, ReadOptions options) {
    return Source.readEach(displayName, content, options.maxBytes, new Tables(options)::add)
        .finish();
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
                taxonomy::containsKey));
    if (parsed.samples().isEmpty()) {
      throw new InputException("The table has no samples. Check the step that wrote it.");
    }
    if (parsed.is(ParsedTable.Trait.CHOSEN_TAXA)) {
      HiddenTotals.warn(parsed, source::note);
    }
    List<FeatureMapping.Fate> fates =
        new FeatureMapping(taxonomy, options.rank, source::note).of(parsed);
    ReadScale scale = ReadScale.of(parsed, fates, depths(parsed), source::note);
    TaxonCounts counts = TaxonCounts.of(parsed, fates, scale, aliases, source::note);
    merger.add(source, parsed, counts);
    if (lostToRank == null && counts.hasReadsAboveRank()) {
      lostToRank = source.name();
    }
    return this;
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
    return sampleSheet == null ? merged : sampleSheet.join(merged);
  }
}
