package org.taxamix.core.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.model.Grouping;
import org.taxamix.core.model.Separation;

/**
 * How a model's clusters were discovered, and how far they can be believed.
 *
 * @param grouping the one that was used; never auto
 * @param check of the paper's mixture; absent if none was fitted
 * @param silhouettes for each number of types that was tried by composition
 */
public record GroupingEvidence(
    Grouping grouping,
    @Nullable ModelCheck check,
    Separation separation,
    List<Silhouette> silhouettes) {}
