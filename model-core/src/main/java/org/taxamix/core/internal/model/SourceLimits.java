package org.taxamix.core.internal.model;

import java.util.List;

/**
 * How much of other sources each type's own samples hold, as held-out samples showed it.
 *
 * @param ceilings by type, then position: the share that few of its samples pass
 * @param blends by type, then other type: the same for the other's weight in the blend
 * @param foreign by type: the same for the sum of the taxa that are far over every type's ceilings
 * @param reagents by type: the same for those among them that reagents are known for
 */
public record SourceLimits(
    List<double[]> ceilings, List<double[]> blends, double[] foreign, double[] reagents) {}
