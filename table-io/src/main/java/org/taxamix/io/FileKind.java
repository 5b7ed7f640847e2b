package org.taxamix.io;

import java.util.List;
import java.util.Locale;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.format.Contents;
import org.taxamix.io.internal.grid.Source;

/** What a file is for. */
public enum FileKind {
  TABLE,
  SHEET,
  TAXONOMY;

  /**
   * Sorts files that came together, by their content. One that cannot be read counts as a table, so
   * that reading it gives the error.
   */
  public static List<FileKind> of(List<NamedFile> files, ReadOptions options) {
    List<Contents> contents = files.stream().map(file -> contents(file, options)).toList();
    // Numbers under plain headings can be counts or measurements. Beside taxa, they are the latter.
    boolean lacksSheet = contents.contains(Contents.TAXA) && !contents.contains(Contents.FACTS);
    return contents.stream()
        .map(
            content ->
                switch (content) {
                  case TAXA, UNREADABLE -> TABLE;
                  case NUMBERS -> lacksSheet ? SHEET : TABLE;
                  case FACTS -> SHEET;
                  case LINEAGES -> TAXONOMY;
                })
        .toList();
  }

  private static Contents contents(NamedFile file, ReadOptions options) {
    try {
      return Source.read(
          file.name(),
          file.content(),
          options.maxBytes,
          source -> Contents.of(source, options.knownTaxon));
    } catch (InputException unreadable) {
      return Contents.UNREADABLE;
    }
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
