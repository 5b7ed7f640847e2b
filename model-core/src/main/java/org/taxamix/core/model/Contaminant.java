package org.taxamix.core.model;

/**
 * A taxon that is more prevalent in blanks than in samples.
 *
 * @param pValue of Fisher's exact test, one-sided and mid-p; not adjusted
 * @param blankShare its mean share of a blank's reads
 */
public record Contaminant(
    String taxon,
    double pValue,
    double blankPrevalence,
    double samplePrevalence,
    double blankShare,
    double sampleShare) {}
