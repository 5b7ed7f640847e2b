package org.taxamix.io.internal.format;

import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Rank;

/**
 * What the user said about a file. What is null is worked out from the content.
 *
 * @param format a format's {@linkplain Formats#usualName usual name}
 * @param samples {@code rows} or {@code columns}
 * @param label of the table to take from a mothur shared file
 * @param knownTaxon true for a name that the model knows
 * @param inTaxonomy true for a feature that the taxonomy file lists
 * @param blocks takes the earlier samples of a long file as they are read
 */
public record FormatOptions(
    @Nullable String format,
    @Nullable String samples,
    @Nullable Rank rank,
    @Nullable String label,
    boolean givesDepth,
    @Nullable Predicate<String> knownTaxon,
    Predicate<String> inTaxonomy,
    @Nullable Consumer<ParsedTable> blocks) {
  boolean asksFor(TableFormat wanted) {
    return wanted.names().get(0).equals(format);
  }
}
