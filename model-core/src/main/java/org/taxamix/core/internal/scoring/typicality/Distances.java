package org.taxamix.core.internal.scoring.typicality;

/**
 * How far a sample lies from its best component.
 *
 * @param latent the expected squared Mahalanobis distance of its log-ratios
 * @param composition the Bhattacharyya distance of its whole composition
 */
public record Distances(double latent, double composition) {}
