package org.taxamix.io.internal.table;

import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.sample.Names;

/**
 * Something that a file counts: an OTU, a sequence variant, a taxon, or reads that are none of
 * them.
 *
 * @param name its id or name; for reads that are left out, the words that say which they are
 * @param taxid its number in the file's database, or empty
 */
public record Feature(String name, @Nullable Lineage lineage, boolean leftOut, String taxid) {
  public static final Feature UNCLASSIFIED = leftOut("unclassified");
  public static final Feature UNNAMED = leftOut("in rows without a name");

  public static Feature of(String name, @Nullable Lineage lineage) {
    return new Feature(Names.taxon(name), lineage, false, "");
  }

  public static Feature leftOut(String which) {
    return new Feature(which, null, true, "");
  }

  /** Classified reads that have no name at a rank. */
  public static Feature above(Rank rank) {
    return leftOut("with no " + rank);
  }

  /** The same with the id in a cell, if the file has that column. */
  public Feature withTaxid(Row row, int column) {
    if (column == Sheet.ABSENT || row.isMissing(column)) {
      return this;
    }
    // A data frame with a gap in the column writes every id as a decimal.
    String id = row.text(column);
    return new Feature(
        name, lineage, leftOut, id.endsWith(".0") ? id.substring(0, id.length() - 2) : id);
  }
}
