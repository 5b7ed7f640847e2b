package org.taxamix.app.tables;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.tables.grid.Source;
import org.taxamix.core.data.InputException;

/**
 * Reads count tables in any supported format, plain or gzipped. Both methods are thread-safe, and
 * throw an {@link InputException} that names the file, the place and the remedy.
 */
public final class Tables {
  private final ReadOptions options;
  private final Map<String, Lineage> taxonomy;
  private final Aliases aliases;
  private final @Nullable SampleSheet sampleSheet;
  private final Merger merger = new Merger();

  private Tables(ReadOptions options) {
    this.options = options;
    taxonomy = options.taxonomy() == null ? Map.of() : Taxonomy.read(options.taxonomy());
    aliases = options.aliases() == null ? Aliases.NONE : Aliases.read(options.aliases());
    sampleSheet = options.metadata() == null ? null : SampleSheet.read(options.metadata());
  }

  /** Reads files and pipes as one table, merged by taxon name; {@code -} is standard input. */
  public static Reading read(List<Path> files, ReadOptions options) {
    if (files.isEmpty()) {
      throw new InputException("No table was given. Name at least one file.");
    }
    Tables tables = new Tables(options);
    for (Path file : files) {
      Source.read(file, options.maxBytes(), tables::add);
    }
    return tables.finish();
  }

  /** Reads an upload. A report that holds no sample id takes it from {@code displayName}. */
  public static Reading read(String displayName, byte[] content, ReadOptions options) {
    return Source.read(displayName, content, options.maxBytes(), new Tables(options)::add).finish();
  }

  private Tables add(Source source) throws IOException {
    Draft draft = new Formats(options, taxonomy::containsKey).read(source);
    if (draft.samples().isEmpty()) {
      throw new InputException("The table has no samples. Check the step that wrote it.");
    }
    if (draft.is(Draft.Trait.CHOSEN_TAXA)) {
      HiddenTotals.warn(draft, source::note);
    }
    List<Naming.Fate> fates = new Naming(taxonomy, options.chosenRank(), source::note).of(draft);
    Scale scale = Scale.of(draft, fates, options.depth(), source::note);
    merger.add(source, draft, Tally.of(draft, fates, scale, aliases, source::note));
    return this;
  }

  private Reading finish() {
    return sampleSheet == null ? merger.finish() : sampleSheet.join(merger.finish());
  }
}
