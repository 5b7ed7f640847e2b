package org.taxamix.app.tables;

import java.io.IOException;
import java.io.Reader;
import java.util.function.Predicate;
import org.taxamix.app.tables.grid.Archive;
import org.taxamix.app.tables.grid.Grid;
import org.taxamix.app.tables.grid.Source;
import org.taxamix.core.data.InputException;

/** Recognises a file's format by its content, and hands it to that format's reader. */
final class Formats {
  private final ReadOptions options;
  private final Format chosen;
  private final Predicate<String> inTaxonomy;

  Formats(ReadOptions options, Predicate<String> inTaxonomy) {
    this.options = options;
    this.inTaxonomy = inTaxonomy;
    chosen = options.chosenFormat();
  }

  Draft read(Source source) throws IOException {
    Source.Kind kind = source.kind();
    if (kind == Source.Kind.HDF5) {
      require(Format.BIOM);
      return BiomHdf5Reader.read(
          source.bytes(), source.maxBytes(), new Draft("BIOM 2 (HDF5), samples in columns"));
    }
    if (kind == Source.Kind.ZIP) {
      Archive archive = Archive.of(source);
      Artifact artifact = Artifact.in(archive);
      if (artifact == null) {
        return read(Grid.of(source, archive));
      }
      require(Format.QZA);
      return artifact.table(source.maxBytes());
    }
    if (chosen != Format.JSON && !isJson(source)) {
      return read(Grid.of(source));
    }
    boolean biom = JsonReader.isBiom(source);
    require(biom ? Format.BIOM : Format.JSON);
    return biom ? new BiomJsonReader().read(source) : JsonReader.read(source);
  }

  private Draft read(Grid grid) throws IOException {
    Rank rank = options.chosenRank();
    if (allows(Format.KRAKEN) && KrakenReader.recognises(grid)) {
      return new KrakenReader(grid, rank == null ? Rank.GENUS : rank).read();
    }
    if (allows(Format.METAPHLAN) && MetaphlanReader.recognises(grid)) {
      return MetaphlanReader.read(grid);
    }
    Sheet sheet = new Sheet(grid);
    refuseLookalikes(sheet);
    if (allows(Format.MOTHUR) && MothurReader.recognises(sheet)) {
      return MothurReader.read(sheet, options.label());
    }
    if (allows(Format.BRACKEN) && ToolTables.isBracken(sheet)) {
      return ToolTables.bracken(sheet);
    }
    if (allows(Format.TAXPASTA) && TaxpastaReader.recognises(sheet)) {
      return new TaxpastaReader(sheet).read(rank);
    }
    if (allows(Format.EMU) && ToolTables.isEmu(sheet)) {
      return ToolTables.emu(sheet);
    }
    if (chosen == Format.EPI2ME || (allows(Format.EPI2ME) && ToolTables.isEpi2me(sheet))) {
      return ToolTables.epi2me(sheet);
    }
    if (chosen == Format.BARPLOT || (allows(Format.BARPLOT) && ToolTables.isBarplot(sheet))) {
      return ToolTables.barplot(sheet);
    }
    LongReader longTable = allows(Format.LONG) ? LongReader.recognise(sheet) : null;
    if (longTable != null) {
      return longTable.read();
    }
    if (chosen == Format.LONG && sheet.width() == 3 && !sheet.header().isNumber(2)) {
      return new LongReader(sheet, 0, 1, 2).read();
    }
    // Classic BIOM and Emu's combined table are wide tables.
    if (chosen != Format.BIOM && chosen != Format.EMU) {
      require(Format.WIDE);
    }
    return new WideReader(sheet).read(options, inTaxonomy);
  }

  /** Other files of the same tools, which would pass for wide tables. */
  private static void refuseLookalikes(Sheet sheet) {
    if (sheet.column("daughterlevels") != Sheet.ABSENT) {
      throw new InputException(
          "This mothur summary counts each read at every rank. Give the .shared file, with --taxonomy.");
    }
    if (sheet.column("taxreads") != Sheet.ABSENT && sheet.column("kmers") != Sheet.ABSENT) {
      throw new InputException(
          "This is a KrakenUniq report. Convert it with taxpasta standardise.");
    }
    if (sheet.width() == 5
        && sheet.firstRows().size() > 0
        && sheet.grid().head().stream()
            .allMatch(row -> row.text(0).equals("C") || row.text(0).equals("U"))) {
      throw new InputException(
          "This is Kraken's output of one line a read. Give the file that --report writes.");
    }
  }

  /** A brace, or a bracket before one: a table may start with a name such as [Eubacterium]. */
  private static boolean isJson(Source source) throws IOException {
    try (Reader text = source.text()) {
      int first = nextVisible(text);
      return first == '{' || (first == '[' && "{[]".indexOf(nextVisible(text)) >= 0);
    }
  }

  private static int nextVisible(Reader text) throws IOException {
    char[] next = new char[1];
    while (text.read(next) > 0) {
      if (next[0] > ' ') {
        return next[0];
      }
    }
    return 0;
  }

  private boolean allows(Format format) {
    return chosen == format || chosen == Format.AUTO || chosen == Format.CELLS;
  }

  private void require(Format found) {
    if (!allows(found)) {
      throw new InputException(
          "The content does not have the layout of --format %s. Leave the option out to have the format recognised."
              .formatted(chosen));
    }
  }
}
