package org.taxamix.io.internal.format;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.grid.Archive;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.Sheet;

/** A file in each of the forms that formats look at. Each is made once, when first asked for. */
final class TableInput {
  private final Source source;
  private final FormatOptions options;
  private final @Nullable Archive archive;
  private final @Nullable QiimeArtifact artifact;
  private final boolean json;
  private @Nullable Grid grid;
  private @Nullable Sheet sheet;

  TableInput(Source source, FormatOptions options) throws IOException {
    this.source = source;
    this.options = options;
    archive = source.kind() == Source.Kind.ZIP ? Archive.of(source) : null;
    artifact = archive == null ? null : QiimeArtifact.in(archive);
    json = isText() && startsAsJson(source);
  }

  Source source() {
    return source;
  }

  FormatOptions options() {
    return options;
  }

  @Nullable QiimeArtifact artifact() {
    return artifact;
  }

  boolean isText() throws IOException {
    return archive == null && source.kind() != Source.Kind.HDF5;
  }

  boolean isJson() {
    return json;
  }

  /**
   * Whether it is delimited text or a workbook, and so has a {@link #grid} and a {@link #sheet}.
   */
  boolean hasCells() throws IOException {
    return archive == null ? isText() && !json : artifact == null;
  }

  Grid grid() throws IOException {
    if (grid == null) {
      grid = archive == null ? Grid.of(source) : Grid.of(source, archive);
    }
    return grid;
  }

  Sheet sheet() throws IOException {
    if (sheet == null) {
      sheet = new Sheet(grid());
    }
    return sheet;
  }

  /** A brace, or a bracket before one: a table may start with a name such as [Eubacterium]. */
  private static boolean startsAsJson(Source source) throws IOException {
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
}
