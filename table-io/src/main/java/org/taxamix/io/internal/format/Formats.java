package org.taxamix.io.internal.format;

import java.io.IOException;
import java.io.Reader;
import java.util.function.Predicate;
import org.taxamix.core.data.InputException;
import org.taxamix.io.ReadOptions;
import org.taxamix.io.internal.grid.Archive;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.internal.table.Sheet;

/** Recognises a file's format by its content, and hands it to that format's reader. */
public final class Formats {
  private final ReadOptions options;
  private final Format chosen;
  private final Predicate<String> inTaxonomy;

  public Formats(ReadOptions options, Predicate<String> inTaxonomy) {
    this.options = options;
    this.inTaxonomy = inTaxonomy;
    chosen = options.chosenFormat();
  }

  public ParsedTable read(Source source) throws IOException {
    Source.Kind kind = source.kind();
    if (kind == Source.Kind.HDF5) {
      require(Format.BIOM);
      return BiomHdf5Reader.read(
          source.bytes(), source.maxBytes(), new ParsedTable("BIOM 2 (HDF5), samples in columns"));
    }
    if (kind == Source.Kind.ZIP) {
      Archive archive = Archive.of(source);
      QzaFormat artifact = QzaFormat.in(archive);
      if (artifact == null) {
        return read(Grid.of(source, archive));
      }
      require(Format.QZA);
      return artifact.table(source.maxBytes());
    }
    if (chosen != Format.JSON && !isJson(source)) {
      return read(Grid.of(source));
    }
    boolean biom = JsonFormat.isBiom(source);
    require(biom ? Format.BIOM : Format.JSON);
    return biom ? new BiomJsonReader().read(source) : JsonFormat.read(source);
  }

  private ParsedTable read(Grid grid) throws IOException {
    Rank rank = options.chosenRank();
    if (allows(Format.KRAKEN) && KrakenFormat.recognises(grid)) {
      return new KrakenFormat(grid, rank == null ? Rank.GENUS : rank).read();
    }
    if (allows(Format.METAPHLAN) && MetaphlanFormat.recognises(grid)) {
      return MetaphlanFormat.read(grid);
    }
    Sheet sheet = new Sheet(grid);
    refuseLookalikes(sheet);
    if (allows(Format.MOTHUR) && MothurSharedFormat.recognises(sheet)) {
      return MothurSharedFormat.read(sheet, options.label());
    }
    if (allows(Format.BRACKEN) && ToolTables.isBracken(sheet)) {
      return ToolTables.bracken(sheet);
    }
    if (allows(Format.TAXPASTA) && TaxpastaFormat.recognises(sheet)) {
      return new TaxpastaFormat(sheet).read(rank);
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
    LongFormat longTable = allows(Format.LONG) ? LongFormat.recognise(sheet) : null;
    if (longTable != null) {
      return longTable.read();
    }
    if (chosen == Format.LONG && sheet.width() == 3 && !sheet.header().isNumber(2)) {
      return new LongFormat(sheet, 0, 1, 2).read();
    }
    // Classic BIOM and Emu's combined table are wide tables.
    if (chosen != Format.BIOM && chosen != Format.EMU) {
      require(Format.WIDE);
    }
    return new WideFormat(sheet).read(options, inTaxonomy);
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
