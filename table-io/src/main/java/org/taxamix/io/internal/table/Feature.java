package org.taxamix.io.internal.table;

import org.jspecify.annotations.Nullable;
import org.taxamix.io.sample.Names;

/**
 * Something that a file counts: an OTU, a sequence variant, a taxon, or reads that are none of
 * them.
 *
 * @param name its id or name; for reads that are left out, the words that say which they are
 */
public record Feature(String name, @Nullable Lineage lineage, boolean leftOut) {
  public static final Feature UNCLASSIFIED = leftOut("unclassified");
  public static final Feature UNNAMED = leftOut("in rows without a name");

  public static Feature of(String name, @Nullable Lineage lineage) {
    return new Feature(Names.taxon(name), lineage, false);
  }

  public static Feature leftOut(String which) {
    return new Feature(which, null, true);
  }

  /** Classified reads that have no name at a rank. */
  public static Feature above(Rank rank) {
    return leftOut("with no " + rank);
  }
}
