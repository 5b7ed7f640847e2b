package org.taxamix.core.internal.scoring.naming;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.model.taxa.TaxonIndex;
import org.taxamix.core.internal.stats.SparseVector;

/**
 * One name of a sample, as a {@link Vocabulary} reads it.
 *
 * @param position in the panel, or {@link TaxonIndex#ABSENT}
 * @param rolledUp whether that is the position of its genus, since the model has no species
 * @param genus the model's taxa of the same plain genus, if it has any
 */
public record Term(
    int position,
    boolean offTarget,
    boolean rolledUp,
    PlainName plain,
    @Nullable Genus genus,
    Sign sign) {

  /** What the name says of whether its sample is in the model's naming. */
  public enum Sign {
    NONE,
    /** The model has it, with the same lineage or with a database's own marks. */
    AGREES,
    /** The model has it under another lineage. */
    REFILED,
    /** The model has its genus, written another way. */
    DIFFERS,
    /** The model has its genus, from before the split. */
    SPLIT
  }

  /**
   * The model's taxa of one plain genus.
   *
   * @param shares of the genus's reads, by position
   * @param markedShare of those reads, under names that are {@linkplain PlainName#isMarked marked}
   * @param speciesShare of those reads, under names of species
   */
  public record Genus(
      SparseVector shares, double markedShare, double speciesShare, Set<PlainName.Form> forms) {}

  public boolean isKnown() {
    return position != TaxonIndex.ABSENT;
  }

  public boolean isKnownAsWritten() {
    return isKnown() && !rolledUp;
  }

  public boolean findsNoMatch() {
    return !translates() && !offTarget;
  }

  /** Whether it finds a place in the model once it is translated. */
  public boolean translates() {
    return isKnown() || genus != null;
  }
}
