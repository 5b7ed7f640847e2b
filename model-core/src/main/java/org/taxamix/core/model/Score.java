package org.taxamix.core.model;

import java.util.Map;

/**
 * One sample's assignment.
 *
 * @param cluster the id of the most probable cluster
 * @param typicality a p-value; small means unlike every cluster
 * @param logBound log Σ π exp F, multinomial coefficient included
 * @param matchedShare the share of reads in taxa that the model has seen
 * @param probabilities by cluster id, in the model's order
 */
public record Score(
    String sampleId,
    String cluster,
    double probability,
    Status status,
    double typicality,
    double logBound,
    long reads,
    double matchedShare,
    Map<String, Double> probabilities) {}
