package org.taxamix.core.model;

/**
 * One row of model selection. The figures are NaN when no start gave a fit.
 *
 * @param factors q for the factor family, otherwise zero
 * @param problem why the candidate could not be chosen, or empty
 */
public record Candidate(
    int clusters,
    Family family,
    int factors,
    double bound,
    int parameters,
    double bic,
    double icl,
    int iterations,
    boolean converged,
    String problem) {}
