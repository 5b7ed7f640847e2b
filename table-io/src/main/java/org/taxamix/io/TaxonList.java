package org.taxamix.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.sample.Names;

/** Reads a list of taxa, one name a line. */
public final class TaxonList {
  private TaxonList() {}

  /**
   * The distinct names in order, without comments and without a heading such as {@code taxon}.
   *
   * @throws InputException if there are none
   */
  public static List<String> read(Path file) {
    return Source.read(file, Source.DEFAULT_MAX_BYTES, TaxonList::parse);
  }

  private static List<String> parse(Source source) throws IOException {
    // Names hold semicolons, commas and spaces, so only a tab ends one.
    Grid grid = source.kind() == Source.Kind.TEXT ? Grid.separated(source, '\t') : Grid.of(source);
    Set<String> names = new LinkedHashSet<>();
    grid.scan(
        row -> {
          if (!row.isComment()
              && !(names.isEmpty() && Headings.namesTaxa(Headings.key(row.text(0))))) {
            names.add(row.at(0, () -> Names.taxon(row.text(0))));
          }
          return true;
        });
    if (names.isEmpty()) {
      throw new InputException("No taxa were found. Write one name a line.");
    }
    return List.copyOf(names);
  }
}
