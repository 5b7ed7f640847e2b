package org.taxamix.core.internal.model;

/**
 * Whether the paper's mixture describes the data: can real samples be told from samples drawn from
 * it?
 *
 * @param statistic the share of a real sample's nearest neighbours that are real
 * @param expected that share when drawn samples stand in for the real ones
 * @param level the p-value under which the mixture fails
 */
public record ModelCheck(double statistic, double expected, double pValue, double level) {
  public boolean passed() {
    return pValue >= level;
  }

  /** The higher bar for going back to a mixture, so that refits do not flap. */
  public boolean passedClearly() {
    return statistic <= expected;
  }
}
