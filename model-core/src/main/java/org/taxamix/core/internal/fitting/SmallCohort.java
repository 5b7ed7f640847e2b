package org.taxamix.core.internal.fitting;

import org.taxamix.core.internal.fitting.composition.SampleRows;
import org.taxamix.core.internal.fitting.composition.TypeSearch;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.model.FitOptions;

/**
 * Whether few samples hold types. The mixture cannot say: its check has little power, and BIC both
 * misses plain types and makes one of any three samples that lie close. So the silhouettes decide,
 * on the root shares and on the log-ratios. One wide Gaussian has corners in the first, and is a
 * plain cloud in the second.
 */
final class SmallCohort {
  /** From this many samples, the check and BIC decide alone. */
  static final int SMALL = 100;

  /** Under this many, BIC's clusters count only as a hint. */
  static final int VERY_SMALL = 40;

  /** In standard deviations of the silhouette without types. */
  private static final double CLEAR = 2.3;

  private static final double CLEAR_IN_LOG_RATIOS = 1.3;
  private static final double WITH_A_HINT = 1.5;

  /** More samples show ever slighter departures from a Gaussian, which are no types. */
  private static final double CLEAR_A_SAMPLE = 0.1;

  /** How the clusters should be found. */
  enum Verdict {
    MIXTURE,
    COMPOSITION,
    ONE_CLUSTER
  }

  private SmallCohort() {}

  /**
   * Chooses between the mixture, types by composition and none.
   *
   * @param split whether the best mixture has several clusters
   * @param describes whether it passed its check
   */
  static Verdict judge(
      Training training, FitOptions options, boolean split, boolean describes, Workers workers) {
    int samples = training.data().size();
    boolean trusted = describes && !training.looksBeyondPanel(options);
    if (samples >= VERY_SMALL && (split || !describes)) {
      return trusted ? Verdict.MIXTURE : Verdict.COMPOSITION;
    }
    double inLogRatios =
        new TypeSearch(SampleRows.ofLogRatios(training.data()), options, workers).surprise();
    double surprise = (inLogRatios + training.typeSearch(options, workers).surprise()) / 2;
    if (surprise > Math.max(CLEAR, CLEAR_A_SAMPLE * samples) && inLogRatios > CLEAR_IN_LOG_RATIOS) {
      return Verdict.COMPOSITION;
    }
    if (describes && !split) {
      return Verdict.MIXTURE;
    }
    if (surprise > WITH_A_HINT || options.minClusters() > 1) {
      return trusted ? Verdict.MIXTURE : Verdict.COMPOSITION;
    }
    return Verdict.ONE_CLUSTER;
  }
}
