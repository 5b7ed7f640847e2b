package org.taxamix.core.internal.model;

import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.scoring.classifier.CompositionClassifier;
import org.taxamix.core.internal.scoring.classifier.Vote;
import org.taxamix.core.internal.scoring.translation.Translation;
import org.taxamix.core.internal.scoring.typicality.Calibration;

/**
 * What a fit learns from held-out samples about scoring new ones.
 *
 * @param depthLimit a deeper sample is scaled down to this many reads
 * @param calibration absent in a model written by hand
 * @param vote absent where the mixture's own probabilities stand
 * @param classifier absent there too, and in a model of an earlier release
 * @param translation absent if the taxa are no genera, and in a model that is by hand or earlier
 * @param sources absent in a model that is by hand or earlier
 */
public record ScoringRules(
    long depthLimit,
    @Nullable Calibration calibration,
    @Nullable Vote vote,
    @Nullable CompositionClassifier classifier,
    @Nullable Translation translation,
    @Nullable SourceLimits sources) {

  /** The mixture alone, at any depth. */
  public static final ScoringRules NONE =
      new ScoringRules(CountTable.MAX_READS, null, null, null, null, null);
}
