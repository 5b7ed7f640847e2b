package org.taxamix.app.tables;

import org.jspecify.annotations.Nullable;
import org.taxamix.app.sample.Names;

/**
 * Something that a file counts: an OTU, a sequence variant, a taxon, or reads that are none of
 * them.
 *
 * @param name its id or name; for reads that are left out, the words that say which they are
 */
record Feature(String name, @Nullable Lineage lineage, boolean leftOut) {
  static final Feature UNCLASSIFIED = leftOut("unclassified");
  static final Feature UNNAMED = leftOut("in rows without a name");

  static Feature of(String name, @Nullable Lineage lineage) {
    return new Feature(Names.taxon(name), lineage, false);
  }

  static Feature leftOut(String which) {
    return new Feature(which, null, true);
  }
}
