package org.taxamix.core.internal.fitting;

import java.util.List;
import org.taxamix.core.internal.fitting.mcmc.Mixing;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.taxa.DifferentialAbundance;
import org.taxamix.core.model.Candidate;

/**
 * A fitted model and what was learnt on the way.
 *
 * @param mixing of each sample's chains, after the hybrid step
 * @param differential each taxon's evidence, after differential selection
 */
public record Fit(
    ModelContent model,
    Candidate chosen,
    List<Mixing> mixing,
    List<DifferentialAbundance.Finding> differential) {}
