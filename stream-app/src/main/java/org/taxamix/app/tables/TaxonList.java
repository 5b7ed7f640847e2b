package org.taxamix.app.tables;

import java.nio.file.Path;
import java.util.List;

/** Reads a list of taxa, one name a line. */
public final class TaxonList {
  private TaxonList() {}

  public static List<String> read(Path file) {
    return Tables.rows(file).stream().map(row -> row.get(0)).toList();
  }
}
