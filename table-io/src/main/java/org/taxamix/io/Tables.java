package org.taxamix.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.counts.Aliases;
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

/**
 * Reads count tables in any supported format, plain or gzipped. Both methods are thread-safe, and
 * throw an {@link InputException} that names the file, the place and the remedy.
 */
public final class Tables {
  private final ReadOptions options;
  private final Map<String, Lineage> taxonomy;
  private final Aliases aliases;
  private final @Nullable SampleSheet sampleSheet;
  private final TableMerger merger = new TableMerger();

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
      Source.read(file, options.maxBytes, tables::add);
    }
    return tables.finish();
  }

  /** Reads an upload. A report that holds no sample id takes it from {@code displayName}. */
  public static Reading read(String displayName, byte[] content, ReadOptions options) {
    return Source.read(displayName, content, options.maxBytes, new Tables(options)::add).finish();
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
    ReadScale scale = ReadScale.of(parsed, fates, options.depth, source::note);
    merger.add(source, parsed, TaxonCounts.of(parsed, fates, scale, aliases, source::note));
    return this;
  }

  private Reading finish() {
    return sampleSheet == null ? merger.finish() : sampleSheet.join(merger.finish());
  }
}
