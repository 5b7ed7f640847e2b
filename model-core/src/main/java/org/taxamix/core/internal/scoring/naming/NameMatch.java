package org.taxamix.core.internal.scoring.naming;

/**
 * Sums up how one sample's names stand to a {@link Vocabulary}, and decides whether they are
 * another naming's. It goes by that sample alone, so that the answer is the same in any table,
 * batch or lone record. Names that are merely unknown never decide: they may be a contaminant's.
 */
public final class NameMatch {
  /** One name is a sign if it has this share of the reads; rarer ones must come in pairs. */
  static final double MATERIAL = 0.02;

  /** A database's own names, this many to one, outweigh those that it had not shown before. */
  private static final int OUTWEIGHED = 4;

  /** A genus with this many reads should show the species or marks that it usually has. */
  private static final int TELLING_READS = 50;

  /** The product of such genera's unmarked shares under which no mark at all is a sign. */
  private static final double UNLIKELY = 0.1;

  private long offTarget;
  private long onTarget;
  private long known;
  private long translatable;
  private long inGenera;
  private long unknownCodes;
  private long rolledUp;
  private long differingReads;
  private long refiledReads;
  private long splitReads;
  private int agreeing;
  private int differing;
  private int refiled;
  private boolean hasSpecies;
  private double withoutSpecies = 1;
  private double withoutMarks = 1;

  public void add(Term term, long count) {
    if (count == 0) {
      return;
    }
    if (term.offTarget()) {
      offTarget += count;
      return;
    }
    onTarget += count;
    known += term.isKnown() ? count : 0;
    translatable += term.translates() ? count : 0;
    rolledUp += term.rolledUp() ? count : 0;
    inGenera += term.genus() != null ? count : 0;
    unknownCodes += !term.translates() && term.plain().genus() == null ? count : 0;
    hasSpecies |= term.plain().species() != null;
    Term.Genus genus = term.genus();
    if (genus != null && count >= TELLING_READS) {
      withoutSpecies *= 1 - genus.speciesShare();
      withoutMarks *= 1 - genus.markedShare();
    }
    switch (term.sign()) {
      case NONE -> {}
      case AGREES -> agreeing++;
      case REFILED -> {
        refiled++;
        refiledReads += count;
      }
      case DIFFERS, SPLIT -> {
        differing++;
        differingReads += count;
        splitReads += term.sign() == Term.Sign.SPLIT ? count : 0;
      }
    }
  }

  /** Whether the sample is in another naming, and can meet the model only in plain genera. */
  public boolean isForeign() {
    // Other lineages are only another spelling while the model has every name.
    boolean refiling = isMaterial(onTarget - known);
    int signs = differing + (refiling ? refiled : 0);
    boolean enough = signs > 1 || isMaterial(differingReads + (refiling ? refiledReads : 0));
    return isMaterial(splitReads)
        || (enough && OUTWEIGHED * signs > agreeing)
        || (!hasSpecies && withoutSpecies < UNLIKELY)
        || (agreeing + refiled == 0 && withoutMarks < UNLIKELY);
  }

  /** Whether species had to be added up to the model's genera. */
  public boolean isRolledUp() {
    return rolledUp > 0;
  }

  private boolean isMaterial(long reads) {
    return reads > 0 && (double) reads >= MATERIAL * (double) onTarget;
  }

  public long reads() {
    return onTarget + offTarget;
  }

  public long onTargetReads() {
    return onTarget;
  }

  /** The share of the reads on target that is under names which the model has. */
  public double matchedShare(boolean foreign) {
    return onTarget == 0 ? 0 : (double) (foreign ? translatable : known) / (double) onTarget;
  }

  /**
   * Whether too little is shared to score on. No database can match another's codes and
   * placeholders, so they are not held against a foreign sample, provided that enough of it is in
   * the model's genera. A sample that is all off target has no name to mend.
   */
  public boolean isUnmatched(boolean foreign) {
    if (!foreign) {
      return 2 * known < onTarget;
    }
    return 2 * translatable < onTarget - unknownCodes
        || (double) inGenera < Vocabulary.MIN_GENUS_SHARE * (double) onTarget;
  }
}
